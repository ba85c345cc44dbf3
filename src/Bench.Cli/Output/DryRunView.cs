using System.Text.Json.Nodes;
using Bench.Procedures;
using Bench.Reports;
using Bench.Sessions;

namespace Bench.Cli;

/// <summary>The points of a plan and their estimated rack time, with nothing sent.</summary>
internal static class DryRunView
{
    public static void Write(Terminal terminal, Plan plan, IReadOnlyList<EstimatedPoint> points, SearchMethod method, bool json)
    {
        var total = points.Sum(point => point.Seconds);
        if (json)
        {
            var table = new OutputTable(
                ["point", "procedure", "mode", "frequency_mhz", "level_dbm", "echoes", "rack_time_s", "criterion"],
                points.Select(point => new object?[]
                {
                    (long)point.Number, point.Job.Procedure, point.Job.Signal.Mode.ToString(), point.Job.Signal.FrequencyMHz,
                    point.Job.Signal.Level.Value, Describe(point.Point), Math.Round(point.Seconds, 1),
                    point.Criterion.ToString(),
                }));
            JsonObject summary = new() { ["plan"] = plan.Name, ["points"] = points.Count, ["rack_time_s"] = Math.Round(total, 1) };
            terminal.Json("points", table, summary);
            return;
        }

        terminal.Table(
            ["Signal", "Criterion", "Point", "Procedure", "Echoes", "Time"],
            points.Select(point => new[]
            {
                point.Job.Signal.ToString(), point.Criterion.ToString(), Numbers.Format(point.Number),
                point.Job.Procedure, Describe(point.Point), Show.Duration(point.Seconds),
            }),
            textColumns: 5);
        terminal.Line();
        var search = method.Keyword();
        terminal.Headline($"{Show.Count(points.Count, "point")}, about {Show.Duration(total)} of rack time with the {search} search.");
        var byPicture = points.All(point => point.Criterion.CountsFailures);
        var receiver = byPicture ? "whose failures fall by 5 decades per dB" : "that counts errors";
        terminal.Line($"That is for a receiver {receiver}, with half a second for each lock. Nothing was sent.");
        if (plan.LimitsNote is { } limitsNote)
        {
            terminal.Line(PlainText.Clean(limitsNote));
        }
    }

    static string Describe(PlannedPoint point) => point.Knob == Knob.Attenuation
        ? point.Echoes.Name
        : $"level at {string.Join(" and ", point.Echoes.Echoes.Select(echo => echo.Delay))}, "
            + (point.BackOff is { } back ? $"noise down {back}" : "noise off");
}
