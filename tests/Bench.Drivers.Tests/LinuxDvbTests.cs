using System.Globalization;
using System.Runtime.InteropServices;
using Bench.Doubles;
using static Bench.Drivers.Tests.Twins;

namespace Bench.Drivers.Tests;

/// <summary>The driver against a stand-in for the kernel that is compiled from the kernel's own header.</summary>
public sealed class LinuxDvbTests : IDisposable
{
    static readonly InstrumentSettings Stick = new() { Driver = "linux-dvb", AveragingTime = TimeSpan.FromSeconds(1) };

    readonly string folder = Directory.CreateTempSubdirectory("bench-dvb-").FullName;

    delegate void See(int isLocked, double ber, int hasCounters);

    delegate uint UkFrequency();

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public async Task A_stick_with_a_padded_counter_gives_the_true_end_and_no_counts()
    {
        var twins = new Twins(new() { RatioOnly = true });
        var stick = twins.Add("scpi-receiver", await PlugInAsync(twins, hasCounters: true));

        // A rack may not mix real and simulated addresses, so the stick's profile goes to a simulated one.
        var settings = RackSettings.Simulated with { Receiver = ProfileAt(stick) };
        AssertTrueEnd(await twins.EndAsync(settings));

        await using var rack = await twins.OnAirAsync(settings);
        Assert.Equal("Linux DVB,Silicon Labs Si2168", rack.Receiver.Info.Identity);
        Assert.Equal(new BerSample(0), await rack.Receiver.MeasureAsync(TimeSpan.FromSeconds(1), afterChange: true, Ct));
    }

    [Fact]
    public async Task A_stick_that_counts_no_errors_is_refused_at_its_first_lock()
    {
        var twins = new Twins();
        var stick = twins.Add("scpi-receiver", await PlugInAsync(twins, hasCounters: false));
        await using var rack = await twins.OnAirAsync(RackSettings.Simulated with { Receiver = ProfileAt(stick) });

        var error = await Assert.ThrowsAsync<InstrumentException>(() => rack.Receiver.MeasureAsync(TimeSpan.FromSeconds(1), true, Ct));

        Assert.Equal("its kernel driver does not count errors after Viterbi", error.Cause);
    }

    [Theory]
    [InlineData(true, "asking its name failed")]
    [InlineData(false, "opening it failed")]
    public async Task A_path_that_is_no_frontend_is_named(bool exists, string cause)
    {
        var path = Path.Combine(folder, "frontend0");
        await (exists ? File.WriteAllTextAsync(path, "", Ct) : Task.CompletedTask);
        await using var connections = new Connections(new Twins().Services);

        var error = await Assert.ThrowsAsync<InstrumentException>(
            () => Catalogue.Create(Role.Receiver, Stick with { Resource = path }, connections).IdentifyAsync(Ct));

        Assert.StartsWith($"Receiver (linux-dvb) at {path}", error.Message, StringComparison.Ordinal);
        Assert.StartsWith(
            OperatingSystem.IsLinux() ? cause : "the driver linux-dvb works only on Linux", error.Cause, StringComparison.Ordinal);
    }

    static InstrumentSettings ProfileAt(InstrumentSettings place) =>
        Catalogue.Resolve(Role.Receiver, Stick) with { Driver = place.Driver, Resource = place.Resource };

    async Task<DvbTransport> PlugInAsync(Twins twins, bool hasCounters)
    {
        ExternalTool.Require(
            File.Exists("/usr/include/linux/dvb/frontend.h"), "Linux's headers are not installed (Debian: linux-libc-dev).");
        ExternalTool.RequireProgram("gcc", "gcc");
        var file = Path.Combine(folder, "frontend.so");
        await ExternalTool.RunAsync(
            "gcc", "-shared", "-fPIC", "-o", file, Path.Combine(AppContext.BaseDirectory, "Fixtures/frontend_double.c"));
        var library = NativeLibrary.Load(file);
        T Export<T>(string name) => Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(library, name));
        var (control, see, frequency) =
            (Export<IoControl>("double_ioctl"), Export<See>("double_see"), Export<UkFrequency>("double_uk_frequency"));

        var tunedTo = 0u;
        return new(file, (descriptor, request, argument) =>
        {
            if (frequency() != tunedTo)
            {
                twins.Tell("receiver", $"FREQ {Numbers.Format(tunedTo = frequency())}");
            }

            var seen = twins.Tell("receiver", "SYNC?;:BER?").Split(';');
            see(seen[0] == "1" ? 1 : 0, double.Parse(seen[1], CultureInfo.InvariantCulture), hasCounters ? 1 : 0);
            return control(descriptor, request, argument);
        });
    }
}
