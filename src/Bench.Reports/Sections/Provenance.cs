namespace Bench.Reports;

/// <summary>What a session was measured with, so that someone else can repeat it.</summary>
internal static class Provenance
{
    public static Html Instruments(Source source) => new Table<InstrumentInfo>(source.Session.Instruments)
        .Column("Role", null, info => Words(info.Id.Role), Layout.Words)
        .Column("Identity", null, Identity, Layout.Words)
        .Column("Driver and address", null, info => Html.Of($"{info.Id.Driver}<small>{info.Id.Resource}</small>"), Layout.Words)
        .ToHtml();

    public static Html Settings(Source source)
    {
        var session = source.Session;
        return Html.Join(
            Html.Definitions(
                "pairs",
                ("Software", $"Bench {session.SoftwareVersion}"),
                ("Session", session.Name),
                ("Plan", $"{session.Plan.Name}, {Show.Count(session.Plan.Jobs.Count, "job")}"),
                ("Time on the rack's clock", Show.Duration(session.Results.RackTimeS))),
            session.Results.Jobs is [var first, ..]
                ? Html.Of($"<p class=\"aside\">The model for {first.Model.Mode.ToString()}: {Show.Model(first.Model)}.</p>")
                : Html.Empty,
            Html.Definitions("settings", session.Settings.OrderBy(setting => setting.Key, StringComparer.OrdinalIgnoreCase)
                .Where(setting => setting.Value.Length > 0)
                .GroupBy(setting => SectionOf(setting.Key))
                .Select(section => (section.Key, (Html?)Html.Join(section.Select(setting => Setting(section.Key, setting)))))));
    }

    /// <summary>Which plan and which session, for the head of the page and the foot of each printed sheet.</summary>
    public static string Summary(SessionSummary session) =>
        $"{session.Plan.Name}{(session.Name.Length == 0 ? "" : $" · session {session.Name}")} · {Show.Time(session.Started)}";

    static string SectionOf(string key) => key.Split(':') is ["Rack", var role, _, ..] ? $"Rack:{role}" : key.Split(':')[0];

    static Html Setting(string section, KeyValuePair<string, string> setting) =>
        Html.Of($"<span>{setting.Key[section.Length..].TrimStart(':')} <code>{setting.Value}</code></span>");

    static string Words(Role role) => role.ToString()[0] + role.Keyword()[1..].Replace('-', ' ');

    static Html Identity(InstrumentInfo info) => Html.Join(
        Html.Trusted(((Html)info.Identity).ToString().Replace(",", ",<wbr/>", StringComparison.Ordinal)),
        info.Simulated ? Badges.Of("simulated", "Simulated") : Html.Empty,
        info.Options.Count == 0 ? Html.Empty : Html.Of($"<small>Options: {string.Join(", ", info.Options)}</small>"));
}
