using System.CommandLine;
using Bench.Sessions;

namespace Bench.Cli;

/// <summary>Gives a command <c>--echo</c> and <c>--echoes</c>, and reads the profile that they ask for.</summary>
internal sealed class EchoOptions
{
    readonly Option<string[]> echo =
        new("--echo") { HelpName = "DELAY:LEVEL[:PHASE]", Description = "One echo, such as 9.87us:-10dB; repeatable" };

    readonly Option<string> echoes;

    /// <param name="command">The command.</param>
    /// <param name="usual">The profile that the command takes if it is given none, for the help.</param>
    public EchoOptions(Command command, EchoProfile usual)
        : this(command, $"A built-in echo profile or an echo list's file; by default {usual.Name}")
    {
    }

    /// <param name="command">The command.</param>
    /// <param name="description">The help for <c>--echoes</c>.</param>
    public EchoOptions(Command command, string description)
    {
        echoes = Options.Text("--echoes", "NAME|FILE", description);
        command.AddOptions(echo, echoes);
    }

    /// <summary>The profile, or null if neither option was given.</summary>
    public EchoProfile? Read(ParseResult parsed, Host host)
    {
        if (parsed.GetValue(echo) is not { Length: > 0 } written)
        {
            return parsed.Read(echoes, name => EchoSource.Resolve(name, host.Workspace.Folder, host.Terminal.Note));
        }

        return parsed.GetValue(echoes) is null
            ? InputException.Within(echo.Name, () => EchoProfile.Of([.. written.SelectMany(EchoSource.ParseEchoes)]))
            : throw new InputException("--echo and --echoes were both given.", "Put all the echoes in a file, or each after --echo.");
    }
}
