using Bench.Doubles;
using Bench.Visa;

namespace Bench.Cli.Tests;

/// <summary>Clients that we did not write drive <c>bench sim serve</c>.</summary>
public sealed class PeerClientTests : IDisposable
{
    const string Python = "/usr/bin/python3";
    const string Identity = "Rohde&Schwarz,SFU,SIMULATED,1.0";
    const string PyVisaSees = $"{Identity}\n474000000\nTrue\n-113,\"Undefined header\"\n";
    const string LxiSees = $"{Identity}\n474000000\n";
    const string LxiDrives = """
        for message in '*IDN?' 'FREQ 474 MHz;*OPC?' 'FREQ?'; do lxi scpi -t 30 -a 127.0.0.1 "$@" "$message" || exit; done | grep -vx 1
        """;

    // Both clients look for VXI-11 on port 111 alone, which the server gets in a network of its own. It has only loopback.
    const string InOwnNetwork = """
        PATH=$PATH:/usr/sbin:/sbin; ip link set lo up && cd "$1" || exit
        "$0" sim serve --protocol vxi11 --write-config served.json >&2 &
        server=$!; shift
        until [ -e served.json ]; do kill -0 $server || exit; sleep 0.05; done
        "$@"; result=$?; kill $server; wait $server; exit $result
        """;

    static readonly string Script = Path.Combine(AppContext.BaseDirectory, "Fixtures", "Peers", "drive.py");

    readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task PyVISA_by_socket()
    {
        await RequirePyVisaAsync();
        await using var served = await Served.StartAsync(bench, "--set Simulator:CommandTime=0s");

        Assert.Equal(PyVisaSees, await ExternalTool.RunAsync(Python, Script, served.ResourceOf(Role.Modulator)));
    }

    [Fact]
    public async Task PyVISA_by_VXI_11()
    {
        await RequirePyVisaAsync();

        Assert.Equal(PyVisaSees, await OnPort111Async(Python, Script, "TCPIP::127.0.0.1::INSTR"));
    }

    [Fact]
    public async Task Lxi_by_socket()
    {
        ExternalTool.RequireProgram("lxi", "lxi-tools");
        await using var served = await Served.StartAsync(bench);
        var port = ResourceName.Parse(served.ResourceOf(Role.Modulator)).Port;

        Assert.Equal(LxiSees, await ExternalTool.RunAsync("sh", "-c", LxiDrives, "sh", "--raw", "-p", $"{port}"));
    }

    [Fact]
    public async Task Lxi_by_VXI_11()
    {
        ExternalTool.RequireProgram("lxi", "lxi-tools");

        Assert.Equal(LxiSees, await OnPort111Async("sh", "-c", LxiDrives));
    }

    static async Task RequirePyVisaAsync() => ExternalTool.Require(
        File.Exists(Python) && (await ExternalTool.TryAsync(Python, "-c", "import pyvisa_py")).Exit == 0,
        "PyVISA-py is not installed (Debian: python3-pyvisa-py).");

    async Task<string> OnPort111Async(params string[] client)
    {
        ExternalTool.RequireProgram("unshare", "util-linux");
        var options = Environment.IsPrivilegedProcess ? "-n" : "-rn";
        var (exit, _, errors) =
            await ExternalTool.TryAsync("unshare", options, "sh", "-c", "PATH=$PATH:/usr/sbin:/sbin; ip link set lo up");
        ExternalTool.Require(exit == 0, $"Port 111 needs a network namespace and ip (Debian: iproute2): {errors.Trim()}");
        return await ExternalTool.RunAsync(
            "unshare", [options, "sh", "-c", InOwnNetwork, Path.Combine(AppContext.BaseDirectory, "bench"), bench.Folder, .. client]);
    }
}
