using System.Text.Json.Nodes;

namespace Bench.Cli;

/// <summary>
/// For each delay, the nearest that puts a whole number of ripples across the carriers, as the article's Table 1 delays do.
/// </summary>
internal sealed class RipplesView(DvbtMode mode, IReadOnlyList<Delay> delays) : IPredictionView
{
    readonly List<RippleCount> counts = [.. delays.Select(delay => RippleCount.Of(delay, mode))];

    public string Key => "ripples";

    public JsonNode ToJson() => new JsonArray([.. counts.Select(count => new JsonObject
    {
        ["delay_us"] = count.Delay.Microseconds,
        ["ripples"] = count.Ripples,
        ["nearest_delay_us"] = count.Nearest.Microseconds,
        ["nearest_ripples"] = count.NearestRipples,
    })]);

    public void Show(Terminal terminal)
    {
        terminal.Headline($"Delays with a whole number of ripples across {Numbers.Format(mode.OccupiedBandwidthHz / 1e6, "0.000")} MHz");
        terminal.Line("At these, the signal's power is the direct path's plus the echo's, whatever the echo's phase.");
        terminal.Line();
        terminal.Table(
            ["Delay µs", "Ripples", "Nearest delay µs", "Ripples"],
            counts.Select(count => (string[])
            [
                Numbers.Format(count.Delay.Microseconds, "0.00#"),
                Numbers.Format(count.Ripples, "0.00"),
                Numbers.Format(count.Nearest.Microseconds, "0.000"),
                Numbers.Format(count.NearestRipples, "0"),
            ]),
            textColumns: 0);
    }
}
