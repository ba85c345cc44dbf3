using Bench.Core;
using Bench.Visa;

namespace Bench.Drivers;

/// <summary>Sends a user's own commands to one instrument: each once, as it is. Nothing else on the instrument is changed.</summary>
sealed class ScpiConsole : IAsyncDisposable
{
    readonly Connections connections;
    readonly ScpiLink link;
    readonly ReplyPattern? done;

    /// <summary>Takes the instrument's lock. Nothing is sent yet.</summary>
    public ScpiConsole(Role role, InstrumentSettings given, RackServices services)
    {
        var settings = Catalogue.Resolve(role, given);
        if (settings.Driver is Catalogue.Manual or Catalogue.None || Catalogue.IsStream(settings.Driver))
        {
            throw new InputException(
                $"Rack:{role} has the driver {settings.Driver}, which accepts no commands.", "Choose another role.");
        }

        var who = Catalogue.IdOf(role, settings);
        var commands = new CommandSet(role, settings);
        commands.CheckLinkCommands();
        done = commands.Pattern(settings.Replies.Done, "Replies:Done");
        connections = new(services);
        link = new(who, settings, connections.ConnectionOf(who, settings).Io, services);
        connections.Lock();
    }

    public string Identity => link.Io.Identity;

    /// <summary>Connects, and gives the entries that were already in the error queue.</summary>
    public async Task<List<string>> OpenAsync(CancellationToken ct)
    {
        await link.SynchroniseAsync(ct);
        return await link.DrainErrorsAsync(ct);
    }

    /// <summary>Sends one message, and gives its reply, if it has one, and what went wrong.</summary>
    public async Task<(string? Reply, List<string> Errors)> SendAsync(string message, CancellationToken ct)
    {
        if (message.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return (null, [$"{PlainText.Quote(message)} is not one line of plain ASCII, so it was not sent"]);
        }

        await link.SynchroniseAsync(ct);
        var isQuery = ScpiText.IsQuery(message);
        try
        {
            var reply = await link.Io.ExchangeAsync(message, isQuery || done is not null, ct);
            var isRefused = !isQuery && done?.Match(reply).Success == false;
            var errors = isRefused ? ["the reply does not match Replies:Done"] : await link.DrainErrorsAsync(ct);
            return (reply == "" ? null : reply, errors);
        }
        catch (TransportException error)
        {
            // A query that is not understood gets no reply, and the queue says why.
            return (null, [error.Message, .. await link.DrainErrorsAsync(ct)]);
        }
    }

    public ValueTask DisposeAsync() => connections.DisposeAsync();
}
