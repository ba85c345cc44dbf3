namespace Bench.Dvbt;

/// <summary>
/// An echo channel whose echoes can be changed between any two samples. The direct path keeps its timing, and a new echo is there at
/// once, since the channel remembers the signal as far back as an echo can reach.
/// </summary>
internal sealed class SwitchedChannel
{
    readonly History history;
    readonly BufferPool pool = new();
    readonly int reach;
    SampleSource channel;

    /// <param name="source">The signal with no echo.</param>
    /// <param name="reach">The most samples by which a tap may come before or after the direct path.</param>
    public SwitchedChannel(SampleSource source, int reach)
    {
        this.reach = reach;
        history = new(source, reach);
        channel = history;
    }

    /// <summary>How many samples have been read.</summary>
    public long Position { get; private set; }

    public void Switch(ImpulseResponse response)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Math.Max(-response.First, response.Last), reach);
        pool.Rewind();
        history.GoTo(Position - response.Last);
        channel = EchoChannel.After(history, response, pool);

        // A new filter starts empty. What it gives until its last tap has filled lies in the past.
        channel.Read(pool.TakeComplex(response.Last).Span);
    }

    public void Read(ComplexSpan destination)
    {
        channel.Read(destination);
        Position += destination.Length;
    }

    /// <summary>A signal that can be read again from a little way back. Before its start it is zero.</summary>
    sealed class History : SampleSource
    {
        const int BlockSamples = 2048;

        readonly SampleSource source;
        readonly ComplexBuffer ring;
        readonly int size;
        long made;
        long next;
        Range block;

        public History(SampleSource source, int reach)
        {
            // The filter reads ahead by its pre-echoes and by one FFT, which is under five times the span of its taps.
            size = Simd.RoundUp((12 * reach) + (4 * BlockSamples), BlockSamples);
            ring = new BufferPool().TakeComplex(size);
            this.source = source;
        }

        protected override ComplexSpan Block => ring.Span[block];

        public void GoTo(long position)
        {
            next = position;
            DropBlock();
        }

        protected override void MakeBlock()
        {
            if (next == made)
            {
                source.Read(ring.Span.Slice((int)(made % size), BlockSamples));
                made += BlockSamples;
            }

            var start = (int)((next + size) % size);
            var length = BlockSamples - (start % BlockSamples);
            block = start..(start + length);
            next += length;
        }
    }
}
