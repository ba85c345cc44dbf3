namespace Bench.Lab;

/// <summary>The options of <see cref="Workspace.Report"/>.</summary>
public sealed record ReportOptions
{
    /// <summary>The file to write. By default the session's <c>report.html</c>, or <c>comparison.html</c> for several sessions.</summary>
    public string? File { get; init; }

    /// <summary>A folder in which each plot is also written, as an SVG file.</summary>
    public string? PlotsFolder { get; init; }

    /// <summary>Settings of the section <c>Report</c>, which override the sessions' own in this report. No journal is changed.</summary>
    public SettingOverrides Overrides { get; init; } = new();
}
