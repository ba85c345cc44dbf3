using Bench.Reports;

namespace Bench.Cli;

/// <summary>An END's uncertainty budget in a few lines. The report and <c>--json</c> also give each term's source.</summary>
internal static class BudgetView
{
    const int Indent = 17;
    const int LongestLine = 79;

    public static void Write(Terminal terminal, PointResult point)
    {
        if (point.Budget is not { } budget)
        {
            return;
        }

        var factor = budget.StandardDb > 0 ? $", k = {Numbers.Format(budget.CoverageFactor, "0.00")}" : "";
        var expanded = $"± {Decibels(budget.U95Db)} dB";
        terminal.Line($"  {"Budget",-15}{expanded,-21}standard uncertainty {Decibels(budget.StandardDb)} dB{factor}");
        WriteList(terminal, "  at 95 %", budget.Terms.Select(term => $"{Lowered(term.Name)} {Decibels(term.U95Db)}"), ",");
        WriteList(terminal, "  left out", budget.LeftOut.Select(Lowered), ";");
    }

    /// <summary>Under a table of points, the one budget that bounds the others.</summary>
    public static void WriteLeastCertain(Terminal terminal, IEnumerable<PointResult> points)
    {
        if (points.Where(point => point.Budget is not null).MaxBy(point => point.Row.EndU95Db) is { } widest)
        {
            terminal.Line($"The least certain END is that of point {Numbers.Format(widest.Row.Point)}:");
            Write(terminal, widest);
        }
    }

    static void WriteList(Terminal terminal, string name, IEnumerable<string> items, string separator)
    {
        List<string> lines = [];
        foreach (var item in items)
        {
            if (lines.Count > 0 && Indent + lines[^1].Length + item.Length + 2 < LongestLine)
            {
                lines[^1] += $"{separator} {item}";
            }
            else
            {
                lines.Add(item);
            }
        }

        foreach (var (index, line) in lines.Index())
        {
            terminal.Line($"  {(index == 0 ? name : "")}".PadRight(Indent) + line + (index < lines.Count - 1 ? separator : ""));
        }
    }

    static string Decibels(double value) => Show.Number(value, "0.000");

    static string Lowered(string phrase) =>
        phrase is [var first, var second, ..] && char.IsLower(second) ? char.ToLowerInvariant(first) + phrase[1..] : phrase;
}
