namespace Bench.Procedures;

/// <summary>Reads with the meter what the echo simulator does to the direct path when echoes are added.</summary>
internal sealed class FaderProbe(RackControl control, MeterReader meter)
{
    // Long enough that the ripples average out across the meter's filter, and short enough for any fader.
    const double FirstDelayUs = 15;
    static readonly double[] SpacingsUs = [10, 4, 1.5, 0.5];

    readonly SignalPath path = control.Path;

    public static EchoProfile ZeroDbEcho { get; } = EchoProfile.Of(new Echo(new(FirstDelayUs), default));

    FaderGain Gain => control.SetUp.FaderGain;

    /// <summary>
    /// Finds the fader's rule with one 0 dB echo. If that fits neither rule, a very weak echo tells a loss for each path
    /// from an error in the echoes' level. RF must be on.
    /// </summary>
    public async Task FindRuleAsync(CancellationToken ct)
    {
        await ReadAsync(ZeroDbEcho, ct);
        if (Gain.Rule is { IsStandard: false })
        {
            await ReadAsync(EchoProfile.None, ct);
            await ReadAsync(ZeroDbEcho, ct);
            await ReadAsync(ZeroDbEcho.WithLastLevel(new(Math.Max(-40, control.Rack.EchoSimulator.Range.WeakestLevel.Value))), ct);
        }
    }

    /// <summary>Measures the gain for these echoes in the middle of a set-up, unless that has been done.</summary>
    public Task EnsureMeasuredAsync(EchoProfile echoes, CancellationToken ct) => echoes.Echoes.Count == 0 || Gain.WasProbedFor(echoes)
        ? Task.CompletedTask
        : path.ReadUndisturbedAsync(() => MeasureAsync(echoes, ct), ct);

    /// <summary>Measures the gain with echoes of the same levels at long delays, where their ripples average out.</summary>
    public async Task MeasureAsync(EchoProfile echoes, CancellationToken ct)
    {
        if (echoes.Echoes.Count == 0 || AtLongDelays(echoes) is not { } probe)
        {
            return;
        }

        await ReadAsync(probe, ct);
        if (Gain.For(echoes) is { IsCorrected: true })
        {
            // The modulator or the meter may have drifted since the signal alone was read.
            await ReadAsync(EchoProfile.None, ct);
            await ReadAsync(probe, ct);
        }
    }

    EchoProfile? AtLongDelays(EchoProfile echoes)
    {
        foreach (var spacingUs in SpacingsUs)
        {
            var probe = EchoProfile.Of([.. echoes.Echoes.Select((echo, i) => new Echo(new(FirstDelayUs + (i * spacingUs)), echo.Level))]);
            try
            {
                control.Rack.EchoSimulator.Check(probe);
                return probe;
            }
            catch (BenchException)
            {
                // This fader needs the paths closer together.
            }
        }

        return null;
    }

    bool FollowsUsualRule(double watts, EchoProfile probe)
    {
        var calibration = control.SetUp.Calibration;
        var rise = (watts - calibration.Floor.Value) / calibration.Signal?.Value ?? 0;
        return Math.Abs(rise - 1) < 2 * MeterTarget.Fine || Math.Abs((rise / (1 + probe.TotalPower)) - 1) < 2 * MeterTarget.Fine;
    }

    async Task ReadAsync(EchoProfile probe, CancellationToken ct)
    {
        await path.SetLeastNoiseAsync(ct);
        await path.SetOwnNoiseAsync(NoisePath.Off, ct);
        var taken = await path.SetEchoesAsync(probe, ct);
        var target = new MeterTarget(MeterTarget.Fine, control.SetUp.Calibration.Floor.Value)
        {
            AcceptsAlone = watts => taken.Echoes.Count > 0 && FollowsUsualRule(watts, taken),
        };
        var signal = await meter.ReadAsync(MeterView.ProbeSignal, target, ct, taken);
        if (control.SetUp.SetUp.NoiseIsCn)
        {
            // A generator's own noise may follow its signal.
            await new Calibrator(control, meter).ReadOwnNoiseAsync(MeterView.ProbeSignalAndNoise, signal, ct);
        }

        await path.SetOwnNoiseAsync(NoisePath.Added, ct);
    }
}
