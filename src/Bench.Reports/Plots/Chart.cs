using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Bench.Reports;

/// <summary>A point, with the half-widths of its error bars.</summary>
internal readonly record struct Mark(double X, double Y, double XError = 0, double YError = 0)
{
    public bool IsFinite => double.IsFinite(X) && double.IsFinite(Y);
}

/// <summary>A plot in the report's style. Whatever cannot be drawn, such as a NaN, is left out.</summary>
internal sealed class Chart(Scale x, Scale y)
{
    public const double LegendFontSize = 12.5;

    const int MostMarks = 250;
    const int MostSpaciousRows = 10;

    readonly PlotModel plot = new()
    {
        Culture = System.Globalization.CultureInfo.InvariantCulture,
        DefaultFontSize = 13,
        TextColor = Pen.Ink,
        PlotAreaBorderThickness = new(0),
        Padding = new(2, 4, 12, 6),
    };

    readonly HashSet<string> legends = [];

    /// <summary>Drawn inside the plot, so that a copy of it still says that it is not a measurement.</summary>
    public required string? Stamp { get; init; }

    /// <summary>What marks the thresholds behind a measured plot. It is written in the plot, for the same reason.</summary>
    public Criterion? Criterion { get; init; }

    /// <summary>The height without the legend.</summary>
    public int Height { get; init; } =
        y.Rows is { } rows ? 70 + (Math.Max(3, rows.Count) * (rows.Count > MostSpaciousRows ? 16 : 30)) : 270;

    public bool IsEmpty => plot.Series.Count == 0;

    public IReadOnlyCollection<string> Legends => legends;

    /// <summary>Text that is short enough for a plot, and that neither XML nor OxyPlot's own markup can trip on.</summary>
    public static string Label(string text, int longest)
    {
        var safe = string.Concat(text.Select(c => char.IsControl(c) || char.IsSurrogate(c) || c is '{' or '}' or >= '\uFFFE' ? ' ' : c));

        // Long names mostly differ at their ends.
        return safe.Length > longest ? $"{safe[..((longest - 1) / 2)]}…{safe[^(longest / 2)..]}" : safe;
    }

    public void Points(string? legend, Pen pen, IEnumerable<Mark> marks)
    {
        var shown = Thin([.. marks.Where(mark => mark.IsFinite)]);
        if (shown.Count == 0)
        {
            return;
        }

        var series = new ScatterErrorSeries
        {
            Title = Entry(legend),
            MarkerType = pen.Marker,
            MarkerSize = (pen.Marker == MarkerType.Square ? 2.7 : 3.1) * (shown.Count > 60 ? 0.7 : 1),
            MarkerFill = pen.Hollow ? OxyColors.White : pen.Colour,
            MarkerStroke = pen.Colour,
            MarkerStrokeThickness = pen.Hollow ? 1.3 : 0.5,
            ErrorBarColor = pen.Colour,
            ErrorBarStopWidth = 2.5,
            MinimumErrorSize = 1,
        };
        foreach (var mark in shown)
        {
            var (dx, dy) = (double.IsFinite(mark.XError) ? mark.XError : 0, double.IsFinite(mark.YError) ? mark.YError : 0);

            // OxyPlot takes a bar's whole length.
            series.Points.Add(new(mark.X, mark.Y, 2 * dx, 2 * dy));
            Include(mark.X - dx, mark.Y - dy);
            Include(mark.X + dx, mark.Y + dy);
        }

        plot.Series.Add(series);
    }

    /// <summary>A line, which breaks at each point that cannot be shown.</summary>
    public void Line(string? legend, Pen pen, IEnumerable<Mark> marks, double thickness = 1.4)
    {
        var series = new LineSeries { Color = pen.Colour, StrokeThickness = thickness };
        series.EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy;
        foreach (var mark in marks)
        {
            series.Points.Add(mark.IsFinite ? new(mark.X, mark.Y) : DataPoint.Undefined);
            if (mark.IsFinite)
            {
                Include(mark.X, mark.Y);
            }
        }

        if (series.Points.Exists(point => point.IsDefined()))
        {
            series.Title = Entry(legend);
            plot.Series.Add(series);
        }
    }

    /// <summary>A piece of the bar in one row. Its name is written on it if there is room.</summary>
    public void Bar(string legend, OxyColor fill, int row, double from, double to, string? name)
    {
        if (to > from && double.IsFinite(to - from))
        {
            var series = new RectangleBarSeries { Title = Entry(legend), FillColor = fill, StrokeColor = OxyColors.White };
            series.Items.Add(new(from, row - 0.36, to, row + 0.36) { Title = name ?? "" });
            x.Include(to);
            plot.Series.Add(series);
        }
    }

    /// <summary>Shades a range of x.</summary>
    public void Band(double from, double to)
    {
        x.Include(from);
        x.Include(to);
        plot.Annotations.Add(new RectangleAnnotation
        {
            MinimumX = from,
            MaximumX = to,
            Fill = OxyColor.FromAColor(28, Pen.Soft),
            Layer = AnnotationLayer.BelowAxes,
        });
    }

    /// <summary>A dashed upright line. Its text runs down from the top, or up from the bottom, on its right.</summary>
    public void RuleAtX(double at, string? text, bool textAtTop = true, Pen? pen = null)
    {
        if (double.IsFinite(at))
        {
            x.Include(at);
            var rule = Rule(text, pen);
            var runsUp = y.Rows is null;
            (rule.Type, rule.X, rule.TextLinePosition) = (LineAnnotationType.Vertical, at, textAtTop == runsUp ? 1 : 0);
            rule.TextHorizontalAlignment = textAtTop ? HorizontalAlignment.Right : HorizontalAlignment.Left;
        }
    }

    /// <summary>A dashed level line, with its text under its left end.</summary>
    public void RuleAtY(double at, string? text)
    {
        if (double.IsFinite(at))
        {
            y.Include(at);
            var rule = Rule(text, null);
            (rule.Type, rule.Y, rule.TextVerticalAlignment) = (LineAnnotationType.Horizontal, at, VerticalAlignment.Top);
            (rule.TextLinePosition, rule.TextHorizontalAlignment) = (0, HorizontalAlignment.Left);
        }
    }

    /// <summary>A level arrow with a head at each end, and its text under its middle.</summary>
    public void Span(double from, double to, double at, string text)
    {
        var middle = new DataPoint((from + to) / 2, at);
        plot.Annotations.Add(new TextAnnotation
        {
            Text = text,
            TextPosition = middle,
            TextVerticalAlignment = VerticalAlignment.Top,
            FontWeight = FontWeights.Bold,
            Offset = new(0, 4),
            StrokeThickness = 0,
        });
        foreach (var end in new[] { from, to })
        {
            Include(end, at);
            plot.Annotations.Add(new ArrowAnnotation
            {
                StartPoint = middle,
                EndPoint = new(end, at),
                Color = Pen.Ink,
                StrokeThickness = 1.2,
                HeadLength = 6,
                HeadWidth = 2.5,
            });
        }
    }

    public PlotModel ToPlot(int width)
    {
        plot.Axes.Clear();
        plot.Axes.Add(x.ToAxis(AxisPosition.Bottom, width));
        plot.Axes.Add(y.ToAxis(AxisPosition.Left, width));
        plot.Legends.Clear();
        plot.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendFontSize = LegendFontSize,
            LegendItemSpacing = 12,
            LegendLineSpacing = 3,
            LegendMargin = 4,
            LegendPadding = 2,
        });
        return plot;
    }

    /// <summary>Keeps the lowest and the highest of each run of points, so that thinning hides no outlier.</summary>
    static List<Mark> Thin(List<Mark> marks) => marks.Count <= MostMarks ? marks :
    [
        .. marks.OrderBy(mark => mark.X).Chunk((2 * marks.Count / MostMarks) + 1)
            .SelectMany(run => new[] { run.MinBy(mark => mark.Y), run.MaxBy(mark => mark.Y) }),
    ];

    LineAnnotation Rule(string? text, Pen? pen)
    {
        var rule = new LineAnnotation
        {
            Text = text is null ? null : Label(text, 40),
            Color = pen?.Colour ?? Pen.Soft,
            TextColor = pen?.Colour ?? Pen.Soft,
            FontSize = 12,
            TextMargin = 4,
            LineStyle = LineStyle.Dash,
            Layer = AnnotationLayer.BelowSeries,
        };
        plot.Annotations.Add(rule);
        return rule;
    }

    string? Entry(string? legend) =>
        legend is not null && Label(legend, 38) is var label && legends.Add(label) ? label : null;

    void Include(double xValue, double yValue)
    {
        x.Include(xValue);
        y.Include(yValue);
    }
}
