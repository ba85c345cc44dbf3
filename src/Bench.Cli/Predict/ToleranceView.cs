using System.Text.Json.Nodes;

namespace Bench.Cli;

/// <summary>The article's Fig. 1: the largest single echo that can be received with no added noise.</summary>
internal sealed class ToleranceView(ModelledReceiver receiver, IReadOnlyList<Delay> delays) : IPredictionView
{
    const int BarWidth = 25;

    public string Key => "tolerance";

    public JsonNode ToJson() => new JsonArray([.. delays.Select(JsonOf)]);

    public void Show(Terminal terminal)
    {
        terminal.Headline("Predicted largest echo that can be received with no added noise");
        terminal.Line(receiver.Description());
        terminal.Line();

        // No echo is worse than one that is all noise, so the scale begins a little below that.
        var floorDb = Math.Min(-5, 5 * Math.Floor((Db.FromRatio(receiver.Model.A0).Value - 1) / 5));
        var scale = $"{Numbers.Format(floorDb)} dB".PadRight(BarWidth - "0 dB".Length) + "0 dB";
        terminal.Table(["Echo", "Delay µs", "Largest echo dB", scale], delays.Select(delay => (string[])
        [
            receiver.PlaceOf(delay),
            Numbers.Format(delay.Microseconds, "0.00#"),
            Reports.Show.Decibels(LargestDb(delay), U95Db(delay) is > 0 and var u95 ? u95 : null),
            Bar(1 - (LargestDb(delay) / floorDb)),
        ]));
        if (delays.Any(delay => delay.Microseconds < 0))
        {
            terminal.Warning("The article did not test pre-echoes.");
        }

        var largest = EchoProfile.Of([.. delays.Select(delay => new Echo(delay, new(Math.Round(LargestDb(delay), 1))))]);
        receiver.Fitted?.WarningsFor(largest).ToList().ForEach(terminal.Warning);
    }

    double LargestDb(Delay delay) => receiver.Model.LargestEcho(delay).Value;

    JsonObject JsonOf(Delay delay)
    {
        var json = new JsonObject { ["delay_us"] = delay.Microseconds, ["echo_level_db"] = LargestDb(delay) };
        if (U95Db(delay) is { } u95)
        {
            json["echo_level_u95_db"] = u95;
        }

        return json;
    }

    double? U95Db(Delay delay) => receiver.Fitted?.LargestEchoU95(delay).Value;

    static string Bar(double fraction) => new string('█', (int)Math.Round(Math.Clamp(fraction, 0, 1) * BarWidth)).PadRight(BarWidth, '·');
}
