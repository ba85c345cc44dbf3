using System.Text.Json.Nodes;
using static Bench.Core.Numbers;

namespace Bench.Cli;

/// <summary>One profile in several modes, with what each carries, so that a planner sees which guard interval it needs.</summary>
internal sealed class ModesView(ModelledReceiver receiver, EchoProfile echoes, IReadOnlyList<DvbtMode> modes) : IPredictionView
{
    readonly ModeComparison comparison = new(receiver, echoes, modes);

    public string Key => "modes";

    /// <summary>Reads a list of modes. The words <c>guards</c> and <c>all</c> keep the other parts of <paramref name="own"/>.</summary>
    public static IReadOnlyList<DvbtMode> ParseModes(string text, DvbtMode own) =>
    [
        .. text.Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries).DefaultIfEmpty("").SelectMany(name => Named(name, own)),
    ];

    public JsonNode ToJson() => new JsonArray([.. comparison.Models.Select(model => new JsonObject
    {
        ["mode"] = model.Mode.ToString(),
        ["guard_us"] = model.Mode.GuardTime.Microseconds,
        ["bit_rate_mbps"] = ModeComparison.MegabitsPerSecond(model.Mode),
        ["cn_ref_db"] = model.CnRef.Value,
        ["m"] = model.NoiseOf(echoes).M,
        ["r"] = model.NoiseOf(echoes).R,
        ["enf"] = model.NoiseOf(echoes).Enf,
        ["end_direct_db"] = model.EndDirect(echoes)?.Value,
        ["end_total_db"] = model.EndTotal(echoes)?.Value,
        ["status"] = ProfileView.StatusOf(model.EndTotal(echoes)),
    })]);

    public void Show(Terminal terminal)
    {
        terminal.Headline($"Prediction for {PlainText.Clean(echoes.Name)}, by mode");
        terminal.Line(receiver.CnRefIsGiven
            ? $"C/N_REF {receiver.Model.CnRef} in {receiver.Model.Mode} and the same margin in the others, {receiver.Rules()}"
            : $"Each mode's default C/N_REF, {receiver.Rules()}");
        if (receiver.EqualiserLimitIsGiven)
        {
            terminal.Line(
                $"Equaliser limit {receiver.Model.EqualiserLimit} in {receiver.Model.Mode}, and in proportion to Tu in the others");
        }

        terminal.Line();
        terminal.Table(
            ["Mode", "Guard µs", "Mbit/s", "C/N_REF dB", "Echoes with ISI", "END_direct dB", "END_total dB"],
            comparison.Models.Select(model => (string[])
            [
                model.Mode.ToString(),
                ReceiverText.Microseconds(model.Mode.GuardTime),
                Format(ModeComparison.MegabitsPerSecond(model.Mode), "0.00"),
                Format(model.CnRef.Value, "0.0"),
                $"{Format(echoes.Echoes.Count(echo => model.NoiseOf(echo).M > 0))} of {Format(echoes.Echoes.Count)}",
                model.EndDirect(echoes) is { } direct ? Format(direct.Value, "0.00") : "",
                model.EndTotal(echoes) is { } total ? Format(total.Value, "0.00") : "no reception",
            ]));
        terminal.Line();
        terminal.Headline(Advice());
        comparison.Warnings.ToList().ForEach(terminal.Warning);
    }

    static IEnumerable<DvbtMode> Named(string name, DvbtMode own) => name.ToLowerInvariant() switch
    {
        "guards" => DvbtMode.All.Where(mode => mode with { Fft = own.Fft, Guard = own.Guard } == own)
            .OrderBy(mode => mode.Fft).ThenBy(mode => mode.GuardTime.Microseconds),
        "all" => DvbtMode.All.Where(mode => mode.Width == own.Width),
        "uk" or [>= '0' and <= '9', ..] or ['d', 'v', 'b', ..] or "t2" => [DvbtMode.Parse(PlainText.Clean(name))],
        _ => throw new InputException(
            $"{PlainText.Quote(name)} is not a DVB-T mode.", "Write guards, all, or modes such as uk,8k-64qam-2/3-1/8."),
    };

    string Advice()
    {
        var which = echoes.Echoes.Any(echo => echo.Delay.Microseconds < 0) ? "every echo after the direct path" : "every echo";
        return comparison.FastestWithoutIsi() is { } best
            ? $"The fastest of these that is received with {which} inside its guard is {best}."
            : $"None of these is received with {which} inside its guard.";
    }
}
