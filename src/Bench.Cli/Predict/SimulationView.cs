using System.Text.Json.Nodes;
using Bench.Procedures;
using static Bench.Core.Numbers;

namespace Bench.Cli;

/// <summary>The article's per-carrier simulation of R, in each constellation, beside the model's rule.</summary>
internal sealed class SimulationView : IPredictionView
{
    static readonly double[] LevelsDb = [-20, -10, -6, -3];

    readonly double rawBer;
    readonly List<(EchoModel Model, EchoProfile Echoes, SimulatedR Result)> rows;

    /// <summary>Simulates the given echoes, or else one short echo at several levels.</summary>
    public SimulationView(ModelledReceiver receiver, EchoProfile? given, double? rawBer)
    {
        // Whole ripples, as in Table 1: otherwise the echo's phase would change the signal's power.
        var delay = ChannelResponse.NearestWholeRipples(BuiltInEchoes.Table1Delays[0], receiver.Model.Mode);
        EchoProfile[] profiles = given is not null ? [given]
            : [.. LevelsDb.Select(level => EchoProfile.Of(new Echo(new(Math.Round(delay.Microseconds, 4)), new(level))))];
        this.rawBer = rawBer ?? CarrierSimulation.ArticleRawBer;
        rows =
        [
            .. from constellation in Enum.GetValues<Constellation>()
            let model = receiver.In(receiver.Model.Mode with { Constellation = constellation, CodeRate = CodeRate.Rate2of3 })
            from echoes in profiles
            select (model, echoes, CarrierSimulation.Run(model, echoes, this.rawBer)),
        ];
    }

    public string Key => "r_simulation";

    public static double ParseRawBer(string text) => Quantities.ParseNumber(text) is >= 1e-6 and <= 0.3 and var ber
        ? ber
        : throw new InputException($"{PlainText.Quote(text)} is out of range.", "Give a BER from 1e-6 to 0.3, such as 2e-2.");

    public JsonNode ToJson() => new JsonArray([.. rows.Select(row => new JsonObject
    {
        ["mode"] = row.Model.Mode.ToString(),
        ["echoes"] = row.Echoes.Name,
        ["raw_ber"] = rawBer,
        ["flat_cn_db"] = row.Result.FlatCn.Value,
        ["cn_ref_db"] = row.Model.CnRef.Value,
        ["end_direct_db"] = row.Result.EndDirect?.Value,
        ["r"] = row.Result.R,
        ["r_per_p"] = row.Result.RPerP,
        ["model_r_per_p"] = row.Model.RPerP,
    })]);

    public void Show(Terminal terminal)
    {
        terminal.Headline($"The article's per-carrier simulation of R, at a raw BER of {Format(rawBer, "0.##e0")}");
        terminal.Line("Each carrier gets its |H|², and the BER is their mean: no Viterbi decoder, no intersymbol interference.");
        terminal.Line();
        terminal.Table(
            ["Mode", "Echoes", "Flat C/N dB", "C/N_REF dB", "END_direct dB", "Simulated R/P", "Model's R/P"],
            rows.Select(row => (string[])
            [
                row.Model.Mode.ToString(),
                PlainText.Clean(row.Echoes.Name),
                Format(row.Result.FlatCn.Value, "0.00"),
                Format(row.Model.CnRef.Value, "0.0"),
                row.Result.EndDirect is { } end ? Format(end.Value, "0.000") : "no reception",
                row.Result.RPerP is { } ratio ? Format(ratio, "0.0000") : "",
                Format(row.Model.RPerP, "0.0000"),
            ]),
            textColumns: 2);
        terminal.Line();
        terminal.Line("Flat C/N gives that BER with no echo. R = (1 − 1/END_direct) / (C/N_REF), and depends steeply on --raw-ber.");
        terminal.Line(
            "Predictions use the model's R/P: the article's 0.0093, which its measurements bear out, scaled by us to other modes.");
        foreach (var warning in rows.DistinctBy(row => row.Echoes).SelectMany(row => ModelWarnings.For(row.Echoes, row.Model.Mode)))
        {
            terminal.Warning(warning);
        }
    }
}
