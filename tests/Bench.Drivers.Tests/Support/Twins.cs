using Bench.Simulation;

namespace Bench.Drivers.Tests;

/// <summary>The real drivers on the simulated rack, with the wire and the notices kept for inspection.</summary>
sealed class Twins(SimulatorSettings? settings = null)
{
    public static CancellationToken Ct => TestContext.Current.CancellationToken;

    public static RackSettings OwnNoise { get; } =
        RackSettings.Simulated with { NoiseAttenuator = RackSettings.Simulated.Modulator, PowerMeter = null };

    public SimulatedRack Simulator { get; } = new((settings ?? new()) with { Seed = settings?.Seed ?? 1, NoiseSpreadDb = 0 });

    public List<Exchange> Wire { get; } = [];

    public List<(NoticeKind Kind, string Text)> Notices { get; } = [];

    public IEnumerable<string> Sent => Wire.Where(step => step.Kind == ExchangeKind.Write).Select(step => step.Data.TrimEnd('\n'));

    public TimeSpan Now => ((VirtualClock)Simulator.Clock).Elapsed;

    public RackServices Services =>
        new(Simulator.Clock, (name, _) => new RecordingTransport(Simulator.Open(name.Device), name, Wire.Add, () => Now.TotalSeconds))
        {
            Notify = (kind, text) => Notices.Add((kind, text)),
        };

    public Task<IRack> ConnectAsync(RackSettings? rack = null) => Rack.ConnectAsync(rack ?? RackSettings.Simulated, Services, Ct);

    /// <summary>A rack with RF on and the receiver locked.</summary>
    public async Task<IRack> OnAirAsync(RackSettings? settings = null)
    {
        var rack = await ConnectAsync(settings);
        await rack.Modulator.ConfigureAsync(Signal.Default, Ct);
        await ((rack.NoiseAttenuator as INoiseGenerator)?.ConfigureAsync(Signal.Default, Ct) ?? Task.CompletedTask);
        await (rack.PowerMeter?.ConfigureAsync(Signal.Default, Ct) ?? Task.CompletedTask);
        await rack.Receiver.TuneAsync(Signal.Default, Ct);
        await rack.Modulator.SetOutputAsync(true, Ct);
        await WaitAsync(1);
        return rack;
    }

    public Task WaitAsync(double seconds) => Task.Delay(TimeSpan.FromSeconds(seconds), Simulator.Clock, Ct);

    /// <summary>Talks to an instrument behind the drivers' back, as someone at its front panel would.</summary>
    public async Task<string> TellAsync(string instrument, string message)
    {
        await using var transport = Simulator.Open(instrument);
        var (buffer, timeout) = (new byte[4096], TimeSpan.FromSeconds(1));
        await transport.OpenAsync(timeout, Ct);
        await transport.WriteAsync(System.Text.Encoding.ASCII.GetBytes(message + "\n"), timeout, Ct);
        var count = message.Contains('?') ? (await transport.ReadAsync(buffer, timeout, Ct)).Count : 0;
        return System.Text.Encoding.ASCII.GetString(buffer, 0, count).Trim();
    }
}
