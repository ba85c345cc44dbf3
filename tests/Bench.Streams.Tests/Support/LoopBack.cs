namespace Bench.Streams.Tests;

/// <summary>A paced output and a receiver in one: it gives back the packets that were sent, late, and corrupts some of them.</summary>
sealed class LoopBack : Transmitter
{
    const ulong Seed = 7;

    readonly NumberedPackets packets = new(Seeds.Derive(Seeds.Derive(Seed, 0), 0));
    readonly byte[] block = new byte[2 * SoftwareSignal.BlockSamples];
    readonly Queue<byte[]> onTheirWay = [];
    long made;

    public LoopBack()
        : base(Seed)
    {
    }

    public LossyFeed Feed { get; } = new();

    /// <summary>How many packets the receiver keeps.</summary>
    public int Lag { get; init; }

    /// <summary>What becomes of a packet, given its number, at the moment when it is sent. An empty one is lost.</summary>
    public Func<long, byte[], byte[]> Receive { get; set; } = (_, packet) => packet;

    public override Converter Converter { get; } = Converter.ForProgram(SampleFormat.Cs8, null);

    public override bool IsPaced => true;

    public async Task<NumberedGate> StartAsync(List<string>? notices = null)
    {
        var gate = new NumberedGate(this, Feed, new(), (_, text) => notices?.Add(text));
        await ConfigureAsync(Core.Signal.Default, Racks.Stop);
        SetOutput(true);
        for (var polls = 0; !await gate.IsLockedAsync(Racks.Stop); polls++)
        {
            Assert.InRange(polls, 0, 20);
            await TransmitAsync(TimeSpan.FromMilliseconds(100), Racks.Stop);
        }

        return gate;
    }

    public override string Identify() => "a loop";

    public override Task TransmitAsync(TimeSpan time, CancellationToken ct)
    {
        for (var end = Signal!.Tracker.Sent + Signal.PacketsIn(time); Signal.Tracker.Sent < end;)
        {
            Signal.Render(Converter, block);
            for (; made < Signal.Tracker.Sent; made++)
            {
                var packet = new byte[TsPacket.Length];
                packets.Write(made, packet);
                onTheirWay.Enqueue(Receive(made, packet));
            }

            while (onTheirWay.Count > Lag)
            {
                Feed.Framer.Push(onTheirWay.Dequeue());
            }
        }

        return Task.CompletedTask;
    }

    public override void ThrowIfFailed()
    {
    }
}

/// <summary>A feed into which a test pushes bytes and losses.</summary>
sealed class LossyFeed() : PacketFeed(new(Role.Receiver, "ts-stream", "a test"))
{
    public void Lose() => NoteLoss();

    public override string Identify() => "a test";

    public override Task StartAsync(Signal signal, CancellationToken ct) => Task.CompletedTask;

    public override ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
