namespace Bench.Reports;

/// <summary>Chooses the figures that belong to the procedures run, and which sessions share each.</summary>
internal static class FigureSections
{
    const int MostJobsDrawn = 8;

    public static void AddTo(Page page, IReadOnlyList<Source> sources)
    {
        var points = sources.SelectMany(source => source.Points).ToList();
        var byCriterion = points.GroupBy(point => point.Criterion).ToList();

        // The curves of more sessions than there are colours are left to the sessions' own reports.
        var drawsCurves = sources.Count <= Pen.ColourCount;
        Add("C/N_REF", References);
        Add("Equivalent noise degradation", same => Ends(same, drawsCurves));
        Add("The noise of one echo", same => Jobs(same, ProcedureName.EchoNoise, EchoNoiseFigures.Section));
        Add("Pairs of echoes", same => Jobs(same, ProcedureName.EchoPair, EchoPairFigures.Section));
        Add("Echo tolerance", same => Jobs(same, ProcedureName.Tolerance, ToleranceFigure.Section));
        Add("Multiple echoes", same => Jobs(same, ProcedureName.MultiEcho, MultiEchoFigure.Section));

        // Results by different criteria never share a plot.
        void Add(string heading, Func<List<SourcePoint>, Html> section) => page.Add(heading, Html.Join(
            from same in byCriterion
            let body = section([.. same])
            where !body.IsEmpty
            select byCriterion.Count > 1 ? Html.Of($"<h3>By {same.Key.Description}</h3>{body}") : body));
    }

    static Html References(List<SourcePoint> points)
    {
        // The plot of an END has the no-echo curve in it already. Compared curves are drawn about their thresholds, and would coincide.
        var references = points.FindAll(Headline.IsCnRef);
        var shownWithEnds = points.Exists(Headline.IsEnd) ? points.DistinctBy(point => point.Source).Count() : 0;
        return references.Count > shownWithEnds
            ? Figure.Row([.. Sweeps(references), points[0].Source.IsCompared ? null : ThresholdFigure.Of(WorstOfEach(references))])
            : Html.Empty;
    }

    /// <summary>All the points in one plot, then the test with the worst result in full.</summary>
    static Html Ends(List<SourcePoint> all, bool drawsCurves)
    {
        var ends = all.Exists(Headline.IsEnd) ? all.FindAll(Headline.IsEnd) : all.FindAll(Headline.IsWholeProfile);
        List<Html> parts = [Figure.Row(Sweeps(ends))];
        if (drawsCurves && Headline.Worst(ends) is { } worst)
        {
            var points = WorstOfEach(ends.Where(point => (point.Paths, point.SignalText) == (worst.Paths, worst.SignalText)));
            var (first, stamp) = (points[0], Source.Stamp(points.Select(point => point.Source)));
            if (ends.Count > points.Count)
            {
                var signal = ends.TrueForAll(point => point.SignalText == first.SignalText) ? "" : $", {first.SignalText}";
                var which = points.Select(point => point.Source.Legend($"point {Numbers.Format(point.Row.Point)}"));
                parts.Add(Html.Of($"<h3>In detail: {Show.Echoes(first.Echoes)}{signal} ({string.Join(", ", which)})</h3>"));
            }

            parts.Add(Figure.Row(
                ThresholdFigure.Of(points),
                BucketFigure.Of(points),
                first.HasEchoes ? ChannelFigures.Profile(first.Echoes, first.Model, stamp) : null,
                first.HasEchoes ? ChannelFigures.Response(first.Echoes, first.Model.Mode, stamp) : null));
            if (first.HasEchoes)
            {
                var table = EchoTable.Of(first.Model, first.Echoes);
                parts.Add(Html.Of($"<div class=\"screen\"><h4>The echoes, and the model's noise for each</h4>{table}</div>"));
            }
        }

        return Html.Join(parts);
    }

    static IEnumerable<Figure?> Sweeps(List<SourcePoint> points) =>
        points.GroupBy(point => PanelOf(point.Source)).Select(panel => SweepFigure.Of([.. panel]));

    /// <summary>Sessions share a plot only while each has a colour of its own.</summary>
    static int PanelOf(Source source) => source.Index / Pen.ColourCount;

    static List<SourcePoint> WorstOfEach(IEnumerable<SourcePoint> points) =>
        [.. points.GroupBy(point => point.Source).Select(session => Headline.Worst(session)!)];

    /// <summary>Lays each session's first job of a kind over the others' first, its second over their second, and so on.</summary>
    static Html Jobs(List<SourcePoint> points, string procedure, Func<IReadOnlyList<SourceJob>, Html> section)
    {
        var all = points.Where(point => ReferenceEquals(point.Result, point.Job.Points[0]))
            .Select(point => new SourceJob(point.Source, point.Job)).ToList();
        var groups = (
            from kind in all.Where(job => job.Results.Job.Procedure == procedure).GroupBy(job => (job.Source, Kind: Kind(job.Results)))
            from job in kind.Index()
            group job.Item by (kind.Key.Kind, job.Index)).ToList();
        var severalSignals = all.DistinctBy(job => job.Results.Job.Signal).Skip(1).Any();
        var parts = groups.Take(MostJobsDrawn).Select(jobs => Html.Join(
            severalSignals ? Html.Of($"<h3>{Show.Signal(jobs.First().Results.Job.Signal)}</h3>") : Html.Empty,
            Html.Join(jobs.GroupBy(job => PanelOf(job.Source)).Select(panel => section([.. panel]))))).ToList();
        if (groups.Count > MostJobsDrawn)
        {
            parts.Add(Html.Of($"<p class=\"aside\">Only the first {MostJobsDrawn} of these {groups.Count} jobs are drawn.</p>"));
        }

        return Html.Join(parts);
    }

    static string Kind(JobResults job) => job.Job.Signal + job.Job.Procedure switch
    {
        ProcedureName.EchoPair => string.Join(' ', job.Findings.OfType<EchoPairFinding>().Select(
            pair => $"{Show.Delay(pair.FirstDelayUs)} {Show.Delay(pair.SecondDelayUs)} {Show.Decibels(pair.EndDirectDb)}")),
        ProcedureName.MultiEcho => (job.Job.Echoes ?? BuiltInEchoes.Table2).Name,
        _ => "",
    };
}
