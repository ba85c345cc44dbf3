namespace Bench.Lab;

/// <summary>The options of <see cref="Workspace.RunAsync"/>.</summary>
public sealed record RunOptions
{
    /// <summary>The session's folder, which must not contain a session yet. By default a new one under <c>sessions/</c>.</summary>
    public string? Folder { get; init; }

    /// <summary>Is called when the plan and the settings have been accepted, just before the rack is connected.</summary>
    public Action? OnConnecting { get; init; }

    /// <summary>Receives each observation once it is in the journal. The run waits for it.</summary>
    public Action<RunProgress>? OnProgress { get; init; }
}

/// <summary>The options of <see cref="Workspace.ResumeAsync"/>.</summary>
public sealed record ResumeOptions
{
    /// <summary>Changes to the session's settings. Addresses and timeouts may change; what is measured may not.</summary>
    public SettingOverrides Overrides { get; init; } = new();

    /// <inheritdoc cref="RunOptions.OnConnecting"/>
    public Action? OnConnecting { get; init; }

    /// <inheritdoc cref="RunOptions.OnProgress"/>
    public Action<RunProgress>? OnProgress { get; init; }
}
