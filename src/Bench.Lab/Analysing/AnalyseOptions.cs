namespace Bench.Lab;

/// <summary>The options of <see cref="Workspace.Analyse"/>. Each overrides what the file says.</summary>
public sealed record AnalyseOptions
{
    /// <summary>The level that the echo simulator kept constant.</summary>
    public HeldLevel? Holds { get; init; }

    /// <summary>The criterion. That of the settings is used only where the file gives none.</summary>
    public Criterion? Criterion { get; init; }

    /// <summary>The echoes of the one profile that the file names only by a label, such as "with echo".</summary>
    public EchoProfile? Echoes { get; init; }

    /// <summary>Whether the readings were taken at the settings' frequency. If not, the results show none.</summary>
    public bool FrequencyIsKnown { get; init; }

    /// <summary>Whether the readings were taken at the settings' level, likewise.</summary>
    public bool LevelIsKnown { get; init; }

    /// <summary>The largest END_total that passes.</summary>
    public Db? MaxEnd { get; init; }

    /// <summary>The largest C/N at the threshold that passes.</summary>
    public Db? MaxCn { get; init; }

    /// <summary>The device under test.</summary>
    public string? Device { get; init; }

    /// <summary>The operator's notes.</summary>
    public string? Notes { get; init; }

    /// <summary>A folder in which to make a session of the readings. By default nothing is written.</summary>
    public string? Folder { get; init; }
}

/// <summary>What a table of readings gave.</summary>
/// <param name="Status">Whether every point has a result, and passed its limits.</param>
/// <param name="Session">The results, as a session with no instruments.</param>
public sealed record AnalyseOutcome(RunStatus Status, SessionSummary Session)
{
    /// <summary>The full path of the session's folder, if one was made.</summary>
    public string? Folder { get; init; }
}
