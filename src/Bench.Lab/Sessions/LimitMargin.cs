namespace Bench.Lab;

/// <summary>What a limit applies to.</summary>
public enum LimitedQuantity
{
    /// <summary>END_total.</summary>
    End,

    /// <summary>The C/N at the threshold.</summary>
    Cn,
}

/// <summary>A point's limit, and how far inside it the point is.</summary>
/// <param name="Point">The point's number.</param>
/// <param name="Quantity">What is limited.</param>
/// <param name="LimitDb">The largest value that passes.</param>
/// <param name="MarginDb">The limit minus the figure, or null if there is no figure.</param>
/// <param name="U95Db">The figure's uncertainty.</param>
public sealed record LimitMargin(int Point, LimitedQuantity Quantity, double LimitDb, double? MarginDb, double? U95Db)
{
    internal static IEnumerable<LimitMargin> Of(ResultRow row)
    {
        if (row.MaxEndDb is { } maxEnd)
        {
            yield return new(row.Point, LimitedQuantity.End, maxEnd, row.EndMarginDb, row.EndU95Db);
        }

        if (row.MaxCnDb is { } maxCn)
        {
            yield return new(row.Point, LimitedQuantity.Cn, maxCn, row.CnMarginDb, row.CnU95Db);
        }
    }

    /// <summary>Among the rows with the worst verdict, the limit that comes nearest to failing, or fails by the most.</summary>
    internal static LimitMargin? Deciding(IReadOnlyList<ResultRow> rows)
    {
        var worst = rows.Max(row => row.Verdict);
        var limits = rows.Where(row => row.Verdict == worst && worst is not null).SelectMany(Of);
        return limits.MinBy(limit => limit.MarginDb - limit.U95Db ?? double.NegativeInfinity);
    }
}
