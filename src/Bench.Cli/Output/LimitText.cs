using Bench.Reports;

namespace Bench.Cli;

/// <summary>Limits and margins in words, the same in every view.</summary>
internal static class LimitText
{
    /// <summary>A limit as it was given, which can have more than two decimals.</summary>
    public static string? Limit(double? limitDb) => Show.Number(limitDb, "0.00#");

    public static string? Margin(double? marginDb) => Show.Number(marginDb, "+0.00;-0.00;0.00");

    /// <summary>For a table's cell.</summary>
    public static string Requirement(this LimitMargin limit) =>
        $"{(limit.Quantity == LimitedQuantity.End ? "END" : "C/N")} {Limit(limit.LimitDb)}";

    /// <summary>All that a row must meet, and how it did.</summary>
    public static IEnumerable<string> Requirements(ResultRow row)
    {
        foreach (var limit in LimitMargin.Of(row))
        {
            var quantity = limit.Quantity == LimitedQuantity.End ? "END_total" : "C/N";
            var uncertainty = limit.U95Db is > 0 and var u95 ? $" ± {Show.Decibels(u95)}" : "";
            var margin = limit.MarginDb is null ? "no figure" : $"margin {Margin(limit.MarginDb)}{uncertainty} dB";
            yield return $"{quantity} at most {Limit(limit.LimitDb)} dB, {margin}";
        }

        if (row.Acquired is { } acquired)
        {
            yield return acquired ? "acquires at the threshold" : "does not acquire at the threshold";
        }
        else if (row is { MaxEndDb: null, MaxCnDb: null })
        {
            yield return $"must acquire at the threshold, {row.Status.Keyword()}";
        }
    }
}
