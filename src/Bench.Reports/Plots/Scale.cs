using OxyPlot;
using OxyPlot.Axes;

namespace Bench.Reports;

/// <summary>An axis that grows to hold what is drawn. OxyPlot's own ranging leaves out error bars and rules.</summary>
internal sealed class Scale(string title)
{
    const double Margin = 0.06;

    // Keeps the rows' names to two fifths of the plot.
    const int WidthPerCharacter = 18;

    double least = double.PositiveInfinity;
    double most = double.NegativeInfinity;

    /// <summary>Whether its values are logarithms, to be labelled as powers of ten.</summary>
    public bool Decades { get; init; }

    /// <summary>Where it begins, with no margin, unless something lies below.</summary>
    public double? From { get; init; }

    /// <summary>The least that it spans, so that mere scatter is not magnified into a trend.</summary>
    public double LeastSpan { get; init; }

    /// <summary>The names of the rows 0, 1, 2 and so on, from the top down, if it has rows in place of numbers.</summary>
    public IReadOnlyList<string>? Rows { get; init; }

    public void Include(double value) => (least, most) = (Math.Min(least, value), Math.Max(most, value));

    public Axis ToAxis(AxisPosition position, int plotWidth)
    {
        var axis = new LinearAxis();
        axis.Position = position;
        axis.Title = Chart.Label(title, 60);
        axis.TitleColor = Pen.Ink;
        axis.TextColor = axis.AxislineColor = axis.TicklineColor = Pen.Soft;
        axis.AxislineStyle = LineStyle.Solid;
        axis.AxisTitleDistance = 6;
        axis.MajorTickSize = 4;
        axis.AxisTickToLabelDistance = 3;
        axis.MinorTickSize = 0;
        axis.IntervalLength = position == AxisPosition.Left ? 36 : 56;
        if (Rows is { } rows)
        {
            (axis.Minimum, axis.Maximum, axis.StartPosition, axis.EndPosition) = (-0.6, rows.Count - 0.4, 1, 0);
            axis.MajorStep = axis.MinorStep = 1;
            (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Dot, Pen.Grid);
            axis.LabelFormatter = row => Chart.Label(rows.ElementAtOrDefault((int)Math.Round(row)) ?? "", plotWidth / WidthPerCharacter);
            return axis;
        }

        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = Pen.Grid;
        (axis.Minimum, axis.Maximum) = Range();
        axis.LabelFormatter = value => Numbers.Format(value, "0.########");
        if (Decades)
        {
            axis.MinimumMajorStep = 1;
            axis.LabelFormatter = exponent => Show.PowerOfTen(exponent);
        }

        return axis;
    }

    (double Low, double High) Range()
    {
        var (low, high) = least <= most ? (least, most) : (0, 1);
        (low, high) = From is { } from ? (Math.Min(from, low), Math.Max(from, high)) : (low, high);
        var span = Math.Max(high - low, LeastSpan) is > 1e-9 and var wide ? wide : 1;
        var room = (span - (high - low)) / 2;
        return low == From ? (low, low + (span * (1 + Margin))) : (low - room - (span * Margin), high + room + (span * Margin));
    }
}
