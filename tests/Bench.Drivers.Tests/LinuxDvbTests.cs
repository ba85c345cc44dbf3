using System.Globalization;
using System.Runtime.InteropServices;
using Bench.Doubles;
using static Bench.Drivers.Tests.TestSetup;

namespace Bench.Drivers.Tests;

/// <summary>The driver against a stand-in for the kernel that is compiled from the kernel's own header.</summary>
public sealed class LinuxDvbTests : IDisposable
{
    static readonly InstrumentSettings Stick = new() { Driver = "linux-dvb", AveragingTime = TimeSpan.FromSeconds(1) };

    readonly string folder = Directory.CreateTempSubdirectory("bench-dvb-").FullName;

    delegate void See(int isLocked, double ber, int hasCounters);

    delegate void Name([MarshalAs(UnmanagedType.LPUTF8Str)] string chip);

    delegate uint UkFrequency();

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public async Task A_stick_with_a_padded_counter_gives_the_true_end_and_no_counts()
    {
        var setup = new TestSetup(new() { RatioOnly = true });
        var stick = setup.Add("scpi-receiver", await PlugInAsync(setup, hasCounters: true));

        // A rack may not mix real and simulated addresses, so the stick's profile goes to a simulated one.
        var settings = RackSettings.Simulated with { Receiver = ProfileAt(stick) };
        AssertTrueEnd(await setup.EndAsync(settings));

        await using var rack = await setup.OnAirAsync(settings);
        Assert.Equal("Linux DVB,Silicon Labs Si2168", rack.Receiver.Info.Identity);
        Assert.Equal(new BerSample(0), await rack.Receiver.MeasureAsync(TimeSpan.FromSeconds(1), afterChange: true, Ct));
    }

    [Fact]
    public async Task A_stick_that_counts_no_errors_is_refused_at_its_first_lock()
    {
        var setup = new TestSetup();
        var stick = setup.Add("scpi-receiver", await PlugInAsync(setup, hasCounters: false));
        await using var rack = await setup.OnAirAsync(RackSettings.Simulated with { Receiver = ProfileAt(stick) });

        var error = await Assert.ThrowsAsync<InstrumentException>(() => rack.Receiver.MeasureAsync(TimeSpan.FromSeconds(1), true, Ct));

        Assert.Equal("the kernel driver does not count errors after Viterbi", error.Cause);
        Assert.True(await rack.Receiver.IsLockedAsync(Ct));
    }

    [Fact]
    public async Task A_sony_demodulators_ber_is_refused_by_name()
    {
        var setup = new TestSetup();
        var stick = setup.Add("scpi-receiver", await PlugInAsync(setup, hasCounters: true, "Sony CXD2837ER DVB-T/T2/C demodulator"));
        await using var rack = await setup.OnAirAsync(RackSettings.Simulated with { Receiver = ProfileAt(stick) });

        var error = await Assert.ThrowsAsync<InstrumentException>(() => rack.Receiver.MeasureAsync(TimeSpan.FromSeconds(1), true, Ct));

        Assert.StartsWith("the Sony CXD2837 cannot give the BER after Viterbi", error.Cause, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 1)]
    public async Task A_stick_stays_on_its_frequency_and_one_that_never_locks_may_lack_firmware(bool locks, int warnings)
    {
        var setup = new TestSetup();
        var stick = setup.Add("scpi-receiver", await PlugInAsync(setup, hasCounters: true));
        await using var rack = await setup.OnAirAsync(RackSettings.Simulated with { Receiver = ProfileAt(stick) });
        await rack.Modulator.SetOutputAsync(locks, Ct);

        for (var end = setup.Now + rack.Receiver.LockTime!.Value; setup.Now < end; await setup.WaitAsync(0.25))
        {
            await rack.Receiver.IsLockedAsync(Ct);
        }

        Assert.Equal("666000000", setup.Tell("receiver", "FREQ?"));
        Assert.Equal(warnings, setup.Notices.Count(notice => notice.Text.Contains("dmesg", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task An_af9033s_long_window_in_qpsk_includes_nothing_from_the_setting_before()
    {
        var signal = Signal.Default with { Mode = DvbtMode.Parse("8k-qpsk-1/2-1/32") };

        // The last whole window can have begun two windows ago, so the simulated receiver averages over both.
        var window = TimeSpan.FromSeconds(2 * Af9033Double.WindowBits / signal.Mode.ViterbiBitRate);
        var setup = new TestSetup(new() { RatioOnly = true, RatioWindow = window });
        var receiver = ProfileAt(setup.Add("scpi-receiver", new Af9033Double(setup))) with { AveragingTime = null };
        await using var rack = await setup.ConnectAsync(RackSettings.Simulated with { Receiver = receiver });
        await rack.Modulator.ConfigureAsync(signal, Ct);
        await rack.Receiver.TuneAsync(signal, Ct);
        await rack.Modulator.SetOutputAsync(true, Ct);

        // The simulated source's noise is 12 dB above the signal.
        var thresholdDb = signal.Mode.DefaultCnRef.Value + 12;
        await rack.NoiseAttenuator.SetAsync(Attenuation.FromDecibels(thresholdDb - 1.5), Ct);
        await setup.WaitAsync(10);
        Assert.InRange(double.Parse(setup.Tell("receiver", "BER?"), CultureInfo.InvariantCulture), 2e-3, 0.5);
        await rack.NoiseAttenuator.SetAsync(Attenuation.FromDecibels(thresholdDb), Ct);

        var sample = await rack.Receiver.MeasureAsync(rack.Receiver.ShortestGate, afterChange: true, Ct);

        Assert.InRange(sample.Ber!.Value, 1.6e-4, 2.4e-4);
    }

    // EN 300 744 gives QPSK 1/2 with a guard of 1/32 a rate of 6.03 Mbit/s, so 20,000 packets take 5.0 s.
    [Theory]
    [InlineData("uk", 2)]
    [InlineData("8k-qpsk-1/2-1/32", 5)]
    public async Task The_default_window_grows_as_the_modes_rate_falls(string mode, double seconds)
    {
        var setup = new TestSetup();
        var stick = setup.Add("scpi-receiver", await PlugInAsync(setup, hasCounters: true));
        var receiver = ProfileAt(stick) with { AveragingTime = null };
        await using var rack = await setup.ConnectAsync(RackSettings.Simulated with { Receiver = receiver });

        await rack.Receiver.TuneAsync(Signal.Default with { Mode = DvbtMode.Parse(mode) }, Ct);

        Assert.Equal(seconds, rack.Receiver.ShortestGate.TotalSeconds, 0.05);
    }

    [Theory]
    [InlineData(true, "reading the frontend's name failed")]
    [InlineData(false, "opening the device failed")]
    public async Task A_path_that_is_no_frontend_is_named(bool exists, string cause)
    {
        var path = Path.Combine(folder, "frontend0");
        await (exists ? File.WriteAllTextAsync(path, "", Ct) : Task.CompletedTask);
        await using var connections = new Connections(new TestSetup().Services);

        var error = await Assert.ThrowsAsync<InstrumentException>(
            () => Catalogue.Create(Role.Receiver, Stick with { Resource = path }, connections).IdentifyAsync(Ct));

        Assert.StartsWith($"Receiver (linux-dvb) at {path}", error.Message, StringComparison.Ordinal);
        Assert.StartsWith(
            OperatingSystem.IsLinux() ? cause : "the driver linux-dvb works only on Linux", error.Cause, StringComparison.Ordinal);
    }

    static InstrumentSettings ProfileAt(InstrumentSettings place) =>
        Catalogue.Resolve(Role.Receiver, Stick) with { Driver = place.Driver, Resource = place.Resource };

    async Task<DvbTransport> PlugInAsync(TestSetup setup, bool hasCounters, string chip = "Silicon Labs Si2168")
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

        Export<Name>("double_name")(chip);
        var tunedTo = 0u;
        return new(file, (descriptor, request, argument) =>
        {
            if (frequency() != tunedTo)
            {
                setup.Tell("receiver", $"FREQ {Numbers.Format(tunedTo = frequency())}");
            }

            var seen = setup.Tell("receiver", "SYNC?;:BER?").Split(';');
            see(seen[0] == "1" ? 1 : 0, double.Parse(seen[1], CultureInfo.InvariantCulture), hasCounters ? 1 : 0);
            return control(descriptor, request, argument);
        });
    }
}
