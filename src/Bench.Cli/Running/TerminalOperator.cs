using Bench.Drivers;

namespace Bench.Cli;

/// <summary>The person at the keyboard, who works the manual instruments.</summary>
internal sealed class TerminalOperator(Terminal terminal) : IOperator
{
    Task<string?>? pendingLine;

    public async Task<string?> AskAsync(string request, CancellationToken ct)
    {
        terminal.Note($"\n{request}");

        // A console's read cannot be cancelled, so it is left waiting, and serves the next question.
        var line = await (pendingLine ??= Task.Run(terminal.Input.ReadLine, CancellationToken.None)).WaitAsync(ct);
        pendingLine = null;
        return line;
    }
}
