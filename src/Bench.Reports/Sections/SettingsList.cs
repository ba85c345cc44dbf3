using Setting = System.Collections.Generic.KeyValuePair<string, string>;

namespace Bench.Reports;

/// <summary>The software and its settings. Only those that were used and differ from their defaults are printed.</summary>
/// <param name="defaults">The value that each key has if nobody sets it.</param>
internal sealed class SettingsList(IReadOnlyDictionary<string, string?> defaults)
{
    public const string Heading = "Software and settings";

    public Html Of(IReadOnlyList<Source> sources)
    {
        var versions = sources.Select(source => $"Bench {source.Session.SoftwareVersion}").Distinct();
        var plans = sources.Select(source => source.Session.Plan.Name).Distinct();
        var summary = $"{string.Join(", ", versions)}. Plan: {string.Join(", ", plans)}.";
        return sources is [var only] ? OfOne(only.Session, summary) : OfSeveral(sources, summary);
    }

    /// <summary>Whether the run could have read this setting, and no other part of the report gives it.</summary>
    static bool IsUsed(SessionSummary session, Setting setting)
    {
        var isAdaptive = session.Settings.GetValueOrDefault("Search:Method") == SearchMethod.Adaptive.Keyword();
        var onRack = session.Instruments.Count > 0;
        return setting.Value.Length > 0 && setting.Key.Split(':') switch
        {
            ["Report" or "Signal" or "Serilog", ..] or ["Rack", _, "Driver" or "Resource"] => false,
            ["Rack" or "Search" or "Safety" or "Visa", ..] when !onRack => false,
            ["Rack", var role, "Serial", ..] =>
                session.Settings.GetValueOrDefault($"Rack:{role}:Resource", "").Contains("ASRL", StringComparison.OrdinalIgnoreCase),
            ["Search", "Gate"] => !isAdaptive,
            ["Search", "UncertaintyDb" or "TimeLimit"] => isAdaptive,
            ["Simulator", ..] => session.Simulated,
            _ => true,
        };
    }

    static string SectionOf(string key) => key.Split(':') is ["Rack", var role, _, ..] ? $"Rack:{role}" : key.Split(':')[0];

    static Html Grouped(IEnumerable<Setting> settings) => Html.Definitions("settings",
        from setting in settings
        group setting by SectionOf(setting.Key) into section
        select (section.Key, (Html?)Html.Join(section.Select(setting => Entry(setting, section.Key)))));

    static Html Entry(Setting setting, string section = "") =>
        Html.Of($"<span>{setting.Key[section.Length..].TrimStart(':')} <code>{setting.Value}</code></span>");

    static List<Setting> Used(SessionSummary session) =>
        [.. session.Settings.Where(setting => IsUsed(session, setting)).OrderBy(setting => setting.Key, NaturalOrder.Comparer)];

    /// <summary>An instrument's commands say how it was reached, and not what was measured.</summary>
    List<Setting> Printed(SessionSummary session) => Used(session).FindAll(setting =>
        defaults.GetValueOrDefault(setting.Key) != setting.Value && setting.Key.Split(':') is not ["Rack", _, "Commands" or "Replies", ..]);

    Html OfOne(SessionSummary session, string summary)
    {
        var printed = Printed(session);
        var others = Used(session).Except(printed).ToList();
        var model = session.Results.Jobs is [var first, ..]
            ? $" The model for {first.Model.Mode}: {Show.Model(first.Model)}."
            : "";
        var time = session.Results.RackTimeS > 0 && session.Instruments.Count > 0
            ? $" Time on the rack's clock: {Show.Duration(session.Results.RackTimeS)}."
            : "";
        var lead = printed.Count == 0 ? "" : " These settings differ from the defaults:";
        return Html.Join(
            Html.Of($"<p class=\"aside\">{summary}{time}{model}{lead}</p>"),
            Grouped(printed),
            others.Count == 0
                ? Html.Empty
                : Html.Of($"<div class=\"screen\"><details><summary>The other settings</summary>{Grouped(others)}</details></div>"));
    }

    Html OfSeveral(IReadOnlyList<Source> sources, string summary)
    {
        var printed = sources.Select(source => (source, Settings: Printed(source.Session))).ToList();
        var common = printed[0].Settings.FindAll(setting => printed.TrueForAll(other => other.Settings.Contains(setting)));
        var rows = printed.Select(one => (one.source.Legend(), one.Settings.Except(common))).Prepend(("All sessions", common))
            .Select(row => (row.Item1, (Html?)Html.Join(row.Item2.Select(setting => Entry(setting)))));
        var lead = printed.Exists(one => one.Settings.Count > 0) ? " These settings differ from the defaults:" : "";
        return Html.Join(Html.Of($"<p class=\"aside\">{summary}{lead}</p>"), Html.Definitions("settings", rows));
    }
}
