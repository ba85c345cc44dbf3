using System.Text.Json.Nodes;
using Bench.Sessions;

namespace Bench.Cli;

/// <summary>The <c>summary</c> of <c>--json</c>. Its keys are promised to scripts, so each is spelt out here.</summary>
internal static class SummaryJson
{
    public static void Fill(JsonObject summary, SessionSummary session)
    {
        var results = session.Results;
        summary["state"] = session.State.Keyword();
        summary["simulated"] = session.Simulated;
        summary["plan"] = session.Plan.Name;
        summary["device"] = session.Plan.Device;
        summary["criterion"] = results.Rows.Select(row => row.Criterion).Distinct().ToList() is [var only] ? only : null;
        summary["verdict"] = RunStatuses.VerdictOf(session.State, results.Rows)?.Keyword();
        summary["rack_time_s"] = OutputTable.Figure(results.RackTimeS);
        summary["burstiness"] = OutputTable.Figure(results.Burstiness);
        Add(summary, "drift", results.DriftDb, "_db");

        // A plan can repeat a procedure. The first of each gives the headline keys, and "findings" has them all.
        var findings = results.Jobs.SelectMany(job => job.Findings.Select(finding => (job.Points[0].Row, Finding: finding))).ToList();
        var all = findings.ConvertAll(entry => entry.Finding);
        Add(summary, "r_per_p", all.OfType<EchoNoiseFinding>().Select(finding => finding.RPerP).FirstOrDefault(r => r is { U95: > 0 }));
        Add(summary, "total_echo_power", all.OfType<EchoPairFinding>().FirstOrDefault()?.TotalEchoPower);
        summary["findings"] = new JsonArray([.. findings.Select(entry => Of(entry.Row, entry.Finding))]);
        summary["budgets"] = BudgetJson.Of(results);
        summary["warnings"] = new JsonArray([.. results.Warnings]);
        summary["recovered_faults"] = new JsonArray([.. results.RecoveredFaults]);
        summary["errors"] = new JsonArray([.. results.Errors]);
    }

    static JsonObject Of(ResultRow row, Finding finding)
    {
        var json = new JsonObject { ["job"] = row.Job, ["procedure"] = row.Procedure, ["criterion"] = row.Criterion };
        switch (finding)
        {
            case EchoNoiseFinding noise:
                json["delay_us"] = OutputTable.Figure(noise.DelayUs);
                Add(json, noise.EnfAgainstPower);
                Add(json, "r_per_p", noise.RPerP);
                Add(json, "m_per_p", noise.MPerP);
                json["predicted_r_per_p"] = OutputTable.Figure(noise.PredictedRPerP);
                json["predicted_m_per_p"] = OutputTable.Figure(noise.PredictedMPerP);
                break;
            case EchoPairFinding pair:
                json["first_delay_us"] = OutputTable.Figure(pair.FirstDelayUs);
                json["second_delay_us"] = OutputTable.Figure(pair.SecondDelayUs);
                json["end_direct_db"] = OutputTable.Figure(pair.EndDirectDb);
                Add(json, pair.SecondAgainstFirst);
                Add(json, "total_echo_power", pair.TotalEchoPower);
                json["predicted_first_alone"] = OutputTable.Figure(pair.PredictedFirstAlone);
                json["predicted_second_alone"] = OutputTable.Figure(pair.PredictedSecondAlone);
                break;
            case ToleranceFinding tolerance:
                json["tolerates_0db_up_to_us"] = OutputTable.Figure(tolerance.Tolerates0DbUpToUs);
                Add(json, "equaliser_limit", tolerance.EqualiserLimitUs, "_us");
                break;
            case ModelFit fit:
                json["model"] = ModelFile.ToJson(fit.Receiver);
                break;
            case MultiEchoFinding multi:
                Add(json, "sum_of_enfs", multi.SumOfEnfs);
                Add(json, "whole_enf", multi.WholeEnf);
                Add(json, "difference", multi.Difference);
                json["adds_up"] = multi.AddsUp;
                json["predicted_enf"] = OutputTable.Figure(multi.PredictedEnf);
                break;
        }

        return json;
    }

    static void Add(JsonObject json, LineFit line)
    {
        Add(json, "slope", line.Slope);
        Add(json, "intercept", line.Intercept);
        json["straight"] = line.IsStraight;
    }

    static void Add(JsonObject json, string name, Estimate? estimate, string unit = "")
    {
        json[name + unit] = OutputTable.Figure(estimate?.Value);
        json[$"{name}_u95{unit}"] = OutputTable.Figure(estimate?.U95);
    }
}
