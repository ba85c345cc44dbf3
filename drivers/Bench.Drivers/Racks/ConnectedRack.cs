using Bench.Core;

namespace Bench.Drivers;

/// <summary>The drivers of a rack that has been reached.</summary>
sealed class ConnectedRack(List<Driver> drivers, Connections connections) : IRack
{
    static readonly TimeSpan Deadline = TimeSpan.FromSeconds(4.8);

    public IModulator Modulator { get; } = drivers.OfType<IModulator>().Single();

    public IEchoSimulator EchoSimulator { get; } = drivers.OfType<IEchoSimulator>().Single();

    public INoiseAttenuator NoiseAttenuator { get; } = drivers.OfType<INoiseAttenuator>().Single();

    public IPowerMeter? PowerMeter { get; } = drivers.OfType<IPowerMeter>().SingleOrDefault();

    public IReceiver Receiver { get; } = drivers.OfType<IReceiver>().Single();

    public TimeProvider Clock => connections.Services.Clock;

    /// <summary>
    /// Makes all instruments safe at once, so that one that hangs costs the others nothing. Roles at one address take turns.
    /// </summary>
    public static async Task<IReadOnlyList<string>> MakeSafeAsync(IEnumerable<Driver> drivers, RackServices services)
    {
        using var deadline = new CancellationTokenSource(Deadline, services.WallClock);
        var warnings = await Task.WhenAll(drivers
            .GroupBy(driver => (object?)(driver as ScpiDriver)?.Io ?? driver)
            .Select(roles => MakeSafeInTurnAsync(roles, deadline.Token)));
        return [.. warnings.SelectMany(sentences => sentences)];
    }

    public Task<IReadOnlyList<string>> MakeSafeAsync() => MakeSafeAsync(drivers, connections.Services);

    public ValueTask DisposeAsync() => connections.DisposeAsync();

    static async Task<List<string>> MakeSafeInTurnAsync(IEnumerable<Driver> roles, CancellationToken deadline)
    {
        List<string> warnings = [];
        foreach (var driver in roles)
        {
            try
            {
                await driver.MakeSafeAsync(deadline).WaitAsync(deadline);
            }
            catch (Exception error)
            {
                // Whatever went wrong here, the other instruments must still be made safe and the first failure reported.
                var cause = error switch
                {
                    OperationCanceledException => "the instrument did not answer in time",
                    BenchException known => known.Cause,
                    _ => error.Message,
                };
                warnings.Add($"{driver.Info.Id}: could not confirm that {driver.SafeState}: {cause.TrimEnd('.')}.");
            }
        }

        return warnings;
    }
}
