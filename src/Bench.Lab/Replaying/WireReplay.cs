using Bench.Drivers;
using Bench.Procedures;
using Bench.Sessions;
using Bench.Visa;

namespace Bench.Lab;

/// <summary>Runs today's drivers and procedures against a session's recorded exchanges, one run after another.</summary>
internal static class WireReplay
{
    /// <summary>Plays all but the runs of format 1, whose version sent other commands.</summary>
    /// <returns>How many exchanges were played, and the first difference if there is one.</returns>
    public static async Task<(int Played, string? Difference)> RunAsync(
        StoredSession session, IReadOnlyList<Procedure> ownProcedures, CancellationToken ct)
    {
        var journal = session.Journal;
        var played = 0;
        foreach (var (index, run) in journal.Runs.Index().Where(entry => !entry.Item.IsFormat1))
        {
            var earlier = new RunRecord(journal.Runs.Take(index).SelectMany(before => before.Observations));
            var (count, difference) = await PlayAsync(session, ownProcedures, run, earlier, ct);
            played += count;
            if (difference is not null)
            {
                return (played, journal.Runs.Count > 1 ? $"In run {Numbers.Format(index + 1)}: {difference}" : difference);
            }
        }

        return (played, null);
    }

    static async Task<(int, string?)> PlayAsync(
        StoredSession session, IReadOnlyList<Procedure> ownProcedures, JournalRun run, RunRecord record, CancellationToken ct)
    {
        var settings = Binder.FromFlat<BenchSettings>(run.Began.Settings ?? session.Journal.Header.Settings, session.JournalPath);

        // A run that was stopped from outside cannot be played past its last observation.
        var whole = run.Ended?.State == SessionState.Complete;
        var exchanges = whole ? run.Exchanges : run.Exchanges[..run.ExchangesWhileMeasuring];
        var recorded = run.Observations.OfType<Reading>().ToList();
        List<Observation> replayed = [];
        var clock = new VirtualClock();
        var now = RackConnector.SessionTime(clock, 0);
        var playback = new Playback(exchanges, clock);
        string? failure = null;
        try
        {
            var services = new RackServices(clock, (resource, _) => playback.For(resource))
            {
                MaxLevel = new(settings.Safety.MaxLevelDbm),
                LockInstruments = false,
                Intercept = (resource, _) => playback.For(resource),
            };
            await using var rack = await Rack.ConnectAsync(settings.Rack, services, ct);
            var runner = new Runner(rack, settings.Method(), ownProcedures) { Record = record, Now = now, Observer = replayed.Add };
            await runner.RunAsync(session.Journal.Header.Plan, ct);
        }
        catch (BenchException error)
        {
            failure = error.Message;
        }

        // A run that was stopped fails when its exchanges are used up, and that is no difference.
        var reachedTheStop = !whole && playback.Unused is null;
        var difference = reachedTheStop ? null : playback.FirstDifference ?? failure ?? playback.Unused;
        return (playback.Played, DifferentReading(recorded, replayed.OfType<Reading>()) ?? difference);
    }

    /// <summary>The same replies must also give the same readings.</summary>
    static string? DifferentReading(List<Reading> recorded, IEnumerable<Reading> replayed) => recorded.Zip(replayed)
        .Where(pair => pair.First with { TimeS = 0 } != pair.Second with { TimeS = 0 })
        .Select(pair => $"The reading at {Numbers.Format(pair.First.TimeS)} s differs: '{Describe(pair.First)}' was recorded, "
            + $"but the exchanges give '{Describe(pair.Second)}'.")
        .FirstOrDefault();

    static string Describe(Reading reading) =>
        Messages.Describe(reading) + ((reading.Errors ?? reading.BadPackets) is { } errors ? $", {Numbers.Format(errors)} errors" : "");
}
