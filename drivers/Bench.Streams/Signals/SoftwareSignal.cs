namespace Bench.Streams;

/// <summary>
/// One unbroken DVB-T signal of numbered packets, with echoes and noise. The modulator runs on through every change, also while the
/// output is off, so a sample's place in the stream says which packet it carries. One thread may render while another makes changes.
/// </summary>
sealed class SoftwareSignal
{
    /// <summary>The samples that <see cref="Render"/> makes at a time: under 2 ms in an 8 MHz channel.</summary>
    public const int BlockSamples = 16384;

    /// <summary>The longest delay of an echo, early or late. It is beyond a whole symbol of any mode.</summary>
    public static readonly Delay LongestDelay = new(2000);

    readonly Lock mutex = new();
    readonly SwitchedChannel channel;
    readonly GaussianNoise noise;
    readonly ComplexBuffer samples;
    readonly double directPower;
    int silentBlocks;

    /// <param name="mode">The DVB-T mode.</param>
    /// <param name="seed">Chooses the packets' bytes and the noise.</param>
    public SoftwareSignal(DvbtMode mode, ulong seed)
    {
        var pool = new BufferPool();
        var packets = new NumberedPackets(Seeds.Derive(seed, 0));
        var modulator = new Modulator(mode, new OuterCoder(packets).Primed().Read, pool);
        channel = new(modulator, (int)mode.SamplesIn(LongestDelay) + ImpulseResponse.SincReach + 1);
        noise = new(0, Seeds.Derive(seed, 1));
        samples = pool.TakeComplex(BlockSamples);
        directPower = Modulator.Power(mode);
        Mode = mode;
        Tracker = new(packets);
    }

    public DvbtMode Mode { get; }

    public PacketTracker Tracker { get; }

    public ChannelState State { get; private set; } = ChannelState.Off;

    /// <summary>The first packet that is sent wholly in the present state.</summary>
    public long FirstSinceChange { get; private set; }

    /// <summary>The first packet that is sent wholly after the output last went on.</summary>
    public long FirstSinceOn { get; private set; }

    /// <summary>The packets that are sent in a time, rounded up.</summary>
    public long PacketsIn(TimeSpan time) => (long)Math.Ceiling(time.TotalSeconds * TsPacket.RateOf(Mode));

    public TimeSpan TimeOf(long packets) => TimeSpan.FromSeconds(packets / TsPacket.RateOf(Mode));

    public void Change(ChannelState wanted)
    {
        var response = wanted.Echoes.Echoes.SequenceEqual(State.Echoes.Echoes) ? null : new ImpulseResponse(Mode, wanted.Echoes);
        lock (mutex)
        {
            if (wanted == State)
            {
                return;
            }

            if (response is not null)
            {
                channel.Switch(response);
            }

            noise.Power = GaussianNoise.PowerFor(Mode, wanted.NoiseToSignal);

            // The symbol under way is corrupted, and the outer interleaver spreads each packet over those before it.
            FirstSinceChange = PacketsBefore(channel.Position + Mode.SymbolSamples) + OuterInterleaver.Branches;
            FirstSinceOn = wanted.IsOn && !State.IsOn ? FirstSinceChange : FirstSinceOn;
            State = wanted;
        }
    }

    /// <summary>
    /// Sends a few symbols of zeros. A receiver can miss a loss of whole symbols, and then decode wrong data until it loses its lock.
    /// </summary>
    public void Interrupt()
    {
        lock (mutex)
        {
            silentBlocks = 1 + (4 * Mode.SymbolSamples / BlockSamples);
        }
    }

    /// <summary>Writes the next <see cref="BlockSamples"/> samples.</summary>
    public void Render(Converter converter, Span<byte> output)
    {
        lock (mutex)
        {
            var block = samples.Span;
            channel.Read(block);
            var isSilent = !State.IsOn || silentBlocks > 0;
            silentBlocks = Math.Max(0, silentBlocks - 1);
            if (isSilent || State.Path == NoisePath.Alone)
            {
                block.Re.Clear();
                block.Im.Clear();
            }

            if (!isSilent)
            {
                noise.AddTo(block);
            }

            converter.Write(block, directPower, output);
            Tracker.Sent = PacketsBefore(channel.Position);
        }
    }

    long PacketsBefore(long sample) => sample / Mode.SymbolSamples * Mode.BitsPerSymbol / (8 * ReedSolomon.CodedBytes);
}
