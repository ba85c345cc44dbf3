using static System.FormattableString;

namespace Bench.Streams;

/// <summary>Sends the signal through an SDR, in real time.</summary>
sealed class SdrTransmitter : Transmitter
{
    public const string Prefix = "SOAPY::";

    const double DefaultMaxGainDb = 20;

    // Some modules drop the fraction of a hertz, and a receiver follows far more than this.
    const double RateTolerance = 20e-6, FrequencyToleranceHz = 10e3;

    // The filter must pass the outer carriers. A HackRF's own choice, at three quarters of the sample rate, would cut them.
    const double FilterPerChannelWidth = 1.25;

    static readonly TimeSpan LongestPass = TimeSpan.FromMilliseconds(100), StopTime = TimeSpan.FromSeconds(3);

    // The HackRF module queues 15 × 131,072 samples, which last 287 ms in a 6 MHz channel.
    static readonly TimeSpan QueueTime = TimeSpan.FromMilliseconds(350);

    readonly InstrumentId who;
    readonly InstrumentSettings settings;
    readonly Action<string> warn;
    readonly string arguments;
    readonly string module;
    SoapyDevice? device;
    Converter? converter;
    SdrStream? stream;
    Signal? configured;
    int underflows;
    int disturbances;

    public SdrTransmitter(InstrumentId who, InstrumentSettings settings, Action<string> warn, ulong seed)
        : base(seed)
    {
        this.who = who;
        this.settings = settings;
        this.warn = warn;
        arguments = settings.Resource.Trim()[Prefix.Length..];
        var pairs = arguments.Split(',').Select(pair => pair.Split('=', 2, StringSplitOptions.TrimEntries));
        module = pairs.FirstOrDefault(pair => pair is ["driver", not ""])?[1] ?? throw new InputException(
            "Rack:Modulator:Resource: No SoapySDR driver is named, so SoapySDR would search the network and use the first SDR found.",
            "Write it as in SOAPY::driver=hackrf.");
        if (settings is { GainDb: not null, ZeroGainDbm: not null })
        {
            throw new InputException("Rack:Modulator: GainDb and ZeroGainDbm both set the gain.", "Keep one of them.");
        }

        CheckGain(settings.GainDb);
    }

    /// <summary>Whether a power meter reads the output. It cannot tell, as numbered packets do, when a change has reached it.</summary>
    public bool FeedsMeter { get; init; }

    public override Converter Converter => converter ?? new(SampleFormat.Cs8, 1 << 7, 8, settings.BackOffDb);

    public override bool IsPaced => false;

    public override int Underflows => Volatile.Read(ref underflows);

    public override int Disturbances => Volatile.Read(ref disturbances);

    public override bool HasLevel => settings.ZeroGainDbm is not null;

    double MaxGainDb => settings.MaxGainDb ?? DefaultMaxGainDb;

    SoapyDevice Device => device ??= new(who, arguments);

    public override string Identify() => $"Bench's software modulator, through the SDR {Device.Hardware}";

    public override void Check(Signal signal) => CheckGain(GainFor(signal.Level));

    public override async Task ConfigureAsync(Signal signal, CancellationToken ct)
    {
        if (configured?.Mode != signal.Mode || configured.FrequencyMHz != signal.FrequencyMHz || stream?.Ended.IsCompleted == true)
        {
            await StopAsync(ct);
            Tune(signal);
        }

        await base.ConfigureAsync(signal, ct);
        SetLevel(signal.Level);
        configured = signal;
    }

    public override void SetOutput(bool on)
    {
        base.SetOutput(on);
        if (on && stream is null)
        {
            if (configured is null)
            {
                throw new InvalidOperationException("The signal must be set up before the output goes on.");
            }

            stream = new(Device, Signal!, Converter, NoteUnderflow);
        }
    }

    public override void SetLevel(Dbm level)
    {
        var range = Device.GainRange;
        var gainDb = GainFor(level) ?? range.Minimum;
        CheckGain(gainDb);
        if (range.Maximum > range.Minimum && (gainDb < range.Minimum || gainDb > range.Maximum))
        {
            throw Fault(
                Invariant($"a gain of {gainDb:0.##} dB is outside the SDR's range of {range.Minimum:0.##} to {range.Maximum:0.##} dB"),
                HasLevel ? "Change Signal:LevelDbm, or the attenuator in the cable." : "Change Rack:Modulator:GainDb.");
        }

        if (module == "hackrf")
        {
            // Its overall gain would switch the amplifier on above 23 dB.
            Device.SetGainElement("AMP", 0);
            Device.SetGainElement("VGA", gainDb);
        }
        else
        {
            Device.Set("Gain", gainDb);
        }

        if (Device.Get("Gain") is var taken && taken > Math.Max(gainDb + range.Step, MaxGainDb))
        {
            throw Fault(Invariant($"the SDR set a gain of {taken:0.##} dB instead of {gainDb:0.##} dB"), "Check its SoapySDR module.");
        }
    }

    public override Task SettleAsync(CancellationToken ct) =>
        stream is null || (PacketsAreTracked && !FeedsMeter) ? Task.CompletedTask : Task.Delay(settings.Settle ?? QueueTime, ct);

    public override async Task TransmitAsync(TimeSpan time, CancellationToken ct)
    {
        await Task.Delay(time < LongestPass ? time : LongestPass, ct);
        ThrowIfFailed();
    }

    public override void ThrowIfFailed()
    {
        if (stream?.Failure is { } failure)
        {
            throw failure;
        }

        var timeout = settings.Timeout ?? PacketFeed.DefaultTimeout;
        if (stream?.Idle > timeout)
        {
            stream.Stop();
            throw Fault($"the SDR has accepted no sample for {Quantities.FormatDuration(timeout)}", "Check the SDR's USB cable and power.");
        }
    }

    public override async Task StopAsync(CancellationToken ct)
    {
        await base.StopAsync(ct);
        configured = null;
        if (stream is { } running)
        {
            running.Stop();
            await running.Ended.WaitAsync(ct);
            stream = null;
        }

        device?.CloseStream();
    }

    public override async ValueTask DisposeAsync()
    {
        using var deadline = new CancellationTokenSource(StopTime);
        await StopAsync(deadline.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // A call that hangs inside the module is still using the device.
        if (stream?.Ended.IsCompleted != false)
        {
            device?.Dispose();
            device = null;
        }

        await base.DisposeAsync();
    }

    void NoteUnderflow()
    {
        Interlocked.Increment(ref underflows);
        if (!PacketsAreTracked)
        {
            Interlocked.Increment(ref disturbances);
        }
    }

    double? GainFor(Dbm level) => HasLevel ? level.Value - settings.ZeroGainDbm : settings.GainDb;

    void CheckGain(double? gainDb)
    {
        if (gainDb > MaxGainDb)
        {
            throw new InputException(
                Invariant($"Rack:Modulator: A gain of {gainDb:0.##} dB is above the limit of {MaxGainDb:0.##} dB."),
                $"Lower {(HasLevel ? "Signal:LevelDbm" : "GainDb")}, or raise Rack:Modulator:MaxGainDb if that is safe for the receiver.");
        }
    }

    void Tune(Signal signal)
    {
        var rate = signal.Mode.SampleRateHz;
        Device.Set("SampleRate", rate);
        if (Device.Get("SampleRate") is var takenRate && !(Math.Abs((takenRate / rate) - 1) <= RateTolerance))
        {
            throw Fault(
                Invariant($"the SDR set {takenRate:0} samples a second instead of {rate:0}"), "Use an SDR that has this sample rate.");
        }

        Device.Set("Bandwidth", FilterPerChannelWidth * (int)signal.Mode.Width * 1e6);
        Device.Tune(signal.FrequencyMHz * 1e6);
        if (Device.Get("Frequency") is var hertz && !(Math.Abs(hertz - (signal.FrequencyMHz * 1e6)) <= FrequencyToleranceHz))
        {
            throw Fault(
                Invariant($"the SDR set {hertz / 1e6:0.###} MHz instead of {signal.FrequencyMHz:0.###} MHz"),
                "Choose a frequency in its range.");
        }

        if (settings.Antenna is { Length: > 0 } antenna)
        {
            Device.SetAntenna(antenna);
        }

        var isFirst = converter is null;
        converter = Device.OpenStream(settings.BackOffDb);

        // The bladeRF module has the call, but waits for a flag that its library never sets.
        if (isFirst && (module == "bladerf" || Device.ReadStatus() == SoapyDevice.NotSupported))
        {
            warn("the SDR cannot report an underflow, so lost samples would count as receiver errors. Keep the computer idle");
        }
    }

    InstrumentException Fault(string cause, string remedy) => new(who, null, cause, remedy);
}
