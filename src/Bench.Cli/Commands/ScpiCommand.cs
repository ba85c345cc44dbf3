using System.CommandLine;
using System.Runtime.CompilerServices;
using Bench.Drivers;
using Bench.Visa;

namespace Bench.Cli;

/// <summary><c>bench scpi</c>: talks to one instrument.</summary>
internal static class ScpiCommand
{
    static readonly Dictionary<string, Role> Roles = new()
    {
        ["modulator"] = Role.Modulator,
        ["echo-simulator"] = Role.EchoSimulator,
        ["attenuator"] = Role.NoiseAttenuator,
        ["meter"] = Role.PowerMeter,
        ["receiver"] = Role.Receiver,
    };

    public static Command Create(Host host)
    {
        var target =
            new Argument<string>("INSTRUMENT") { Description = $"A role ({string.Join(", ", Roles.Keys)}) or a VISA resource name" };
        var words =
            new Argument<string[]>("COMMAND") { Arity = ArgumentArity.ZeroOrMore, Description = "What to send. With none, a prompt opens" };
        var timeout = Options.Text("--timeout", "TIME", "How long a reply may take, such as 10s");
        var command = new Command("scpi", "Send one command to an instrument, or open a prompt") { target, words, timeout };
        var options = new SettingsOptions(command);
        return command
            .WithExample("bench scpi modulator \"*IDN?\"", "bench scpi attenuator \"ATT1:ATT 30;ATT?\"", "bench scpi SIM::meter")
            .Runs(async (parsed, ct) =>
            {
                var (settings, name) = (options.Load(parsed, host), parsed.GetRequiredValue(target));
                var role = RoleOf(name, settings.Rack);

                // An address that is in no role is given one, with the driver that assumes nothing but SCPI.
                var alone = new RackSettings { Receiver = new() { Driver = "scpi-receiver", Resource = name } };
                var wiring = new RackWiring(host, role is null ? settings with { Rack = alone } : settings);
                var instrument = wiring.Settings.Rack.Filled().FirstOrDefault(at => at.Role == (role ?? Role.Receiver)).Settings
                    ?? throw new InputException("The rack has no power meter.", "Choose another role.");
                instrument = instrument with { Timeout = parsed.Read(timeout, ParseTimeout) ?? instrument.Timeout };
                try
                {
                    await using var talk = new Conversation(
                        role ?? Role.Receiver, instrument, wiring.Services((_, text) => host.Terminal.Note(text)));
                    return await TalkAsync(talk, string.Join(' ', parsed.GetValue(words) ?? []).Trim(), host.Terminal, ct);
                }
                catch (InstrumentException error) when (role is null)
                {
                    throw new MeasurementException($"{name}: {error.Cause}", error.Remedy);
                }
            });
    }

    static TimeSpan? ParseTimeout(string text) => Quantities.ParseDuration(text) is { TotalMilliseconds: >= 10 } time
        ? time
        : throw new InputException($"{PlainText.Quote(text)} is too short.", "Give 10ms or more.");

    /// <summary>The role with that name, or the first at that address, so that its terminator and its serial settings are used.</summary>
    static Role? RoleOf(string name, RackSettings rack)
    {
        var named = Roles.FirstOrDefault(pair => Spelling.Same(pair.Key, name) || Spelling.Same(pair.Value.ToString(), name));
        if (named.Key is not null)
        {
            return named.Value;
        }

        var address = ResourceName.Parse(name);
        var role = rack.Filled().Where(at => at.Settings.Resource.Trim().Equals(address.Text, StringComparison.OrdinalIgnoreCase))
            .Select(at => (Role?)at.Role).FirstOrDefault();

        // Any word could be an alias in a vendor's VISA, but one that the settings do not have is far likelier a misspelt role.
        return role is null && address.Kind == ResourceKind.Vendor && !name.Contains(':')
            ? throw new InputException($"{PlainText.Quote(name)} is neither a role nor a resource name.", Names.Suggest(name, Roles.Keys))
            : role;
    }

    static async Task<ExitCode> TalkAsync(Conversation talk, string message, Terminal terminal, CancellationToken ct)
    {
        (await talk.OpenAsync(ct)).ForEach(entry => terminal.Note($"Already in its error queue: {entry}"));
        var allWentWell = true;
        await foreach (var line in message == "" ? PromptAsync(talk, terminal, ct) : new[] { message }.ToAsyncEnumerable())
        {
            var (reply, errors) = await talk.SendAsync(line, ct);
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
        Conversation talk, Terminal terminal, [EnumeratorCancellation] CancellationToken ct)
    {
        terminal.Note($"{talk.Identity}\nType one message a line, and 'quit' to end. Safety:MaxLevelDbm does not limit what you type.");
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
