namespace Bench.Streams;

/// <summary>Bench's own DVB-T modulator.</summary>
sealed class SoftwareModulator(InstrumentId id, InstrumentSettings settings, RackServices services, Transmitter transmitter)
    : Driver(id, settings, services), IModulator
{
    public override int Disturbances => transmitter.Disturbances;

    public override string SafeState => "the transmitter is stopped";

    public bool CanChangeLevel => transmitter.HasLevel;

    public override Task IdentifyAsync(CancellationToken ct)
    {
        Info = Info with { Identity = transmitter.Identify() };
        return Task.CompletedTask;
    }

    public void Check(Signal signal)
    {
        if (transmitter.HasLevel)
        {
            CheckLevel(signal);
        }

        CheckFrequency(signal);
        transmitter.Check(signal);
    }

    public Task ConfigureAsync(Signal signal, CancellationToken ct)
    {
        Check(signal);
        return transmitter.ConfigureAsync(signal, ct);
    }

    public Task SetOutputAsync(bool on, CancellationToken ct)
    {
        transmitter.SetOutput(on);
        return transmitter.SettleAsync(ct);
    }

    public Task SetLevelAsync(Signal signal, CancellationToken ct)
    {
        Check(signal);
        transmitter.SetLevel(signal.Level);
        return transmitter.SettleAsync(ct);
    }

    public override Task VerifyAsync(CancellationToken ct)
    {
        transmitter.ThrowIfFailed();
        return Task.CompletedTask;
    }

    public override Task MakeSafeAsync(CancellationToken ct) => transmitter.StopAsync(ct);
}
