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
    /// <param name="sessions">The sessions, in any order.</param>
    /// <param name="clock">For the time on the page of a running session.</param>
    /// <param name="defaults">The settings that need not be printed; by default those of the method.</param>
    internal static string Render(
        IReadOnlyList<SessionSummary> sessions, TimeProvider? clock = null, IReadOnlyDictionary<string, string?>? defaults = null)
    {
        ArgumentOutOfRangeException.ThrowIfZero(sessions.Count);
        var sources = Source.All(sessions);
        var now = (clock ?? TimeProvider.System).GetLocalNow();
        var comparison = sources.Count > 1 ? new ReceiverComparison(sources) : null;
        var (title, subtitle) = comparison is null
            ? (sources[0].Device ?? "Unnamed receiver", Provenance.Summary(sessions[0]))
            : ($"{Show.Count(comparison.Receivers.Count, "receiver")} compared", Provenance.Summary(sessions));
        var page = new Page(title, subtitle)
        {
            Number = Particulars.Number(sources),
            Stamp = Source.Stamp(sources),
            Reloads = sessions.Any(session => session.State == SessionState.Running),
            Opening = Html.Join(
                Banners.Of(sources, now),
                Particulars.Of(sources),
                comparison is null ? MainResult.Of(sources[0]) : Comparison.Of(comparison)),
        };

        if (comparison is not null)
        {
            page.Add(ComparisonFigures.Heading, ComparisonFigures.Of(comparison));
            page.Add("Sessions", Comparison.Sessions(sources));
        }

        page.Add(FitSection.Heading, FitSection.Of(sources));
        page.Add(Method.Heading, Method.Of(sources));
        page.Add(ResultTables.Heading, comparison is null ? ResultTables.Of(sources[0]) : ResultTables.Of(sources));
        page.Add(Notices.Heading, Notices.Of(sources));
        FigureSections.AddTo(page, sources);
        page.Add(Findings.Heading, comparison is null ? Html.Empty : Findings.Of(sources));
        page.Add("Uncertainty", comparison is null ? Budget.Of(sources[0]) : Budget.Of(sources));
        page.Add("Instruments", Provenance.Instruments(sources));
        page.Add(SettingsList.Heading, new SettingsList(defaults ?? FlatKeys.Of(new MethodSettings())).Of(sources));
        page.Add("Terms", Terms.List([.. sources.SelectMany(source => source.Criteria).Distinct()]));
        page.Add(Particulars.ApprovalHeading, Particulars.Approval(sources));
        return page.ToString();
    }

    /// <summary>The report of the echo model alone.</summary>
    internal static string RenderPrediction(EchoModel model, EchoProfile echoes, FittedModel? fitted = null) =>
        Prediction.Of(model, echoes, fitted).ToString();
}
