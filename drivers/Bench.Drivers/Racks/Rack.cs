using Bench.Core;
using Bench.Visa;

namespace Bench.Drivers;

/// <summary>Connects the instruments that the settings name.</summary>
public static class Rack
{
    /// <summary>
    /// Reaches each instrument, checks its identity and its options, and brings it to a known state with RF off.
    /// If that fails part-way, what had been reached is made safe.
    /// </summary>
    /// <exception cref="InputException">The settings are wrong, or mix simulated and real instruments.</exception>
    /// <exception cref="InstrumentException">An instrument cannot be reached, or is not the one that the settings describe.</exception>
    public static Task<IRack> ConnectAsync(RackSettings settings, RackServices services, CancellationToken ct) =>
        ConnectAsync(settings, services, null, ct);

    /// <summary>
    /// The same; but with a <paramref name="onIdentified"/>, every instrument is tried and shown to it before any failure is thrown.
    /// </summary>
    internal static async Task<IRack> ConnectAsync(
        RackSettings settings, RackServices services, Action<InstrumentInfo, InstrumentException?>? onIdentified, CancellationToken ct)
    {
        var connections = new Connections(services);
        List<Driver> reached = [];
        try
        {
            var drivers = Assemble(settings, connections);
            await IdentifyAsync(drivers, reached, onIdentified, ct);

            // A stream does not say what made it, so it may stand beside served simulators. The run is then marked as simulated.
            RefuseMixture(drivers.FindAll(driver => !Catalogue.IsStream(driver.Info.Id.Driver)), driver => driver.Info.Simulated);
            foreach (var driver in drivers)
            {
                await driver.InitialiseAsync(ct);
            }

            return new ConnectedRack(drivers, connections);
        }
        catch
        {
            foreach (var warning in await ConnectedRack.MakeSafeAsync(reached, services))
            {
                services.Notify(NoticeKind.Warning, warning);
            }

            await connections.DisposeAsync();
            throw;
        }
    }

    /// <summary>Checks the settings, makes the drivers and takes the locks. Nothing is sent.</summary>
    internal static List<Driver> Assemble(RackSettings settings, Connections connections)
    {
        List<Driver> drivers =
            [.. settings.WithProfilesExpanded(ReadProfile).Filled().Select(at => Catalogue.Create(at.Role, at.Settings, connections))];
        RefuseMixture(drivers, driver => driver.Address.Kind == ResourceKind.Simulated);
        if (drivers is [ScpiModulator modulator, _, ScpiNoiseGenerator noise, ..] && modulator.Address != noise.Address)
        {
            throw new InputException(
                $"Rack:NoiseAttenuator: A generator's C/N refers to its own signal, but the modulator is at {modulator.Info.Id.Resource}.",
                "Give both roles the same Resource, or use a noise source and an attenuator.");
        }

        connections.Lock();
        return drivers;
    }

    static async Task IdentifyAsync(
        List<Driver> drivers, List<Driver> reached, Action<InstrumentInfo, InstrumentException?>? onIdentified, CancellationToken ct)
    {
        InstrumentException? first = null;
        foreach (var driver in drivers)
        {
            try
            {
                await driver.IdentifyAsync(ct);
                reached.Add(driver);
                onIdentified?.Invoke(driver.Info, null);
            }
            catch (InstrumentException error) when (onIdentified is not null)
            {
                first ??= error;
                onIdentified(driver.Info, error);
            }
        }

        if (first is not null)
        {
            throw first;
        }
    }

    static void RefuseMixture(List<Driver> drivers, Func<ScpiDriver, bool> isSimulated)
    {
        var kinds = drivers.Where(driver => driver is not ManualDriver)
            .ToLookup(driver => driver is ScpiDriver scpi && isSimulated(scpi));
        if (kinds.Count > 1)
        {
            throw new InputException(
                $"The rack mixes simulated and real instruments: {kinds[true].First().Info.Id} is simulated, "
                + $"and {kinds[false].First().Info.Id} is not.",
                "Give every role a real instrument, or every role a simulated one. 'bench init' writes the settings of a whole rack.");
        }
    }

    internal static string ReadProfile(string path)
    {
        try
        {
            return File.ReadAllText(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"The profile {PlainText.Quote(path)} cannot be read: {error.Message}", "Check its path.", error);
        }
    }
}
