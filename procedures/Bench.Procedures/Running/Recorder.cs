namespace Bench.Procedures;

/// <summary>Stamps observations with the rack's time, and hands each to the run's own record and to whoever keeps the journal.</summary>
internal sealed class Recorder(RunRecord record, Func<double> now, Action<Observation>? observer)
{
    public RunRecord Record => record;

    public double Now => now();

    public T Add<T>(T observation)
        where T : Observation
    {
        observer?.Invoke(observation);
        record.Add(observation);
        return observation;
    }

    public void Notice(NoticeKind kind, string text) => Add(new Notice(Now, kind, text));
}
