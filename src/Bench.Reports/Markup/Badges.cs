namespace Bench.Reports;

/// <summary>The small labels that give a state at a glance. Each says it in words, so none depends on its colour.</summary>
internal static class Badges
{
    public static Html Rack(Source source) => source.Session.Simulated ? Of("simulated", "Simulated rack") : Html.Empty;

    public static Html Of(Verdict? verdict) => verdict switch
    {
        Verdict.Pass => Of("good", "Pass"),
        Verdict.Inconclusive => Of("doubt", "Inconclusive"),
        Verdict.Fail => Of("bad", "Fail"),
        _ => Html.Empty,
    };

    public static Html Of(SessionState state) => state switch
    {
        SessionState.Complete => Html.Empty,
        SessionState.Running => Of("live", "Running"),
        SessionState.Failed => Of("bad", "Run failed"),
        _ => Of("doubt", state.ToString()),
    };

    public static Html Of(string tone, string text) => Html.Of($"<span class=\"badge {tone:plain}\">{text}</span>");
}
