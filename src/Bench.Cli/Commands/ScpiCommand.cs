using System.CommandLine;
using System.Runtime.CompilerServices;

namespace Bench.Cli;

/// <summary><c>bench scpi</c>: talks to one instrument.</summary>
internal static class ScpiCommand
{
    public static Command Create(Host host)
    {
        var roles = string.Join(", ", InstrumentConsole.Roles.Keys);
        var target = new Argument<string>("INSTRUMENT") { Description = $"A role ({roles}) or a VISA resource name" };
        var words =
            new Argument<string[]>("COMMAND") { Arity = ArgumentArity.ZeroOrMore, Description = "What to send. With none, a prompt opens" };
        var timeout = Options.Text("--timeout", "TIME", "How long a reply may take, such as 10s");
        var command = new Command("scpi", "Send one command to an instrument, or open a prompt") { target, words, timeout };
        var options = new SettingsOptions(command);
        return command
            .WithExample("bench scpi modulator \"*IDN?\"", "bench scpi attenuator \"ATT1:ATT 30;ATT?\"", "bench scpi SIM::meter")
            .Runs(async (parsed, ct) =>
            {
                await using var instrument = new InstrumentConsole(
                    host.Workspace, options.Load(parsed, host), parsed.GetRequiredValue(target), parsed.Read(timeout, ParseTimeout));
                return await TalkAsync(instrument, string.Join(' ', parsed.GetValue(words) ?? []).Trim(), host.Terminal, ct);
            });
    }

    static TimeSpan? ParseTimeout(string text) => Quantities.ParseDuration(text) is { TotalMilliseconds: >= 10 } time
        ? time
        : throw new InputException($"{PlainText.Quote(text)} is too short.", "Give 10ms or more.");

    static async Task<ExitCode> TalkAsync(InstrumentConsole instrument, string message, Terminal terminal, CancellationToken ct)
    {
        (await instrument.OpenAsync(ct)).ForEach(entry => terminal.Note($"Already in its error queue: {entry}"));
        var allWentWell = true;
        var lines = message == "" ? PromptAsync(instrument, terminal, ct) : new[] { message }.ToAsyncEnumerable();
        await foreach (var line in lines)
        {
            var (reply, errors) = await instrument.SendAsync(line, ct);
            if (reply is not null)
            {
                terminal.Line(reply);
            }

            errors.ForEach(terminal.Error);
            allWentWell &= errors.Count == 0;
        }

        return allWentWell ? ExitCode.Done : ExitCode.MeasurementFailed;
    }

    static async IAsyncEnumerable<string> PromptAsync(
        InstrumentConsole instrument, Terminal terminal, [EnumeratorCancellation] CancellationToken ct)
    {
        terminal.Note(instrument.Identity);
        terminal.Note("Type one message a line, and 'quit' to end. Safety:MaxLevelDbm does not limit what you type.");
        while (true)
        {
            terminal.Errors.Write(terminal.Interactive ? "> " : "");
            var line = (await terminal.ReadLineAsync(ct))?.Trim();
            if (line is null or "quit" or "exit")
            {
                yield break;
            }

            if (line != "")
            {
                yield return line;
            }
        }
    }
}
