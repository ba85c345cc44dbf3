using OxyPlot;

namespace Bench.Reports;

/// <summary>A series' colour and marker. The markers differ too, so a plot reads in black and white.</summary>
internal sealed record Pen(OxyColor Colour, MarkerType Marker = MarkerType.None)
{
    // Okabe and Ito's palette for colour-blind readers, less its yellow, which is faint on white.
    static readonly uint[] Colours = [0xFF0072B2, 0xFFD55E00, 0xFF009E73, 0xFFCC79A7, 0xFFE69F00, 0xFF56B4E9];
    static readonly MarkerType[] Markers = [MarkerType.Circle, MarkerType.Square, MarkerType.Diamond, MarkerType.Triangle];

    public static int ColourCount => Colours.Length;

    public static int MarkerCount => Markers.Length;

    public static OxyColor Ink { get; } = OxyColor.FromUInt32(0xFF1C2530);

    public static OxyColor Soft { get; } = OxyColor.FromUInt32(0xFF566270);

    public static OxyColor Grid { get; } = OxyColor.FromUInt32(0xFFE6EAEE);

    public static Pen Model { get; } = new(Soft);

    public static Pen ModelPoint { get; } = new(Soft, MarkerType.Diamond) { Hollow = true };

    /// <summary>Whether its markers are outlines.</summary>
    public bool Hollow { get; init; }

    public static Pen Numbered(int colour, int marker) =>
        new(OxyColor.FromUInt32(Colours[colour % Colours.Length]), Markers[marker % Markers.Length]);
}
