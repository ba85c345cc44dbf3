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
            Html.Definitions("pairs", session.Settings.OrderBy(setting => setting.Key, StringComparer.OrdinalIgnoreCase)
                .Select(setting => (setting.Key, (string?)setting.Value))));
    }

    static string Words(Role role) => role.ToString()[0] + role.Keyword()[1..].Replace('-', ' ');

    static Html Identity(InstrumentInfo info) => Html.Join(
        info.Identity,
        info.Simulated ? Badges.Of("simulated", "Simulated") : Html.Empty,
        info.Options.Count == 0 ? Html.Empty : Html.Of($"<small>Options: {string.Join(", ", info.Options)}</small>"));
}
