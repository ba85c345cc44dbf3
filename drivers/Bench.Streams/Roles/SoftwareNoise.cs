namespace Bench.Streams;

/// <summary>Adds white Gaussian noise to the software modulator's samples. Its setting is the C/N of the direct path.</summary>
sealed class SoftwareNoise(
    InstrumentId id, InstrumentSettings settings, RackServices services, Transmitter transmitter, SoftwareEchoSimulator echoes)
    : Driver(id, settings, services), INoiseGenerator
{
    // Above this the converter's own noise is beginning to count, for a receiver that needs about 20 dB.
    static readonly Db HighFloor = new(-33);

    bool warnedOfFloor;

    public AttenuationRange Range { get; } = settings.RangeUpTo(settings.MaxDb ?? 80, settings.StepDb ?? 0.01);

    /// <summary>The floor with the run's strongest echoes, and with as much noise as a usual receiver can take.</summary>
    public Db? ConverterFloor
    {
        get
        {
            var mode = transmitter.Signal?.Mode ?? DvbtMode.Uk;
            var noise = (-mode.DefaultCnRef).ToRatio() * mode.FftPoints / mode.Carriers;
            return transmitter.Converter.Floor(mode, 1 + echoes.MostEchoPower + noise);
        }
    }

    public override Task IdentifyAsync(CancellationToken ct)
    {
        Info = Info with { Identity = "Bench's software noise" };
        return Task.CompletedTask;
    }

    public Task ConfigureAsync(Signal signal, CancellationToken ct)
    {
        transmitter.State = transmitter.State with { Cn = new(Range.Max.Decibels), Path = NoisePath.Added };
        if (ConverterFloor is { } floor && floor.Value > HighFloor.Value && !warnedOfFloor)
        {
            // The floor is lowest with the whole signal, echoes included, about 10 dB below full scale.
            var best = new Db(Math.Round(10 + Db.FromRatio(1 + echoes.MostEchoPower).Value));
            Notify(NoticeKind.Warning, $"clipping and rounding add noise only {-floor} below the direct path. "
                + $"Set Rack:Modulator:BackOffDb to {Numbers.Format(best.Value)}, or more where the samples have over 8 bits");
            warnedOfFloor = true;
        }

        return Task.CompletedTask;
    }

    public Task SetAsync(Attenuation attenuation, CancellationToken ct)
    {
        transmitter.State = transmitter.State with { Cn = new(attenuation.Decibels) };
        return transmitter.SettleAsync(ct);
    }

    public Task SetPathAsync(NoisePath path, CancellationToken ct)
    {
        transmitter.State = transmitter.State with { Path = path };
        return transmitter.SettleAsync(ct);
    }
}
