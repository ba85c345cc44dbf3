using System.Text.RegularExpressions;
using static Bench.Core.PlainText;

namespace Bench.Sessions;

/// <summary>The columns of a readings file that give one kind of error ratio: the ratio itself, its two counts, or all three.</summary>
internal sealed partial record RatioColumns(CriterionKind Kind, Heading? Ratio, Heading? Errors, Heading? Tested) : IReadingColumns
{
    // A ratio this far below the reference says only that the threshold is far away.
    const double NegligibleShare = 1 / 20.0;
    const long MostCount = long.MaxValue / 2;

    public bool ArePresent => Ratio is not null || (Errors is not null && Tested is not null);

    public string Missing => $"There is no column '{Kind.Keyword()}', nor both '{ErrorsName}' and '{TestedName}'.";

    string ErrorsName => Kind == CriterionKind.Ber ? "errors" : "bad_packets";

    string TestedName => Kind == CriterionKind.Ber ? "bits" : "packets";

    /// <summary>The words that stand for a loss of lock in a cell.</summary>
    [GeneratedRegex("^(unlock(ed)?|no ?lock|not locked|no sync|no picture)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    public static partial Regex NoLock();

    public ReadingRow Read(ReadingCells cells, TableRow row, ReadingRow reading, bool mayBeLocked)
    {
        if (NoLock().IsMatch(row[Errors]))
        {
            return reading;
        }

        reading = reading with { Errors = cells.Count(row, Errors, MostCount), Tested = cells.Count(row, Tested, MostCount) };

        // An unlocked receiver often shows 0, or its last value: the value in the row is not a ratio.
        return mayBeLocked && !NoLock().IsMatch(row[Ratio]) ? reading with { Ratio = RatioOf(cells, row, reading) } : reading;
    }

    public bool HasValue(TableRow row) => row[Ratio] != "" || row[Errors] != "";

    double RatioOf(ReadingCells cells, TableRow row, ReadingRow reading)
    {
        if (reading.Errors > reading.Tested)
        {
            var swapped = $"There are more {ErrorsName.Replace('_', ' ')} than {TestedName}.";
            throw cells.Numbers.Error(row, Errors!, swapped, "Check whether the two columns are swapped.");
        }

        var counted = reading.Tested > 0 ? (double?)reading.Errors / reading.Tested : null;
        var written = IsBelowRange(row[Ratio], reading.Criterion) ? 0 : cells.Within(row, Ratio, Unit.None, 0, 1);
        if ((written ?? counted) is not { } ratio)
        {
            var remedy = $"Fill it in, write 'unlocked' under '{(Ratio is null ? ErrorsName : Kind.Keyword())}', or delete the row.";
            throw cells.Numbers.Error(row, Ratio ?? Tested!, $"The row has no {reading.Criterion.Quantity}.", remedy);
        }

        if (counted is not { } exact || Math.Abs(ratio - exact) <= 1e-9 * exact)
        {
            return ratio;
        }

        if (ratio != 0 && (ratio >= 2 * exact || exact >= 2 * ratio))
        {
            var cause = $"{Quote(row[Ratio])} is not {ErrorsName}/{TestedName}, which is {Numbers.Format(exact, "0.00e0")}.";
            throw cells.Numbers.Error(row, Ratio!, cause, "Correct one, or empty its cell.");
        }

        // A ratio that a spreadsheet has rounded to 0.00 or 0.0002 must not replace the counts.
        return exact;
    }

    // A receiver that sees no errors shows "<1e-8".
    static bool IsBelowRange(string cell, Criterion criterion) =>
        cell is ['<', .. var bound] && TypedNumber.Split(bound) is { Suffix: "" } number
        && (number.Read('.') ?? number.Read(',')) is > 0 and var limit && limit <= NegligibleShare * criterion.Reference;
}
