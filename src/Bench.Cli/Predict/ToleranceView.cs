using System.Text.Json.Nodes;
using Bench.Procedures;

namespace Bench.Cli;

/// <summary>The article's Fig. 1: the largest single echo that can be received with no added noise.</summary>
/// <param name="receiver">The receiver.</param>
/// <param name="chosen">The delays; by default those that <c>bench run tolerance</c> measures.</param>
internal sealed class ToleranceView(ModelledReceiver receiver, IReadOnlyList<Delay>? chosen) : IPredictionView
{
    readonly IReadOnlyList<Delay> delays = chosen ??
        [.. new ToleranceProcedure().Plan(new("tolerance", Signal.Default with { Mode = receiver.Model.Mode })).Select(DelayOf)];

    public string Key => "tolerance";

    public JsonNode ToJson() => new JsonArray([.. delays.Select(delay => new JsonObject
    {
        ["delay_us"] = delay.Microseconds,
        ["echo_level_db"] = receiver.Model.LargestEcho(delay).Value,
    })]);

    public void Show(Terminal terminal)
    {
        terminal.Headline("Predicted largest echo that can be received with no added noise");
        terminal.Line(receiver.Description);
        terminal.Line();
        terminal.Table(["Echo", "Delay µs", "Largest echo dB"], delays.Select(delay => (string[])
        [
            receiver.PlaceOf(delay),
            Numbers.Format(delay.Microseconds, "0.00#"),
            Numbers.Format(receiver.Model.LargestEcho(delay).Value, "0.00"),
        ]));
        if (delays.Any(delay => delay.Microseconds < 0))
        {
            terminal.Warning("The article did not test pre-echoes.");
        }
    }

    static Delay DelayOf(PlannedPoint point) => point.Echoes.Echoes[0].Delay;
}
