namespace Bench.Reports;

/// <summary>The article's Figs. 6 and 8. Its two axes, for the powers and for their noise, are two plots here.</summary>
internal static class EchoPairFigures
{
    public static Html Section(IReadOnlyList<SourceJob> jobs)
    {
        var lines = jobs.SelectMany(job => job.Results.Findings.OfType<EchoPairFinding>().Select(finding => (job, finding))).ToList();
        if (lines is not [var (firstJob, first), ..])
        {
            return Html.Empty;
        }

        var stamp = Source.Stamp(lines.Select(line => line.job.Source));
        var criterion = firstJob.Criterion;
        var across = $"Power of the {Show.Delay(first.FirstDelayUs)} echo (direct path = 1)";
        var upwards = $"Power of the {Show.Delay(first.SecondDelayUs)} echo";
        var powers = new Chart(new(across) { From = 0 }, new(upwards) { From = 0 }) { Stamp = stamp, Criterion = criterion };
        var noise = new Chart(new(across) { From = 0 }, new("ENF (direct path = 1)") { From = 0 })
        {
            Stamp = stamp,
            Criterion = criterion,
        };
        foreach (var ((source, results), finding) in lines)
        {
            powers.Line(source.Legend("Model"), source.ModelPen,
                [new(0, finding.PredictedSecondAlone), new(finding.PredictedFirstAlone, 0)], 1.1);
            powers.Points(source.Legend(), source.Pen(), finding.Pairs.Select(
                pair => new Mark(pair.First.Value, pair.Second.Value, pair.First.U95, pair.Second.U95)));
            DrawNoise(noise, source, results.Model, finding);
        }

        var inside = Math.Max(first.FirstDelayUs, first.SecondDelayUs) <= firstJob.Results.Model.Mode.GuardTime.Microseconds;
        var (number, end) = (inside ? "Fig. 6" : "Fig. 8", Show.Setting(first.EndDirectDb, "dB"));
        return Figure.Row(
            Figure.Of(
                $"Two echoes at an END_direct of {end} (Poole's {number})",
                powers,
                $"Each point is a pair of powers that just reaches {Show.Symbol(criterion)}.",
                "If the two echoes' noise adds, the points lie on a straight line.",
                Figure.Bars),
            Figure.Of(
                $"The noise of those pairs (Poole's {number})",
                noise,
                $"The line is the ENF that gives an END_direct of {end}. The points are the model's M + R for the measured powers.",
                "They lie on the line if the model fits this receiver."));
    }

    static void DrawNoise(Chart chart, Source source, EchoModel model, EchoPairFinding finding)
    {
        var held = model.A0 * (1 - new Db(-finding.EndDirectDb).ToRatio());
        var perFirst = model.NoiseOf(new Echo(new(finding.FirstDelayUs), default)).Enf;
        var perSecond = model.NoiseOf(new Echo(new(finding.SecondDelayUs), default)).Enf;
        var widest = finding.Pairs.Select(pair => pair.First.Value).DefaultIfEmpty().Max();
        chart.Line(source.Legend("ENF held"), source.ModelPen, [new(0, held), new(widest, held)], 1.1);
        chart.Points(source.Legend("M + R of the pair"), source.Pen(), finding.Pairs.Select(pair => new Mark(
            pair.First.Value,
            (perFirst * pair.First.Value) + (perSecond * pair.Second.Value),
            0,
            double.Hypot(perFirst * pair.First.U95, perSecond * pair.Second.U95))));
    }
}
