using System.Net;
using System.Net.Sockets;
using Bench.Doubles;

namespace Bench.Cli.Tests;

/// <summary>The END of a receiver that is not ours, against figures that were made without Bench.</summary>
public sealed class GnuRadioEndTests : IDisposable
{
    readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task The_example_gives_its_end()
    {
        GnuRadioExample.RequireLongRuns();

        var run = await bench.RunAsync($"{GnuRadioExample.EndCommand} --search adaptive --config", GnuRadioExample.Settings);

        GnuRadioExample.AssertItsEnd(run);
    }

    // Without Bench, a packet error ratio of 1e-3 needs 19.35 dB and gives an END of 1.27 dB. A clean window is stricter by 1.7 decades,
    // which at the slopes between 1e-2 and 1e-3 adds up to 0.4 dB and 0.15 dB. The ranges allow 0.4 dB more for the counting.
    [Fact]
    public async Task The_example_gives_an_end_by_clean_windows()
    {
        GnuRadioExample.RequireLongRuns();

        var run = await bench.RunAsync("run end --echo 0.92us:-6dB --criterion clean:2s --json --config", GnuRadioExample.Settings);

        Assert.True(run.ExitCode == 0, run.Errors);
        Assert.InRange(run.Rows[0].Number("cn_ref_db"), 19.2, 20.15);
        Assert.InRange(run.Rows[0].Number("end_direct_db"), 0.87, 1.82);
    }

    [Fact]
    public async Task The_same_end_comes_through_an_sdr_and_udp_with_short_writes_and_underflows()
    {
        GnuRadioExample.RequireLongRuns();
        await StreamTools.RequireSoapyDoubleAsync();
        var cable = bench.PathOf("cable");
        var port = StreamTools.FreeUdpPort();
        await ExternalTool.RunAsync("mkfifo", cable);
        bench.Write("appsettings.json", $$"""
            { "Rack": {
                "Modulator": { "Driver": "software", "Resource": "SOAPY::driver=double,out={{cable}},most=5000,underflow=25000000" },
                "EchoSimulator": { "Driver": "software" },
                "NoiseAttenuator": { "Driver": "software" },
                "Receiver": { "Driver": "ts-stream", "Resource": "udp://127.0.0.1:{{port}}" }
            }, "Search": { "LockTimeout": "10s" } }
            """);
        var script = Path.Combine(GnuRadioExample.Folder, "gnuradio_receiver.py");
        using var receiver = ExternalTool.Start("sh", "-c", "exec /usr/bin/python3 \"$0\" 2k-64qam-2/3-1/32 < \"$1\"", script, cable);
        var forwarding = Task.Factory.StartNew(
            () => Forward(receiver.StandardOutput.BaseStream, port),
            TestContext.Current.CancellationToken, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            var run = await bench.RunAsync($"{GnuRadioExample.EndCommand} --search adaptive --out s");

            GnuRadioExample.AssertItsEnd(run);
            Assert.Contains("the SDR ran out of samples", File.ReadAllText(bench.PathOf("s/session.jsonl")), StringComparison.Ordinal);
        }
        finally
        {
            receiver.Kill();
            await forwarding;
        }
    }

    static void Forward(Stream packets, int port)
    {
        using var sender = new UdpClient();
        var datagram = new byte[7 * 188];
        while (packets.ReadAtLeast(datagram, datagram.Length, throwOnEndOfStream: false) == datagram.Length)
        {
            sender.Send(datagram, new IPEndPoint(IPAddress.Loopback, port));
        }
    }
}
