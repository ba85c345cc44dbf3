namespace Bench.Sessions;

/// <summary>The columns of a readings file that give a window: whether it ended with a failure, and how long it lasted.</summary>
internal sealed record WindowColumns(Heading? Failures, Heading? Gate) : IReadingColumns
{
    // A failure at once is often written down as 0 s.
    const double LeastWatchedS = 0.1;

    public bool ArePresent => Failures is not null && Gate is not null;

    public string Missing => "Windows need both the columns 'failures' and 'gate_s'.";

    public bool HasValue(TableRow row) => row[Failures] != "";

    public ReadingRow Read(ReadingCells cells, TableRow row, ReadingRow reading, bool mayBeLocked)
    {
        if (!mayBeLocked || RatioColumns.NoLock().IsMatch(row[Failures]))
        {
            return reading with { GateS = 0 };
        }

        var failures = cells.Count(row, Failures, int.MaxValue) ?? throw cells.Numbers.Error(
            row, Failures!, "The cell is empty.", "Write 1 if the window ended with a failure, 0 if it was clean, or 'no picture'.");
        if (failures > 1)
        {
            throw cells.Numbers.Error(
                row, Failures!, "A window ends at its first failure.", "Write 1, and under 'gate_s' the time up to that failure.");
        }

        if (reading.GateS is not { } gateS || (gateS == 0 && failures == 0))
        {
            throw cells.Numbers.Error(
                row, Gate!, "The window has no length.", "Give the seconds up to its failure, or all that were watched if it was clean.");
        }

        var watchedS = gateS == 0 ? LeastWatchedS : gateS;
        return reading with { Errors = failures, GateS = watchedS, Ratio = failures / watchedS };
    }
}
