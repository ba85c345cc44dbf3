using Bench.Drivers;
using Bench.Visa;

namespace Bench.Lab;

/// <summary>Sends the user's own SCPI messages to one instrument.</summary>
internal sealed class InstrumentConsole : IAsyncDisposable
{
    readonly string name;
    readonly bool isInRack;
    readonly ScpiConsole console;

    /// <param name="workspace">Receives the driver's notices.</param>
    /// <param name="settings">The rack.</param>
    /// <param name="name">A role, or a VISA resource name.</param>
    /// <param name="timeout">How long a reply may take, in place of the instrument's setting.</param>
    public InstrumentConsole(Workspace workspace, BenchSettings settings, string name, TimeSpan? timeout)
    {
        this.name = name;
        var roleInRack = RoleOf(name, settings.Rack);
        isInRack = roleInRack is not null;
        if (!isInRack)
        {
            // An address that is in no role is given one, with the driver that assumes nothing but SCPI.
            settings = settings with { Rack = new() { Receiver = new() { Driver = "scpi-receiver", Resource = name } } };
        }

        var role = roleInRack ?? Role.Receiver;
        var connector = new RackConnector(workspace, settings);
        var instrument = connector.Settings.Rack.Filled().FirstOrDefault(at => at.Role == role).Settings
            ?? throw new InputException("The rack has no power meter.", "Choose another role.");
        instrument = instrument with { Timeout = timeout ?? instrument.Timeout };
        console = new(role, instrument, connector.Services((_, text) => workspace.Note(text)));
    }

    /// <summary>The roles, by the names that the user types.</summary>
    public static IReadOnlyDictionary<string, Role> Roles { get; } = new Dictionary<string, Role>
    {
        ["modulator"] = Role.Modulator,
        ["echo-simulator"] = Role.EchoSimulator,
        ["attenuator"] = Role.NoiseAttenuator,
        ["meter"] = Role.PowerMeter,
        ["receiver"] = Role.Receiver,
    };

    public string Identity => console.Identity;

    /// <returns>The entries that were already in the instrument's error queue.</returns>
    public Task<List<string>> OpenAsync(CancellationToken ct) => NameFailuresAsync(console.OpenAsync(ct));

    public Task<(string? Reply, List<string> Errors)> SendAsync(string message, CancellationToken ct) =>
        NameFailuresAsync(console.SendAsync(message, ct));

    public ValueTask DisposeAsync() => console.DisposeAsync();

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
        if (role is null && address.Kind == ResourceKind.Vendor && !name.Contains(':'))
        {
            throw new InputException($"{PlainText.Quote(name)} is neither a role nor a resource name.", Names.Suggest(name, Roles.Keys));
        }

        return role;
    }

    /// <summary>An error of an instrument outside the rack gives its address, and not the role that it was lent.</summary>
    async Task<T> NameFailuresAsync<T>(Task<T> exchange)
    {
        try
        {
            return await exchange;
        }
        catch (InstrumentException error) when (!isInRack)
        {
            throw new MeasurementException($"{name}: {error.Cause}", error.Remedy);
        }
    }
}
