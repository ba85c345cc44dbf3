namespace Bench.Procedures;

/// <summary>The parts through which a run works the rack.</summary>
internal sealed class RackControl
{
    public RackControl(IRack rack, Recorder recorder, MethodSettings settings)
    {
        Recorder = recorder;
        Settings = settings;
        Path = new(rack);
        Lock = new(Path, recorder, settings.Search.LockTimeout);
        Receiver = new(Path, Lock, recorder);
        Meter = rack.PowerMeter is { } meter ? new(Path, meter, recorder) : null;
        Checks = MethodChecks.PossibleOn(rack, settings);
    }

    public Recorder Recorder { get; }

    public MethodSettings Settings { get; }

    public SignalPath Path { get; }

    public ReceiverLock Lock { get; }

    public ReceiverReader Receiver { get; }

    public MeterReader? Meter { get; }

    /// <summary>The checks that this run makes.</summary>
    public MethodCheck Checks { get; }

    public IRack Rack => Path.Rack;

    /// <summary>The set-up that is on the rack.</summary>
    public SetUpRecord SetUp => Recorder.Record.SetUps[^1];

    /// <summary>Sets every instrument up for a signal, and records that. RF stays off.</summary>
    public async Task SetUpAsync(Signal signal, Criterion criterion, CancellationToken ct)
    {
        var generator = Rack.NoiseAttenuator as INoiseGenerator;
        Receiver.Criterion = criterion;
        try
        {
            await Path.ConfigureAsync(signal, ct);
        }
        finally
        {
            // A point that fails here still needs a set-up to belong to.
            var mostDb = Path.AttenuationRange.Max.Decibels;
            Recorder.Add(new SetUp(
                Recorder.Now, signal, Rack.EchoSimulator.Holds, generator is not null, mostDb, Rack.PowerMeter?.NoiseBandwidthHz)
            {
                Criterion = criterion,
                ConverterFloorDb = generator?.ConverterFloor?.Value,
                Checks = Checks.Words(),
            });
        }
    }
}
