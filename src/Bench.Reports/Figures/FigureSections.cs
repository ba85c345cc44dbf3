namespace Bench.Reports;

/// <summary>Chooses the figures that belong to the procedures run, and which sessions share each.</summary>
internal static class FigureSections
{
    const int MostProfiles = 3;
    const int MostJobsDrawn = 8;

    public static void AddTo(Page page, IReadOnlyList<Source> sources)
    {
        var points = sources.SelectMany(source => source.Points).ToList();
        var ends = points.FindAll(Headline.IsEnd);
        var references = points.FindAll(Headline.IsCnRef);

        // The plot of an END has the no-echo curve in it already.
        if (references.Count > (ends.Count == 0 ? 0 : sources.Count))
        {
            page.Add("C/N_REF", Figure.Row(SweepFigure.Of(references), BerFigure.Of(WorstOfEach(references))));
        }

        page.Add("Equivalent noise degradation", Ends(ends.Count > 0 ? ends : points.FindAll(Headline.IsWholeProfile)));
        page.Add("The noise of one echo", Jobs(sources, ProcedureName.EchoNoise, EchoNoiseFigures.Section));
        page.Add("Pairs of echoes", Jobs(sources, ProcedureName.EchoPair, EchoPairFigures.Section));
        page.Add("Echo tolerance", Jobs(sources, ProcedureName.Tolerance, ToleranceFigure.Section));
        page.Add("Multiple echoes", Jobs(sources, ProcedureName.MultiEcho, MultiEchoFigure.Section));
    }

    /// <summary>All the points in one plot, then each session's worst in full.</summary>
    static Html Ends(List<SourcePoint> ends)
    {
        List<Html> parts = [Figure.Row(SweepFigure.Of(ends))];
        var channels = WorstOfEach(ends).Select(Channel).Distinct().Take(MostProfiles);
        foreach (var points in channels.Select(channel => WorstOfEach(ends.Where(point => Channel(point) == channel))))
        {
            var (first, stamp) = (points[0], Source.Stamp(points.Select(point => point.Source)));
            if (ends.Count > points.Count)
            {
                var which = points.Select(point => point.Source.Legend($"point {Numbers.Format(point.Row.Point)}"));
                parts.Add(Html.Of($"<h3>In detail: {first.Row.Echoes} ({string.Join(", ", which)})</h3>"));
            }

            parts.Add(Figure.Row(
                BerFigure.Of(points),
                BucketFigure.Of(points),
                first.HasEchoes ? ChannelFigures.Profile(first.Echoes, first.Model, stamp) : null,
                first.HasEchoes ? ChannelFigures.Response(first.Echoes, first.Model.Mode, stamp) : null));
            if (first.HasEchoes)
            {
                parts.Add(Html.Of($"<h4>The echoes, and the model's noise for each</h4>{EchoTable.Of(first.Model, first.Echoes)}"));
            }
        }

        return Html.Join(parts);
    }

    static string Channel(SourcePoint point) =>
        $"{point.Row.Mode} {(point.HasEchoes ? string.Join(' ', point.Echoes.Echoes) : point.Row.Echoes)}";

    static List<SourcePoint> WorstOfEach(IEnumerable<SourcePoint> points) =>
        [.. points.GroupBy(point => point.Source).Select(session => Headline.Worst(session)!)];

    /// <summary>Lays each session's first job of a kind over the others' first, its second over their second, and so on.</summary>
    static Html Jobs(IReadOnlyList<Source> sources, string procedure, Func<IReadOnlyList<SourceJob>, Html> section)
    {
        var groups = (
            from source in sources
            from kind in source.Session.Results.Jobs.Where(job => job.Job.Procedure == procedure).GroupBy(Kind)
            from job in kind.Index()
            group new SourceJob(source, job.Item) by (kind.Key, job.Index)).ToList();
        var severalSignals = sources.SelectMany(source => source.Session.Results.Jobs).DistinctBy(job => job.Job.Signal).Skip(1).Any();
        var parts = groups.Take(MostJobsDrawn).Select(jobs => Html.Join(
            severalSignals ? Html.Of($"<h3>{Signals(jobs)}</h3>") : Html.Empty,
            section([.. jobs]))).ToList();
        if (groups.Count > MostJobsDrawn)
        {
            parts.Add(Html.Of($"<p class=\"aside\">Only the first {MostJobsDrawn} of these {groups.Count} jobs are drawn.</p>"));
        }

        return Html.Join(parts);
    }

    static string Signals(IEnumerable<SourceJob> jobs) =>
        string.Join("; ", jobs.Select(job => job.Source.Legend(job.Results.Job.Signal.ToString())));

    static string Kind(JobResults job) => job.Job.Signal.Mode + job.Job.Procedure switch
    {
        ProcedureName.EchoPair => string.Join(' ', job.Findings.OfType<EchoPairFinding>().Select(
            pair => $"{Show.Delay(pair.FirstDelayUs)} {Show.Delay(pair.SecondDelayUs)} {Show.Decibels(pair.EndDirectDb)}")),
        ProcedureName.MultiEcho => (job.Job.Echoes ?? BuiltInEchoes.Table2).Name,
        _ => "",
    };
}
