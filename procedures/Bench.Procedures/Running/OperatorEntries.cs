namespace Bench.Procedures;

/// <summary>
/// Lets the operator take back a typed reading. The series that it belongs to, such as a search, begins again,
/// and is given the earlier entries from memory. So the operator is asked only for the one that was taken back.
/// </summary>
internal sealed class OperatorEntries(SignalPath path)
{
    readonly List<(object State, object? Value)> entries = [];
    bool isInSeries;
    int next;

    /// <summary>Runs a series of readings, again if an entry is taken back. A series within another is part of that one.</summary>
    /// <param name="series">Takes the readings. Given the same values, it must ask for the same readings.</param>
    /// <param name="discard">Undoes what a series that is broken off has recorded.</param>
    public async Task<T> AllowCorrectionAsync<T>(Func<Task<T>> series, Action? discard = null)
    {
        if (isInSeries)
        {
            return await series();
        }

        isInSeries = true;
        entries.Clear();
        try
        {
            while (true)
            {
                next = 0;
                try
                {
                    return await series();
                }
                catch (EntryTakenBackException)
                {
                    entries.RemoveAt(entries.Count - 1);
                    discard?.Invoke();
                }
            }
        }
        finally
        {
            isInSeries = false;
        }
    }

    /// <summary>Takes one reading at the path's present settings.</summary>
    public async Task<T> ReadAsync<T>(IInstrument reader, Func<Task<T>> read)
    {
        if (!isInSeries || reader is not IManualInstrument manual)
        {
            return await read();
        }

        var state = path.State;
        if (next < entries.Count && entries[next] is { Value: T remembered } entry && entry.State.Equals(state))
        {
            next++;
            return remembered;
        }

        entries.RemoveRange(next, entries.Count - next);
        manual.MayTakeBack = entries.Count > 0;
        try
        {
            var value = await read();
            entries.Add((state, value));
            next++;
            return value;
        }
        finally
        {
            manual.MayTakeBack = false;
        }
    }
}
