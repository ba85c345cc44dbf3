using System.Text.Json.Nodes;
using Bench.Reports;
using static Bench.Core.Numbers;

namespace Bench.Cli;

/// <summary>A table like the article's Table 2, and then ENF and both ENDs.</summary>
internal sealed record ProfileView(ModelledReceiver Receiver, EchoProfile Echoes)
{
    EchoModel Model => Receiver.Model;

    EchoNoise Total => Model.NoiseOf(Echoes);

    double? EnfDbc => Total.Enf > 0 ? Db.FromRatio(Total.Enf).Value : null;

    IEnumerable<string> Warnings => Receiver.WarningsFor(Echoes);

    public static string StatusOf(Db? end) => (end is null ? PointStatus.NoReception : PointStatus.Ok).Keyword();

    public JsonObject ToJson()
    {
        var json = ModelJson();
        if (Receiver.Fitted is { } fitted)
        {
            var prediction = fitted.Predict(Echoes);
            json["end_u95_db"] = prediction.U95Db;
            json["end_total_low_db"] = prediction.LeastEndTotal?.Value;
            json["end_total_high_db"] = prediction.MostEndTotal?.Value;
            json["criterion"] = fitted.Criterion.ToString();
            json["device"] = fitted.Device;
            json["simulated"] = fitted.Simulated;
        }

        return json;
    }

    JsonObject ModelJson() => new()
    {
        ["echoes"] = new JsonArray([.. Echoes.Echoes.Select(echo => new JsonObject
        {
            ["delay_us"] = echo.Delay.Microseconds,
            ["level_db"] = echo.Level.Value,
            ["phase_deg"] = echo.PhaseDegrees,
            ["m"] = Model.NoiseOf(echo).M,
            ["r"] = Model.NoiseOf(echo).R,
        })]),
        ["m"] = Total.M,
        ["r"] = Total.R,
        ["enf"] = Total.Enf,
        ["enf_dbc"] = EnfDbc,
        ["end_direct_db"] = Model.EndDirect(Echoes)?.Value,
        ["end_total_db"] = Model.EndTotal(Echoes)?.Value,
        ["status"] = StatusOf(Model.EndTotal(Echoes)),
        ["mode"] = Model.Mode.ToString(),
        ["cn_ref_db"] = Model.CnRef.Value,
        ["warnings"] = new JsonArray([.. Warnings.Select(warning => JsonValue.Create(warning))]),
    };

    public void Show(Terminal terminal)
    {
        terminal.Headline($"Prediction for {PlainText.Clean(Echoes.Name)}");
        terminal.Line(Receiver.Description());
        terminal.Line();
        if (Echoes.Echoes.Count > 0)
        {
            ShowTable(terminal);
            terminal.Line();
        }

        var share = $"{Percent(Total.Enf / Model.A0)} of the noise that the receiver can take";
        terminal.Line(EnfDbc is { } dbc
            ? $"ENF         {Format(dbc, "0.00"),6} dBc  M + R = {Power(Total.Enf)}, {share}"
            : "ENF           none");
        var prediction = Receiver.Fitted?.Predict(Echoes);
        var u95 = prediction?.U95Db is { } known ? $" ± {Format(known, "0.00")}" : "";
        if (Model.EndDirect(Echoes) is { } direct && Model.EndTotal(Echoes) is { } total)
        {
            terminal.Line($"END_direct  {Format(direct.Value, "0.00"),6}{u95} dB   referred to the direct path");
            terminal.Headline($"END_total   {Format(total.Value, "0.00"),6}{u95} dB   referred to the power of all paths");
        }
        else
        {
            terminal.Headline("No reception: the echoes alone are too much noise, so there is no END.");
        }

        if (prediction is not null)
        {
            terminal.Line(FitText.Interval(prediction));
        }

        Warnings.ToList().ForEach(terminal.Warning);
    }

    void ShowTable(Terminal terminal)
    {
        terminal.Table(
            Shown(["Echo", "Delay µs", "Level dB", "Phase °", "M (ISI)", "R (ripple)", "Share of ENF"]),
            Echoes.Echoes.Select(RowOf).Append(Row("Total", "", Db.FromRatio(Echoes.TotalPower), "", Total)));
    }

    string[] RowOf(Echo echo) => Row(
        Receiver.PlaceOf(echo.Delay),
        Format(echo.Delay.Microseconds, "0.00#"),
        echo.Level,
        Format(echo.PhaseDegrees, "0"),
        Model.NoiseOf(echo));

    string[] Row(string label, string delay, Db level, string phase, EchoNoise noise) =>
        Shown([label, delay, Format(level.Value, "0.00"), phase, Power(noise.M), Power(noise.R), Percent(noise.Enf / Total.Enf)]);

    string[] Shown(string[] cells) => Echoes.Echoes.Any(echo => echo.PhaseDegrees != 0) ? cells : [.. cells[..3], .. cells[4..]];

    static string Power(double value) => Format(value, value == 0 ? "0" : value < 1e-6 ? "0.0e0" : "0.000000");

    static string Percent(double fraction) => $"{Format(100 * fraction, "0")} %";
}
