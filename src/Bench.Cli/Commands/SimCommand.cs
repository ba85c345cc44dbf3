using System.Net;
using Bench.Simulation;
using static System.FormattableString;
using Command = System.CommandLine.Command;

namespace Bench.Cli;

/// <summary><c>bench sim serve</c>: puts the simulated rack on the network.</summary>
internal static class SimCommand
{
    public static Command Create(Host host) =>
        new Command("sim", "Work with the simulated rack") { Serve(host) }.WithExample("bench sim serve --write-config served.json");

    static Command Serve(Host host)
    {
        var protocol = Options.Text("--protocol", "socket|vxi11|hislip", "The protocol; by default socket");
        var config = Options.Text("--write-config", "FILE", "Write settings that reach the served rack");
        var listen = Options.Text("--listen", "ADDRESS", "The IP address to listen on; by default 127.0.0.1");
        var port = Options.Text(
            "--port", "N", "The port, or the first of the sockets' ports; 0 for any. By default the protocol's usual one, if it is free");
        var command = new Command("serve", "Put the simulated rack on the network, in real time, until Ctrl-C")
        {
            protocol, config, listen, port,
        };
        var settings = new SettingsOptions(command, new SettingFlag("--seed", "Simulator:Seed", "N", "Fixes the rack's noise level"));
        return command
            .WithExample("bench sim serve --protocol hislip --write-config served.json", "bench run end --config served.json")
            .Runs(async (parsed, ct) =>
            {
                var loaded = settings.Load(parsed, host);
                var address = parsed.Read(listen, ParseAddress) ?? IPAddress.Loopback;
                var chosen = parsed.Read(protocol, Scalars.ParseKeyword<ServedProtocol>);
                await using var server = await ServedRack.StartAsync(host.Workspace, loaded, chosen, address, parsed.Read(port, ParsePort));
                if (parsed.GetValue(config) is { } file)
                {
                    server.WriteSettings(file);
                }

                Announce(host.Terminal, server, address, parsed.GetValue(config));
                await Task.Delay(Timeout.Infinite, ct);
                return ExitCode.Done;
            });
    }

    static void Announce(Terminal terminal, ServedRack server, IPAddress address, string? config)
    {
        terminal.Headline(Invariant($"Serving the simulated rack (seed {server.Seed}). Ctrl-C stops it."));
        var rows = server.Resources.Select(pair => new[] { pair.Key, pair.Value.ToString() });
        terminal.Table(["Instrument", "Resource"], rows, textColumns: 2);
        if (config is not null)
        {
            terminal.Line($"To measure on it: bench run end --config {Messages.AsArgument(config)}");
        }

        if (server.PortNote is { } note)
        {
            terminal.Note(note);
        }

        if (!IPAddress.IsLoopback(address))
        {
            terminal.Warning("Anyone who can reach this computer can drive the simulated instruments: these protocols have no password.");
        }
    }

    // IPAddress would also take "5025" for an address, "010" for an octal number, and drop a port.
    static IPAddress ParseAddress(string text)
    {
        if (text.Equals("localhost", StringComparison.OrdinalIgnoreCase))
        {
            return IPAddress.Loopback;
        }

        var isIpv6WithoutPort = text.Contains(':') && !text.Contains("]:");
        if (IPAddress.TryParse(text, out var address) && (isIpv6WithoutPort || address.ToString() == text))
        {
            return address;
        }

        throw new InputException(
            $"{PlainText.Quote(text)} is not an IP address.",
            "Give an address of this computer, or 0.0.0.0 for all of them. --port gives the port.");
    }

    static int? ParsePort(string text) =>
        Quantities.ParseNumber(text) is >= 0 and <= IPEndPoint.MaxPort and var port && double.IsInteger(port)
        ? (int)port
        : throw new InputException(
            $"{PlainText.Quote(text)} is not a port.", "Give a whole number from 1 to 65535, or 0 for any free port.");
}
