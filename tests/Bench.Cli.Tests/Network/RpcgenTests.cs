using System.Globalization;
using Bench.Doubles;
using Bench.Visa;

namespace Bench.Cli.Tests;

public sealed class RpcgenTests
{
    const string Build = """
        cd "$0" && cp "$1"/* . && rpcgen -h -o vxi11.h vxi11.x && rpcgen -c -o xdr.c vxi11.x && rpcgen -m -o dispatch.c vxi11.x &&
        gcc -I/usr/include/tirpc -o server server.c xdr.c dispatch.c -ltirpc
        """;

    [Fact]
    public async Task Our_VXI_11_client_talks_to_a_server_built_with_rpcgen()
    {
        ExternalTool.RequireProgram("gcc", "gcc");
        ExternalTool.RequireProgram("rpcgen", "rpcsvc-proto");
        ExternalTool.Require(Directory.Exists("/usr/include/tirpc"), "libtirpc's headers are not installed (Debian: libtirpc-dev).");
        using var bench = new Workbench();
        await ExternalTool.RunAsync("sh", "-c", Build, bench.Folder, Path.Combine(AppContext.BaseDirectory, "Fixtures", "Rpcgen"));
        using var server = ExternalTool.Start(bench.PathOf("server"));
        try
        {
            var port = int.Parse((await server.StandardOutput.ReadLineAsync(Talk.Ct))!, CultureInfo.InvariantCulture);
            await using var transport = await Talk.To($"TCPIP::127.0.0.1::gpib0,5::INSTR", new() { PortmapperPort = port }).OpenedAsync();
            var text = string.Join(',', Enumerable.Range(0, 700)) + "\n";

            await transport.SendAsync(text);
            Assert.Equal((text, true), await transport.ReplyAsync());
            await transport.SendAsync("stale\n");
            await transport.ClearAsync(Talk.Patience, Talk.Ct);
            await Talk.FailsAsync(TransportFault.Timeout, () => transport.PieceAsync());
            Assert.Equal("*IDN?\n", await transport.QueryAsync("*IDN?"));
        }
        finally
        {
            server.Kill();
        }

        Assert.Equal("link gpib0,5 lock=0\nclear\ndestroy 4711\n", await server.StandardOutput.ReadToEndAsync(Talk.Ct));
    }
}
