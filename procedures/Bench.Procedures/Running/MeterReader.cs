using MathNet.Numerics.Statistics;

namespace Bench.Procedures;

/// <summary>How well a power must be read.</summary>
/// <param name="Relative">The standard error to reach, as a part of the power above <paramref name="BaselineWatts"/>.</param>
/// <param name="BaselineWatts">What will be taken off the reading.</param>
/// <param name="LeastScaleWatts">The power against which the error is judged, where the reading itself is smaller.</param>
/// <param name="MostReadings">How many settled readings may be averaged for that.</param>
internal sealed record MeterTarget(double Relative, double BaselineWatts = 0, double LeastScaleWatts = 0, int MostReadings = 48)
{
    /// <summary>0.013 dB.</summary>
    public const double Fine = 0.003;

    /// <summary>Whether one reading will do: a rough one, or one that only has to confirm this value.</summary>
    public Func<double, bool>? AcceptsAlone { get; init; }

    public double ErrorAt(double watts) => Relative * Math.Max(Math.Abs(watts - BaselineWatts), LeastScaleWatts);
}

/// <summary>Reads the power meter in signed watts: waits until it has settled, and averages only as long as its scatter demands.</summary>
internal sealed class MeterReader(SignalPath path, IPowerMeter meter, Recorder recorder)
{
    const int MostToSettle = 150;
    const int FewestToJudgeTrend = 6;
    const double AgreementInErrors = 2.2;
    const double TrendSigmas = 2.5;
    const double OutlierSigmas = 5;

    readonly MeterSampler sampler = new(meter, path.Rack.Clock, () => recorder.Now);

    // How many readings this meter has needed to follow a change.
    int lag;
    bool hasReadSignal;

    /// <summary>Whether the meter has been seen to need time to follow a change.</summary>
    public bool Lags => lag > 0;

    public bool IsManual => meter.Info.IsManual;

    /// <summary>Takes and records a reading. The caller checks, after its last one, that no instrument has lost its settings.</summary>
    public async Task<PowerReading> ReadAsync(MeterView view, MeterTarget target, CancellationToken ct, EchoProfile? echoes = null) =>
        recorder.Add(await ReadUnrecordedAsync(view, target, ct) with { Echoes = echoes });

    public async Task<PowerReading> ReadUnrecordedAsync(MeterView view, MeterTarget target, CancellationToken ct)
    {
        // The first reading of the signal follows the floor, which is the one large change that is certain.
        sampler.IsLearning = view == MeterView.Signal && !hasReadSignal;
        hasReadSignal |= sampler.IsLearning;
        var watts = await ReadSettledAsync(target, ct);
        var mean = watts.Average();
        var hasNoise = view is not (MeterView.Floor or MeterView.StepFloor or MeterView.Signal or MeterView.ProbeSignal);
        var dbm = mean > 1e-23 ? Dbm.FromMilliwatts(mean * 1e3).Value : -200;
        return new(recorder.Now, view, dbm, hasNoise ? path.AttenuationDb : null)
        {
            Watts = mean,
            Count = watts.Count,
            ScatterWatts = watts.Count > 1 ? watts.StandardDeviation() : null,
        };
    }

    static bool HasTrend(List<double> watts)
    {
        var correlation = Correlation.Pearson(watts, Enumerable.Range(0, watts.Count).Select(i => (double)i));
        return Math.Abs(correlation) * Math.Sqrt(watts.Count - 2) > TrendSigmas * Math.Sqrt(1 - (correlation * correlation));
    }

    static List<double> WithoutOutliers(List<double> watts)
    {
        // For normal scatter, the standard deviation is 1.48 times the median deviation.
        var median = watts.Median();
        var sigma = 1.48 * watts.Select(value => Math.Abs(value - median)).Median();
        return sigma > 0 ? watts.FindAll(value => Math.Abs(value - median) <= OutlierSigmas * sigma) : watts;
    }

    async Task<List<double>> ReadSettledAsync(MeterTarget target, CancellationToken ct)
    {
        await path.PrepareForAsync(meter, ct);
        if (IsManual)
        {
            return [await path.Entries.ReadAsync(meter, () => meter.ReadWattsAsync(ct))];
        }

        List<double> watts = [];
        while (watts.Count < MostToSettle)
        {
            watts.Add(await sampler.ReadAsync(ct));
            lag = Math.Max(lag, sampler.UpdatesSlowly ? 1 : 0);
            if (watts.Count > lag && SettledPart(watts, target) is { } settled)
            {
                LearnLag(watts, settled);
                return await AverageAsync(settled, target, ct);
            }
        }

        recorder.Notice(
            NoticeKind.Warning, "The power meter's readings did not settle. Shorten its averaging, and check that the levels are steady.");
        return watts[^(MostToSettle / 2)..];
    }

    /// <returns>The last readings, if they show that the meter has settled.</returns>
    List<double>? SettledPart(List<double> watts, MeterTarget target)
    {
        var error = target.ErrorAt(watts[^1]);
        var isQuiet = ScatterAt(watts[^1]) <= 1.5 * error;
        if (isQuiet && watts.Count == lag + 1 && target.AcceptsAlone?.Invoke(watts[^1]) == true)
        {
            return [watts[^1]];
        }

        // Until the meter's scatter is known, two readings can agree by luck, unless they agree far better than they must.
        var agreeClosely = watts.Count == 2 && Math.Abs(watts[1] - watts[0]) < error / 10;
        var fewest = recorder.Record.MeterScatter.IsKnown || agreeClosely ? 2 : 3;
        var span = Math.Max(fewest, (watts.Count / 3) + 1);
        if (isQuiet && watts.Count >= span && watts[^span..].Max() - watts[^span..].Min() <= AgreementInErrors * error)
        {
            return watts[^fewest..];
        }

        var laterHalf = watts[^Math.Min(watts.Count, Math.Max(FewestToJudgeTrend, watts.Count / 2))..];
        var isNoise = watts.Count > FewestToJudgeTrend + (lag / 2) && !HasTrend(laterHalf);
        return isNoise ? WithoutOutliers(laterHalf) : null;
    }

    void LearnLag(List<double> watts, List<double> settled)
    {
        var mean = settled.Average();
        var allowed = Math.Max(0.01 * Math.Abs(mean), 4 * Math.Max(ScatterAt(mean), settled.Count > 1 ? settled.StandardDeviation() : 0));
        var unsettled = watts.TakeWhile(value => Math.Abs(value - mean) > allowed).Count();

        // One stray reading is a fault. Two in a row are a meter that lags.
        lag = unsettled >= 2 ? Math.Max(lag, unsettled) : lag;
    }

    async Task<List<double>> AverageAsync(List<double> watts, MeterTarget target, CancellationToken ct)
    {
        var (mean, own) = (watts.Average(), watts.Count > 2 ? watts.StandardDeviation() : 0);
        var wanted = Math.Pow(Math.Max(own, ScatterAt(mean)) / target.ErrorAt(mean), 2);
        if (!(wanted > 2 * watts.Count))
        {
            return watts;
        }

        while (watts.Count < Math.Min(wanted, target.MostReadings))
        {
            watts.Add(await sampler.ReadAsync(ct));
        }

        return watts.Count >= FewestToJudgeTrend ? WithoutOutliers(watts) : watts;
    }

    double ScatterAt(double watts) => recorder.Record.MeterScatter.At(watts);
}
