namespace Bench.Reports;

/// <summary>The report: one HTML file that needs no network and runs no script.</summary>
public static class HtmlReport
{
    /// <summary>The report of a run that a program of your own has finished.</summary>
    /// <param name="plan">What was to be measured.</param>
    /// <param name="settings">How it was measured.</param>
    /// <param name="rack">The instruments that it was measured with.</param>
    /// <param name="started">When the run began.</param>
    /// <param name="results">What the runner returned.</param>
    /// <returns>The text of the file, to be saved as UTF-8.</returns>
    public static string Render(Plan plan, MethodSettings settings, IRack rack, DateTimeOffset started, RunResults results)
    {
        List<InstrumentInfo> instruments = [.. rack.Instruments.Select(instrument => instrument.Info)];
        var version = typeof(HtmlReport).Assembly.GetName().Version!.ToString(3);
        var flat = FlatKeys.Of(settings).ToDictionary(setting => setting.Key, setting => setting.Value ?? "");
        var simulated = instruments.Exists(instrument => instrument.Simulated);
        return Render([new("", started, version, SessionState.Complete, simulated, plan, instruments, flat, results)]);
    }

    /// <summary>The report of one session, or a comparison of several.</summary>
    internal static string Render(IReadOnlyList<SessionSummary> sessions, TimeProvider? clock = null)
    {
        ArgumentOutOfRangeException.ThrowIfZero(sessions.Count);
        var sources = Source.All(sessions);
        var now = (clock ?? TimeProvider.System).GetLocalNow();
        var (title, subtitle) = sources is [var only]
            ? (only.Device ?? "Unnamed receiver", Provenance.Summary(only.Session))
            : ($"{Show.Count(sources.Count, "session")} compared", string.Join(" · ", sources.Select(source => source.Legend())));
        var page = new Page(title, subtitle)
        {
            Stamp = Source.Stamp(sources),
            Reloads = sessions.Any(session => session.State == SessionState.Running),
            Opening = Html.Join(
                Html.Join(sources.Select(source => Progress.Banner(source, now))),
                sources.Count == 1 ? MainResult.Of(sources[0]) : Comparison.Of(sources)),
        };

        FigureSections.AddTo(page, sources);
        page.Add(Findings.Heading, sources.Count == 1 ? Html.Empty : EachOf(sources, Findings.Of));
        page.Add(ResultTables.Heading, EachOf(sources, ResultTables.Of));
        page.Add("Uncertainty", EachOf(sources, Budget.Of));
        page.Add(Notices.Heading, EachOf(sources, Notices.Of));
        page.Add("Instruments", EachOf(sources, Provenance.Instruments));
        page.Add("Settings", EachOf(sources, Provenance.Settings));
        page.Add("Terms", Terms.List([.. sources.SelectMany(source => source.Criteria).Distinct()]));
        return page.ToString();
    }

    /// <summary>The report of the echo model alone.</summary>
    internal static string RenderPrediction(EchoModel model, EchoProfile echoes) => Prediction.Of(model, echoes).ToString();

    static Html EachOf(IReadOnlyList<Source> sources, Func<Source, Html> section) => Html.Join(
        from source in sources
        let body = section(source)
        where !body.IsEmpty
        select source.IsCompared ? Html.Of($"<h3>{source.Letter}: {source.Name} {Badges.Rack(source)}</h3>{body}") : body);
}
