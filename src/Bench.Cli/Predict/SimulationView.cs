using System.Text.Json.Nodes;
using static Bench.Core.Numbers;

namespace Bench.Cli;

/// <summary>The article's per-carrier simulation of R, in each constellation, beside the model's rule.</summary>
internal sealed class SimulationView(RSimulation simulation) : IPredictionView
{
    public string Key => "r_simulation";

    public static double ParseRawBer(string text) => Quantities.ParseNumber(text) is >= 1e-6 and <= 0.3 and var ber
        ? ber
        : throw new InputException($"{PlainText.Quote(text)} is out of range.", "Give a BER from 1e-6 to 0.3, such as 2e-2.");

    public JsonNode ToJson() => new JsonArray([.. simulation.Rows.Select(row => new JsonObject
    {
        ["mode"] = row.Model.Mode.ToString(),
        ["echoes"] = row.Echoes.Name,
        ["raw_ber"] = simulation.RawBer,
        ["flat_cn_db"] = row.FlatCn.Value,
        ["cn_ref_db"] = row.Model.CnRef.Value,
        ["end_direct_db"] = row.EndDirect?.Value,
        ["r"] = row.R,
        ["r_per_p"] = row.RPerP,
        ["model_r_per_p"] = row.Model.RPerP,
    })]);

    public void Show(Terminal terminal)
    {
        terminal.Headline($"The article's per-carrier simulation of R, at a raw BER of {Format(simulation.RawBer, "0.##e0")}");
        terminal.Line("Each carrier gets its |H|², and the BER is their mean: no Viterbi decoder, no intersymbol interference.");
        terminal.Line();
        terminal.Table(
            ["Mode", "Echoes", "Flat C/N dB", "C/N_REF dB", "END_direct dB", "Simulated R/P", "Model's R/P"],
            simulation.Rows.Select(row => (string[])
            [
                row.Model.Mode.ToString(),
                PlainText.Clean(row.Echoes.Name),
                Format(row.FlatCn.Value, "0.00"),
                Format(row.Model.CnRef.Value, "0.0"),
                row.EndDirect is { } end ? Format(end.Value, "0.000") : "no reception",
                row.RPerP is { } ratio ? Format(ratio, "0.0000") : "",
                Format(row.Model.RPerP, "0.0000"),
            ]),
            textColumns: 2);
        terminal.Line();
        terminal.Line("Flat C/N gives that BER with no echo. R = (1 − 1/END_direct) / (C/N_REF), and depends steeply on --raw-ber.");
        terminal.Line(
            "Predictions use the model's R/P: the article's 0.0093, which its measurements bear out, scaled by us to other modes.");
        foreach (var warning in simulation.Warnings)
        {
            terminal.Warning(warning);
        }
    }
}
