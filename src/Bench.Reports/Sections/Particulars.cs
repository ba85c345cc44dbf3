namespace Bench.Reports;

/// <summary>Whose report this is, for whom, and the place to sign it.</summary>
internal static class Particulars
{
    public const string ApprovalHeading = "Approval";

    /// <summary>Sessions that have numbers of their own give none to their comparison.</summary>
    public static string? Number(IReadOnlyList<Source> sources) =>
        sources.Select(source => source.Report.Number).Distinct().ToList() is [{ Length: > 0 } only] ? only : null;

    public static Html Of(IReadOnlyList<Source> sources)
    {
        (string, Html?)[] given =
        [
            ("Report number", Number(sources)),
            ("Customer", Each(sources, report => report.Customer)),
            ("Laboratory", Each(sources, report => report.Lab)),
            ("Operator", Each(sources, report => report.Operator)),
        ];
        return Array.Exists(given, entry => entry.Item2 is { IsEmpty: false }) ? Html.Definitions("facts particulars", given) : Html.Empty;
    }

    /// <summary>A page that is still being measured has no place to sign.</summary>
    public static Html Approval(IReadOnlyList<Source> sources)
    {
        if (sources.Any(source => source.Session.State == SessionState.Running))
        {
            return Html.Empty;
        }

        var scope = Source.Stamp(sources) is null
            ? "The results apply only to the samples that were tested."
            : "Results from a simulated rack describe no real receiver.";
        return Html.Of($"""
            <p class="aside">{scope}</p>
            <div class="sign">
            {Signature("Measured by", Each(sources, report => report.Operator))}
            {Signature("Approved by", null)}
            </div>
            """);
    }

    static Html Signature(string role, string? name) => Html.Join(Line(role, name), Line("Signature"), Line("Date"));

    static Html Line(string label, string? text = null) => Html.Of($"<div><p>{text}</p><small>{label}</small></div>");

    static string Each(IReadOnlyList<Source> sources, Func<ReportSettings, string?> value) =>
        string.Join("; ", Source.Pooled(sources, source => value(source.Report) is { Length: > 0 } text ? [text] : []));
}
