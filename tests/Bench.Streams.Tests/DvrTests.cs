using System.Runtime.InteropServices;

namespace Bench.Streams.Tests;

public class DvrTests
{
    [Fact]
    public async Task The_whole_multiplex_is_asked_for_as_the_kernels_header_says_and_an_overflow_is_our_loss()
    {
        ExternalTool.RequireProgram("gcc", "gcc");
        ExternalTool.Require(File.Exists("/usr/include/linux/dvb/dmx.h"), "The kernel's headers are missing (Debian: libc6-dev).");
        var adapter = Directory.CreateTempSubdirectory("bench-test-");
        string In(string name) => Path.Combine(adapter.FullName, name);
        await ExternalTool.RunAsync("gcc", "-shared", "-fPIC", "-o", In("double.so"), Racks.Fixture("demux_double.c"));
        await File.WriteAllBytesAsync(In("dvr0"), Racks.Packets(3000), Racks.Stop);
        await File.WriteAllBytesAsync(In("demux0"), [], Racks.Stop);
        var library = NativeLibrary.Load(In("double.so"));
        T Function<T>(string name) => Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(library, name));
        var checker = new ContinuityChecker();

        await using (var feed = new DvrFeed(new(Role.Receiver, "linux-dvb", In("frontend0")), Function<IoControl>("double_ioctl"))
        {
            Reader = Function<DvrFeed.ReadFile>("double_read"),
            Handler = checker.Take,
        })
        {
            await feed.StartAsync(Signal.Default, Racks.Stop);
            await OutsideSenderTests.UntilAsync(() => checker.Totals.Received == 3000);
            Assert.Equal(1, feed.Losses);
        }

        adapter.Delete(recursive: true);
    }
}
