namespace Bench.Cli;

/// <summary>All that a command takes from its process, so that a test can run one in memory.</summary>
internal sealed class Host(Terminal terminal, Workspace workspace)
{
    public Terminal Terminal => terminal;

    /// <summary>The library, with its messages and its questions sent to the terminal.</summary>
    public Workspace Workspace { get; } =
        workspace with { OnMessage = terminal.Show, Operator = new TerminalOperator(terminal, TimeProvider.System) };
}
