using Bench.Drivers;

namespace Bench.Cli;

/// <summary>The person at the keyboard, who works the manual instruments.</summary>
internal sealed class TerminalOperator(Terminal terminal) : IOperator
{
    public Task<string?> AskAsync(string request, CancellationToken ct)
    {
        terminal.Note($"\n{request}");
        return terminal.ReadLineAsync(ct);
    }
}
