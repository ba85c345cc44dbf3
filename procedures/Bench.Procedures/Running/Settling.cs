using static System.FormattableString;

namespace Bench.Procedures;

/// <summary>Decides when a point's readings call for the <see cref="SettlingCheck"/>, and acts on what it finds.</summary>
internal sealed class Settling(RackControl control, References references)
{
    const int MostChecks = 3;

    // A slight sign is enough for the first check, which costs a few seconds and is far more sensitive.
    const double FirstTrendSigmas = 2.3;
    const double LaterTrendSigmas = 3.5;

    int checks;

    /// <returns>Whether the receiver needs longer to settle than this point gave it. The next point then has a fresh set-up.</returns>
    public async Task<bool> NeedsLongerAsync(SearchRecord point, CancellationToken ct)
    {
        if (!control.Checks.HasFlag(MethodCheck.Settling) || checks == MostChecks || point.Locks[^1].AttenuationDb is not { } attenuationDb)
        {
            return false;
        }

        var record = control.Recorder.Record;
        var trend = point.Locks.Aggregate(default(Trend), (sum, search) => sum + Trend.Of(search.ErrorCounts));
        var trends = trend.Sigmas(record.ScatterOf(point.SetUp.Rate)) > (checks == 0 ? FirstTrendSigmas : LaterTrendSigmas);
        if (!trends && !(checks == 0 && Repeatability.Of(point, record).LocksDiffer))
        {
            return false;
        }

        checks++;
        if (!await new SettlingCheck(control).FindsLongerTimeAsync(point.Echoes, attenuationDb, ct))
        {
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
}
