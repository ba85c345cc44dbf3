using Bench.Core;
using Bench.Visa;

namespace Bench.Drivers;

/// <summary>A user's own commands to one instrument. Each is sent once, as it is, and nothing else on the instrument is changed.</summary>
sealed class Conversation : IAsyncDisposable
{
    readonly Connections connections;
    readonly ScpiLink link;
    readonly ReplyPattern? done;

    /// <summary>Takes the instrument's lock. Nothing is sent yet.</summary>
    public Conversation(Role role, InstrumentSettings given, RackServices services)
    {
        var settings = Catalogue.Resolve(role, given);
        if (settings.Driver is Catalogue.Manual or Catalogue.None || Catalogue.IsStream(settings.Driver))
        {
            throw new InputException(
                $"Rack:{role} has the driver {settings.Driver}, so there is nothing to talk to.", "Choose another role.");
        }

        var (who, commands) = (Catalogue.IdOf(role, settings), new CommandSet(role, settings));
        commands.CheckLinkCommands();
        done = commands.Pattern(settings.Replies.Done, "Replies:Done");
        connections = new(services);
        link = new(who, settings, connections.ConnectionOf(who, settings).Wire, services);
        connections.Lock();
    }

    public string Identity => link.Wire.Identity;

    /// <summary>Connects, and gives the entries that were already in the error queue.</summary>
    public async Task<List<string>> OpenAsync(CancellationToken ct)
    {
        await link.ReadyAsync(ct);
        return await link.DrainErrorsAsync(ct);
    }

    /// <summary>Sends one message, and gives its reply, if it has one, and what went wrong.</summary>
    public async Task<(string? Reply, List<string> Errors)> SendAsync(string message, CancellationToken ct)
    {
        if (message.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return (null, [$"{PlainText.Quote(message)} is not one line of plain ASCII, so it was not sent"]);
        }

        await link.ReadyAsync(ct);
        var isQuery = ScpiText.IsQuery(message);
        try
        {
            var reply = await link.Wire.ExchangeAsync(message, isQuery || done is not null, ct);
            var isRefused = !isQuery && done?.Match(reply).Success == false;
            return (reply == "" ? null : reply, isRefused ? ["that answer does not mean \"done\""] : await link.DrainErrorsAsync(ct));
        }
        catch (TransportException error)
        {
            // A query that is not understood gets no reply, and the queue says why.
            return (null, [error.Message, .. await link.DrainErrorsAsync(ct)]);
        }
    }

    public ValueTask DisposeAsync() => connections.DisposeAsync();
}
