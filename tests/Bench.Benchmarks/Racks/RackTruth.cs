using Bench.Simulation;

namespace Bench.Benchmarks;

/// <summary>
/// The right answers in the UK mode, from the rack's settings and the article's formulae. It uses none of the code that it judges.
/// They are those of the settled receiver, averaged over its locks, with the echoes as asked for and the direct path at the set level.
/// </summary>
internal sealed class RackTruth(SimulatorSettings rack, Job job)
{
    const double UsefulUs = 224, GuardUs = 7, ReferenceBer = 2e-4;

    // With less of the bucket than this left for added noise, the END is so steep a function of everything that none is asked for.
    const double LeastShareOfBucket = 0.15;

    IReadOnlyList<Echo> Echoes => job.Echoes?.Echoes ?? [];

    /// <summary>Q, the noise that the receiver can take, relative to the direct path.</summary>
    double Bucket => Ratio(-rack.CnRefDb);

    /// <summary>S: the receiver's own noise, and what leaks round the attenuator.</summary>
    double SystemNoise
    {
        get
        {
            var leakDbm = rack.NoiseLevelAt(rack.Seed ?? 0).Value - rack.LeakDb;
            return new[] { rack.ReceiverNoiseDbm, leakDbm }.Sum(dbm => Ratio(dbm - job.Signal.Level.Value ?? double.NegativeInfinity));
        }
    }

    double EchoPower => Echoes.Sum(echo => Ratio(echo.Level.Value));

    bool BreaksSync => Echoes.Any(echo => echo.Level.Value > rack.SyncBreaksAboveDb);

    public double Enf => Echoes.Sum(echo => Ratio(echo.Level.Value) * NoisePerPower(echo.Delay.Microseconds));

    /// <summary>END_total, or infinity where there is no reception.</summary>
    public double EndTotalDb => BreaksSync ? double.PositiveInfinity : (EndTotalWith(0) + EndTotalWith(rack.SecondWindowDb)) / 2;

    /// <summary>Whether a threshold with the echoes can be found, with the direct path where this fader puts it.</summary>
    public bool HasThreshold
    {
        get
        {
            var echoNoise = Enf * Ratio(rack.EchoLevelErrorDb);
            var addedNoise = BucketWithEchoes(rack.SecondWindowDb) - echoNoise - (SystemNoise / DirectGain);
            return !BreaksSync && addedNoise > LeastShareOfBucket * Bucket;
        }
    }

    double DirectGain
    {
        get
        {
            var heldPower = rack.Holds == HeldLevel.Total ? 1 + EchoPower : 1;
            var amplitudes = 1 + Echoes.Sum(echo => Ratio(echo.Level.Value / 2));
            return Ratio(-rack.FaderLossPerPathDb * Echoes.Count) / (rack.FaderHoldsAmplitudeSum ? amplitudes * amplitudes : heldPower);
        }
    }

    public double Of(Figure figure) => figure switch
    {
        Figure.EndTotal => EndTotalDb,
        Figure.CnRef => -Decibels(Bucket - SystemNoise),
        Figure.Enf => Enf,
        _ => Math.Min(rack.SyncBreaksAboveDb ?? 0, Decibels((Bucket - SystemNoise) / NoisePerPower(job.Delays![0].Microseconds))),
    };

    static double Ratio(double decibels) => Math.Pow(10, decibels / 10);

    static double Decibels(double ratio) => 10 * Math.Log10(ratio);

    double NoisePerPower(double delayUs)
    {
        if (delayUs > (rack.EqualiserLimitUs ?? UsefulUs / 3))
        {
            return 1;
        }

        var beyondUs = Math.Max(0, delayUs - GuardUs + rack.SyncOffsetUs);
        return rack.RPerP + (rack.Isi == IsiRule.Linear ? 0.009 * beyondUs : 1 - Math.Pow(1 - (beyondUs / UsefulUs), 2));
    }

    // A floor leaves less of the reference BER to the noise, so the threshold needs a margin: the root of the curve's parabola.
    double BucketWithEchoes(double penaltyDb)
    {
        var straightDb = Math.Log10(ReferenceBer / (ReferenceBer - rack.BerFloor)) / rack.BerSlope;
        var marginDb = 2 * straightDb / (1 + Math.Sqrt(1 + (2 * rack.BerCurvature * straightDb)));
        return Bucket * Ratio(-marginDb - penaltyDb);
    }

    double EndTotalWith(double penaltyDb)
    {
        var a1 = BucketWithEchoes(penaltyDb) - SystemNoise - Enf;
        return a1 > 0 ? Decibels((Bucket - SystemNoise) / a1 * (1 + EchoPower)) : double.PositiveInfinity;
    }
}
