using System.Text.Json.Nodes;

namespace Bench.Cli;

/// <summary>
/// For each delay, the nearest that puts a whole number of ripples across the carriers, as the article's Table 1 delays do.
/// </summary>
internal sealed class RipplesView(DvbtMode mode, IReadOnlyList<Delay> delays) : IPredictionView
{
    public string Key => "ripples";

    public JsonNode ToJson() => new JsonArray([.. delays.Select(delay => new JsonObject
    {
        ["delay_us"] = delay.Microseconds,
        ["ripples"] = Ripples(delay),
        ["nearest_delay_us"] = Nearest(delay).Microseconds,
        ["nearest_ripples"] = Math.Round(Ripples(Nearest(delay))),
    })]);

    public void Show(Terminal terminal)
    {
        terminal.Headline($"Delays with a whole number of ripples across {Numbers.Format(mode.OccupiedBandwidthHz / 1e6, "0.000")} MHz");
        terminal.Line("At these, the signal's power is the direct path's plus the echo's, whatever the echo's phase.");
        terminal.Line();
        terminal.Table(
            ["Delay µs", "Ripples", "Nearest delay µs", "Ripples"],
            delays.Select(delay => (string[])
            [
                Numbers.Format(delay.Microseconds, "0.00#"),
                Numbers.Format(Ripples(delay), "0.00"),
                Numbers.Format(Nearest(delay).Microseconds, "0.000"),
                Numbers.Format(Ripples(Nearest(delay)), "0"),
            ]),
            textColumns: 0);
    }

    double Ripples(Delay delay) => Math.Abs(delay.Seconds) * mode.OccupiedBandwidthHz;

    Delay Nearest(Delay delay) => ChannelResponse.NearestWholeRipples(delay, mode);
}
