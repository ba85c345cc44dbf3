namespace Bench.Reports;

/// <summary>One limit that a result was judged by.</summary>
/// <param name="Quantity">What is limited.</param>
/// <param name="MostDb">The largest value that passes.</param>
/// <param name="MarginDb">The limit minus the figure, if there is a figure.</param>
internal sealed record Limit(string Quantity, double MostDb, double? MarginDb)
{
    public const string Rule = "The margin is the limit minus the figure. A result passes if its whole 95\u00A0% interval is within "
        + "the limit, and fails if the whole interval is beyond it. Otherwise it is inconclusive.";

    public static IReadOnlyList<Limit> Of(ResultRow row) => Of(row.MaxEndDb, row.EndMarginDb, row.MaxCnDb, row.CnMarginDb);

    public static IReadOnlyList<Limit> Of(PooledResult result) =>
        Of(result.MaxEndDb, result.EndMarginDb, result.MaxCnDb, result.CnMarginDb);

    /// <summary>Of several results, the one with the worst verdict, and then the least margin.</summary>
    public static T? Decisive<T>(IEnumerable<T> results, Func<T, Verdict?> verdict, Func<T, IReadOnlyList<Limit>> limits) => results
        .Where(result => verdict(result) is not null)
        .OrderByDescending(verdict).ThenBy(result => limits(result).Min(limit => limit.MarginDb)).FirstOrDefault();

    public override string ToString() =>
        $"{Quantity} limit {Show.Decibels(MostDb).In("dB")}{(MarginDb is null ? "" : $", margin {Show.Change(MarginDb)}")}";

    static List<Limit> Of(double? maxEnd, double? endMargin, double? maxCn, double? cnMargin)
    {
        Limit?[] limits = [maxEnd is { } end ? new("END_total", end, endMargin) : null, maxCn is { } cn ? new("C/N", cn, cnMargin) : null];
        return [.. limits.OfType<Limit>()];
    }
}
