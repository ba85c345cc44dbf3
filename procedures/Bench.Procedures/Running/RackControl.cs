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
    }

    public Recorder Recorder { get; }

    public MethodSettings Settings { get; }

    public SignalPath Path { get; }

    public ReceiverLock Lock { get; }

    public ReceiverReader Receiver { get; }

    public MeterReader? Meter { get; }

    /// <summary>The checks that the present set-up gets.</summary>
    public MethodCheck Checks { get; private set; }

    /// <summary>The adaptive search's target for the present criterion.</summary>
    public double TargetDb => Settings.Search.UncertaintyDbFor(Receiver.Criterion);

    public IRack Rack => Path.Rack;

    /// <summary>The set-up that is on the rack.</summary>
    public SetUpRecord SetUp => Recorder.Record.SetUps[^1];

    /// <summary>Sets every instrument up for a signal, and records that. RF stays off.</summary>
    public async Task SetUpAsync(Signal signal, Criterion criterion, CancellationToken ct)
    {
        var generator = Rack.NoiseAttenuator as INoiseGenerator;
        Receiver.Criterion = criterion;
        Checks = MethodChecks.PossibleOn(Rack, Settings, criterion);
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
