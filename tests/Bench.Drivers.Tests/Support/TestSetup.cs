using System.Globalization;
using System.Text;
using Bench.Procedures;
using Bench.Simulation;

namespace Bench.Drivers.Tests;

/// <summary>The real drivers on the simulated rack, with the wire and the notices kept for inspection.</summary>
sealed class TestSetup(SimulatorSettings? settings = null)
{
    public static CancellationToken Ct => TestContext.Current.CancellationToken;

    public static RackSettings OwnNoise { get; } =
        RackSettings.Simulated with { NoiseAttenuator = RackSettings.Simulated.Modulator, PowerMeter = null };

    public SimulatedRack Simulator { get; } = new((settings ?? new()) with { Seed = settings?.Seed ?? 1, NoiseSpreadDb = 0 });

    public List<Exchange> Wire { get; } = [];

    public List<(NoticeKind Kind, string Text)> Notices { get; } = [];

    public IEnumerable<string> Sent => Wire.Where(step => step.Kind == ExchangeKind.Write).Select(step => step.Data.TrimEnd('\n'));

    /// <summary>Instruments that stand at an address in place of, or beside, the simulated ones.</summary>
    public Dictionary<string, ITransport> Doubles { get; } = [];

    public IOperator? Operator { get; set; }

    public VirtualClock Clock => (VirtualClock)Simulator.Clock;

    public TimeSpan Now => Clock.Elapsed;

    public RackServices Services => new(Clock, (name, _) => Simulator.Open(name.Device))
    {
        Intercept = (name, make) =>
            new RecordingTransport(Doubles.GetValueOrDefault(name.Text) ?? make(), name, Wire.Add, () => Now.TotalSeconds),
        Notify = (kind, text) => Notices.Add((kind, text)),
        Operator = Operator,
    };

    /// <summary>Puts a double in the rack, and gives the settings that reach it.</summary>
    public InstrumentSettings Add(string driver, ITransport instrument)
    {
        Doubles[$"SIM::{driver}"] = instrument;
        return new() { Driver = driver, Resource = $"SIM::{driver}" };
    }

    /// <summary>Holds a row to the simulator's true END_total for table2, 2.64 dB, within three times its stated uncertainty.</summary>
    public static void AssertTrueEnd(ResultRow row, double mostU95 = 0.15)
    {
        Assert.True(row.Status == PointStatus.Ok, $"{row.Status}: {row.Note}");
        Assert.InRange(row.EndU95Db!.Value, 0.001, mostU95);
        Assert.Equal(2.64, row.EndTotalDb!.Value, (3 * row.EndU95Db.Value) + 0.005);
    }

    public async Task<RunResults> RunAsync(RackSettings settings, Job job, SearchMethod search = SearchMethod.Step)
    {
        await using var rack = await ConnectAsync(settings);
        var runner = new Runner(rack, new() { Search = new() { Method = search } })
        {
            Observer = seen => Notices.AddRange(new[] { seen }.OfType<Notice>().Select(notice => (notice.Kind, notice.Text))),
        };
        return await runner.RunAsync(new("test", [job]), Ct);
    }

    public async Task<ResultRow> EndAsync(RackSettings settings, SearchMethod search = SearchMethod.Step) =>
        Assert.Single((await RunAsync(settings, new("end", Signal.Default), search)).Rows);

    public Task<IRack> ConnectAsync(RackSettings? rack = null) => Rack.ConnectAsync(rack ?? RackSettings.Simulated, Services, Ct);

    /// <summary>A rack with RF on and the receiver locked.</summary>
    public async Task<IRack> OnAirAsync(RackSettings? settings = null, RackServices? services = null)
    {
        var rack = await Rack.ConnectAsync(settings ?? RackSettings.Simulated, services ?? Services, Ct);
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
    /// <remarks>On the virtual clock nothing really waits, so nothing blocks here.</remarks>
    public string Tell(string instrument, string message) => TellAsync(instrument, message).GetAwaiter().GetResult();

    /// <summary>The simulated receiver's running counts, and its lock.</summary>
    public (long Errors, long Bits, bool IsLocked) Counts()
    {
        var fields = Array.ConvertAll(
            Tell("receiver", "BER:COUN?;:SYNC?").Split(',', ';'), text => long.Parse(text, CultureInfo.InvariantCulture));
        return (fields[0], fields[1], fields[2] == 1);
    }

    async Task<string> TellAsync(string instrument, string message)
    {
        await using var transport = Simulator.Open(instrument);
        var (buffer, timeout) = (new byte[4096], TimeSpan.FromSeconds(1));
        await transport.OpenAsync(timeout, Ct);
        await transport.WriteAsync(Encoding.ASCII.GetBytes(message + "\n"), timeout, Ct);
        var count = message.Contains('?') ? (await transport.ReadAsync(buffer, timeout, Ct)).Count : 0;
        return Encoding.ASCII.GetString(buffer, 0, count).Trim();
    }
}
