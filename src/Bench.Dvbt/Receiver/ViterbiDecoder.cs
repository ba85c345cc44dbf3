namespace Bench.Dvbt;

/// <summary>Decodes a stream of soft pairs, by cutting it into overlapping blocks for the <see cref="Trellis"/>.</summary>
internal sealed class ViterbiDecoder
{
    const int BlockSteps = 4096;

    readonly int margin;
    readonly Trellis trellis;
    readonly Buffer<sbyte> pending;
    readonly Buffer<byte> output;
    int stepsHeld;
    int bytesDecoded;

    /// <param name="rate">Sets how far the blocks overlap.</param>
    /// <param name="mostStepsAtOnce">The most that one call of <see cref="Advance"/> will bring.</param>
    /// <param name="mostSteps">The most that all of them will bring.</param>
    /// <param name="pool">Gives the buffers.</param>
    public ViterbiDecoder(CodeRate rate, int mostStepsAtOnce, int mostSteps, BufferPool pool)
    {
        margin = stepsHeld = MarginSteps(rate);
        trellis = new((2 * margin) + BlockSteps, pool);
        pending = pool.Take<sbyte>((2 * ((2 * BlockSteps) + (3 * margin) + mostStepsAtOnce)) + Depuncturer.Overrun);
        output = pool.Take<byte>(Simd.RoundUp(mostSteps, 16) / 8);
    }

    /// <summary>Where the caller writes the next soft pairs.</summary>
    public Span<sbyte> Input => pending.Span[(2 * stepsHeld)..];

    /// <summary>How many steps the survivors need in order to merge. The more is punctured, the longer they take.</summary>
    public static int MarginSteps(CodeRate rate) => 32 * ((int)rate + 2);

    /// <summary>Takes the pairs that were written to <see cref="Input"/>.</summary>
    public void Advance(int steps)
    {
        stepsHeld += steps;
        while (stepsHeld >= 2 * (BlockSteps + margin))
        {
            DecodeTwoBlocks(BlockSteps);
        }
    }

    /// <summary>Decodes what is left, and gives all the bits, the earliest highest in each byte.</summary>
    public ReadOnlySpan<byte> Finish()
    {
        while (stepsHeld > margin)
        {
            Input.Clear();
            DecodeTwoBlocks(Math.Min(BlockSteps, Simd.RoundUp(stepsHeld - margin, 16) / 2));
        }

        return output.Span;
    }

    void DecodeTwoBlocks(int steps)
    {
        var pairs = pending.Span;
        var length = 2 * (steps + (2 * margin));
        trellis.Decode(pairs[..length], pairs.Slice(2 * steps, length), margin, output.Span[bytesDecoded..]);
        bytesDecoded += 2 * steps / 8;
        stepsHeld -= 2 * steps;
        pairs.Slice(4 * steps, 2 * stepsHeld).CopyTo(pairs);
    }
}
