namespace Bench.Streams.Tests;

/// <summary>Racks with a software signal, connected as a library user would.</summary>
static class Racks
{
    public static InstrumentSettings Software { get; } = new() { Driver = "software" };

    public static InstrumentSettings GnuRadio { get; } = Program("/usr/bin/python3", Fixture("gnuradio_receiver.py"), "{mode}");

    public static CancellationToken Stop => TestContext.Current.CancellationToken;

    public static string Fixture(string name) => Path.Combine(AppContext.BaseDirectory, "Fixtures", name);

    public static InstrumentSettings Program(params string[] command) => new() { Driver = "program", Command = command };

    public static RackSettings With(InstrumentSettings receiver, InstrumentSettings? modulator = null) => new()
    {
        Modulator = modulator ?? Software with { Resource = "receiver" },
        EchoSimulator = Software,
        NoiseAttenuator = Software,
        Receiver = receiver,
    };

    public static Task<IRack> ConnectAsync(RackSettings settings, List<string>? notices = null) => StreamRack.ConnectAsync(
        settings,
        new(TimeProvider.System, (_, _) => throw new InvalidOperationException("This rack has no VISA instrument."))
        {
            Notify = (_, text) => notices?.Add(text),
        },
        Stop);

    public static async Task SwitchOnAsync(this IRack rack, Signal? signal = null)
    {
        signal ??= Signal.Default;
        await rack.Modulator.ConfigureAsync(signal, Stop);
        await ((INoiseGenerator)rack.NoiseAttenuator).ConfigureAsync(signal, Stop);
        await rack.Receiver.TuneAsync(signal, Stop);
        await rack.Modulator.SetOutputAsync(true, Stop);
    }

    /// <summary>Polls as a run does, until the lock is as wanted or the rack's time is up.</summary>
    public static async Task<bool> LockBecomesAsync(this IRack rack, bool wanted, double seconds = 2)
    {
        var start = rack.Clock.GetTimestamp();
        while (await rack.Receiver.IsLockedAsync(Stop) != wanted)
        {
            if (rack.Clock.GetElapsedTime(start).TotalSeconds > seconds)
            {
                return false;
            }

            await Task.Delay(TimeSpan.FromMilliseconds(20), rack.Clock, Stop);
        }

        return true;
    }

    public static async Task<PacketSample> CountAtAsync(this IRack rack, double cnDb, double seconds)
    {
        await rack.NoiseAttenuator.SetAsync(Attenuation.FromDecibels(cnDb), Stop);
        return await rack.Receiver.CountPacketsAsync(TimeSpan.FromSeconds(seconds), afterChange: true, Stop);
    }

    public static byte[] Packets(int count, ulong key = 1)
    {
        var stream = new byte[count * TsPacket.Length];
        var source = new NumberedPackets(key);
        for (var i = 0; i < count; i++)
        {
            source.Read(stream.AsSpan(i * TsPacket.Length));
        }

        return stream;
    }
}
