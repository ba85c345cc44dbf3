using Bench.Core;
using Bench.Visa;

namespace Bench.Drivers;

/// <summary>Everything that a rack keeps open: one connection for each address, and its lock.</summary>
sealed class Connections(RackServices services) : IAsyncDisposable
{
    static readonly ResourceName DvbName = ResourceName.Parse("LINUX-DVB");

    readonly Dictionary<ResourceName, Connection> connections = [];
    readonly Dictionary<string, InstrumentId> toLock = [];
    readonly List<IDisposable> locks = [];
    readonly List<IAsyncDisposable> owned = [];

    public RackServices Services => services;

    /// <summary>The dialogue with the operator of the manual instruments.</summary>
    public OperatorDialogue Operator => field ??= new(services);

    /// <summary>The connection to an instrument's address, not yet opened. The first role there gives the link its settings.</summary>
    public Connection ConnectionOf(InstrumentId who, InstrumentSettings settings)
    {
        var isDvb = settings.Driver == Catalogue.LinuxDvb;
        var name = isDvb ? DvbName : AddressOf(who);
        if (!connections.TryGetValue(name, out var connection))
        {
            connection = new(name, CreateIo(name, who, settings), new());
            connections[name] = connection;

            // The kernel itself gives a DVB frontend to one process at a time.
            if (services.LockInstruments && !isDvb && name.Kind != ResourceKind.Simulated)
            {
                toLock.TryAdd(InstrumentLock.KeyOf(name), who);
            }
        }

        return connection;
    }

    /// <summary>Has something other than a connection closed with the rack, such as a program or an SDR.</summary>
    public T Own<T>(T resource)
        where T : IAsyncDisposable
    {
        owned.Add(resource);
        return resource;
    }

    /// <summary>Takes every instrument's lock. It comes before anything is sent.</summary>
    public void Lock()
    {
        foreach (var (key, who) in toLock)
        {
            locks.Add(InstrumentLock.Take(who, key));
        }
    }

    public async ValueTask DisposeAsync()
    {
        try
        {
            foreach (var resource in owned)
            {
                await resource.DisposeAsync();
            }

            foreach (var connection in connections.Values)
            {
                await connection.Io.DisposeAsync();
            }
        }
        finally
        {
            owned.Clear();
            connections.Clear();
            locks.ForEach(held => held.Dispose());
        }
    }

    InstrumentIo CreateIo(ResourceName name, InstrumentId who, InstrumentSettings settings)
    {
        var isDvb = settings.Driver == Catalogue.LinuxDvb;
        var transport = services.Intercept(name, () => isDvb ? new DvbTransport(who.Resource) : Open(name, settings));
        var isPromax = settings.Driver == Catalogue.Promax;
        if (isPromax)
        {
            transport = new PromaxTransport(transport, services.Clock);
        }

        var dialect = new Dialect(settings, finding => Report(who, finding));
        var done = ReplyPattern.Of(settings.Replies.Done, $"Rack:{who.Role}:Replies:Done");
        var acknowledgesByEcho = done?.Match(settings.Commands.Set ?? "").Success == true;
        return new(transport, settings, dialect, services.Clock) { SkipsEchoes = !isPromax && !acknowledgesByEcho };
    }

    // After an ordinary close a Ranger can keep the old session, and then takes a connection but never answers.
    ITransport Open(ResourceName name, InstrumentSettings settings)
    {
        var transport = services.OpenTransport(name, settings);
        return settings.Driver == Catalogue.Promax ? transport.ClosingWithReset() : transport;
    }

    void Report(InstrumentId who, DialectFinding finding)
    {
        if (services.ReportDialect is { } report)
        {
            report(who, finding);
            return;
        }

        services.Notify(
            NoticeKind.Recovered,
            $"{who}: {finding.Seen}. Bench has adapted. To state this in the settings, add {finding.Line} to Rack:{who.Role}.");
    }

    static ResourceName AddressOf(InstrumentId who) => InputException.Within($"Rack:{who.Role}:Resource", () => ParseAddress(who.Resource));

    static ResourceName ParseAddress(string text)
    {
        if (text.Trim() == "")
        {
            throw new InputException("There is no address.", "Give a VISA resource name, such as TCPIP::192.0.2.1::5025::SOCKET.");
        }

        return ResourceName.Parse(text);
    }
}
