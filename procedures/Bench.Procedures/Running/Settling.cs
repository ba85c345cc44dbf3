using static System.FormattableString;

namespace Bench.Procedures;

/// <summary>Decides when a point's readings call for the <see cref="SettlingCheck"/>, and acts on what it finds.</summary>
internal sealed class Settling(RackControl control, References references)
{
    const int MostChecks = 3;

    // A slight sign is enough for the first check, which costs a few seconds and is far more sensitive.
    const double FirstFallSigmas = 2.3;
    const double LaterTrendSigmas = 3.5;

    const double TrendSpanS = 1.7;

    int checks;
    bool hasJudgedPoint;

    /// <summary>The first point counts for so long after its fresh lock at the least, so that a trend can show.</summary>
    public double LeastCountedS => control.Checks.HasFlag(MethodCheck.Settling) && !hasJudgedPoint ? TrendSpanS : 0;

    /// <returns>Whether the receiver needs longer to settle than this point gave it. The next point then has a fresh set-up.</returns>
    public async Task<bool> NeedsLongerAsync(SearchRecord point, CancellationToken ct)
    {
        if (!control.Checks.HasFlag(MethodCheck.Settling) || checks == MostChecks || point.Locks[^1].AttenuationDb is not { } attenuationDb)
        {
            return false;
        }

        hasJudgedPoint |= point.Started.Knob == Knob.Attenuation;
        var record = control.Recorder.Record;
        if (!ShowsTrend(point, record) && !(checks == 0 && Repeatability.Of(point, record).LocksDiffer))
        {
            return false;
        }

        checks++;
        var check = new SettlingCheck(control);
        if (!await check.FindsLongerTimeAsync(point.Echoes, attenuationDb, ct))
        {
            checks = check.GaveUp ? MostChecks : checks;
            return false;
        }

        var earlier = record.Points.Values.Any(other => other != point && !other.Started.IsReference)
            ? " Earlier points were measured without that wait."
            : "";
        control.Recorder.Notice(
            NoticeKind.Warning,
            Invariant($"The receiver takes up to {control.Receiver.SettlingTime.TotalSeconds:0} s to settle after a change. ")
            + $"The point was measured again with that wait.{earlier}");
        references.Abandon();
        return true;
    }

    bool ShowsTrend(SearchRecord point, RunRecord record)
    {
        var searches = checks == 0 ? point.Locks.Concat(point.SetUp.References) : point.Locks;
        var trend = searches.Aggregate(default(Trend), (sum, search) =>
            search.FitAsSet is { } fit ? sum + Trend.Of(search.ErrorCounts, fit) : sum);
        var burstiness = record.ScatterOf(point.SetUp.Rate).Burstiness;
        if (checks > 0)
        {
            return Math.Abs(trend.Sigmas(burstiness)) > LaterTrendSigmas;
        }

        // A trend raises the scatter too, and must not hide behind it.
        var sigmas = trend.Sigmas(Math.Min(burstiness, 1.5 * Scatter.TypicalBurstiness));
        return sigmas < -FirstFallSigmas || sigmas > LaterTrendSigmas;
    }
}
