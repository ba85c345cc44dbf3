using OxyPlot;

namespace Bench.Reports;

/// <summary>OxyPlot's SVG writer, with text placed so that every browser draws it alike.</summary>
internal sealed class Canvas(Stream stream, double width, double height)
    : SvgRenderContext(stream, width, height, isDocument: false, new PdfRenderContext(width, height, OxyColors.White), OxyColors.Undefined)
{
    const double LineHeight = 1.2;

    /// <summary>Near enough for Arial and Helvetica. OxyPlot's own estimate is a fifth too small, so its labels collide.</summary>
    public static double WidthOf(string text, double fontSize) => fontSize * text.Sum(
        c => " \u00A0.,:;'|()/-filjrt".Contains(c) ? 0.3 : char.IsUpper(c) || c is 'm' or 'w' or > '\u2000' ? 0.74 : 0.56);

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new(WidthOf(text, fontSize), fontSize * LineHeight);

    public override void DrawText(
        ScreenPoint p, string text, OxyColor c, string fontFamily, double fontSize, double fontWeight, double rotate,
        HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        var toBaseline = fontSize * (0.35 - ((int)valign * LineHeight / 2));
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(rotate));
        ScreenPoint baseline = new(p.X - (sin * toBaseline), p.Y + (cos * toBaseline));
        base.DrawText(baseline, text, c, null, fontSize, fontWeight, rotate, halign, VerticalAlignment.Bottom, maxSize);
    }

    // The axes hold all that is drawn. Clipping would only halve the marks that lie on an axis, and its ids would collide between plots.
    protected override void SetClip(OxyRect clippingRectangle)
    {
    }

    protected override void ResetClip()
    {
    }
}
