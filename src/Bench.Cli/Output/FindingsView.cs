using Bench.Reports;

namespace Bench.Cli;

/// <summary>What a procedure concludes from its points, measured beside predicted.</summary>
internal static class FindingsView
{
    public static void Write(Terminal terminal, JobResults job)
    {
        if (job.Findings.OfType<EchoNoiseFinding>().ToList() is [_, ..] noise)
        {
            terminal.Table(
                ["Delay µs", "Points", "ENF/P", "Model", "M/P", "Model M/P"],
                noise.Select(finding => new[]
                {
                    Numbers.Format(finding.DelayUs, "0.00"),
                    Numbers.Format(job.Points.Count(point => point.Row.DelayUs == finding.DelayUs && point.Row.Enf is not null)),
                    Show.Power(finding.EnfAgainstPower.Slope) + (finding.EnfAgainstPower.IsStraight ? "" : " (bent)"),
                    Numbers.Format(finding.PredictedMPerP + finding.PredictedRPerP, "0.0000"),
                    finding.MPerP is { } m ? Show.Power(m) : "",
                    Numbers.Format(finding.PredictedMPerP, "0.0000"),
                }),
                textColumns: 0);
            if (noise.Select(finding => finding.RPerP).FirstOrDefault(value => value is { U95: > 0 }) is { } r)
            {
                terminal.Headline($"R/P = {Show.Power(r)}  (model: {Numbers.Format(job.Model.RPerP, "0.0000")})");
            }
        }

        foreach (var fit in job.Findings.OfType<ModelFit>())
        {
            terminal.Line();
            FitView.WriteParameters(terminal, fit);
            terminal.Line("To keep this model for 'predict --receiver': bench fit SESSION -o receiver.json");
            terminal.Line();
        }

        foreach (var line in job.Findings.SelectMany(Sentences))
        {
            terminal.Headline(line);
        }
    }

    static IEnumerable<string> Sentences(Finding finding)
    {
        switch (finding)
        {
            case EchoPairFinding pair:
                var predicted = Numbers.Format((pair.PredictedFirstAlone + pair.PredictedSecondAlone) / 2, "0.000");
                var slope = Numbers.Format(-pair.PredictedSecondAlone / pair.PredictedFirstAlone, "0.000");
                var shape = pair.SecondAgainstFirst.IsStraight ? "straight: their noise adds" : "bent: their noise does not add";
                var end = new Db(pair.EndDirectDb);
                yield return $"Total echo power at END_direct {end} = {Show.Power(pair.TotalEchoPower)}  (model: {predicted})";
                yield return $"Slope = {Show.Power(pair.SecondAgainstFirst.Slope)}  (model: {slope}). The line is {shape}.";
                break;
            case ToleranceFinding tolerance:
                if (tolerance.Tolerates0DbUpToUs is { } flat)
                {
                    yield return $"A 0 dB echo is received up to {new Delay(flat)}.";
                }

                if (tolerance.EqualiserLimitUs is { } limit)
                {
                    var (earliest, latest) = (new Delay(limit.Value - limit.U95), new Delay(limit.Value + limit.U95));
                    yield return $"The equaliser gives up between {earliest} and {latest}.";
                }

                break;
            case MultiEchoFinding multi:
                yield return $"The single ENFs sum to {Show.Power(multi.SumOfEnfs)}, against {Show.Power(multi.WholeEnf)} together: "
                    + (multi.AddsUp ? "they add up." : "they do not add up.");
                break;
        }
    }
}
