namespace Bench.Dvbt;

/// <summary>
/// The demultiplexer and bit interleaver. The demultiplexer gives the first half of a cell's coded bits to I and the second half to Q,
/// so cells keep their bits in coded order, and all that is left to do is to rotate each bit within its block of 126 cells.
/// </summary>
internal sealed class BitInterleaver<TCell>
    where TCell : unmanaged
{
    const int Block = 126;
    const int MostBits = 6;

    readonly TCell[] twice = new TCell[2 * Block];
    readonly Vector256<TCell>[] masks = new Vector256<TCell>[MostBits];
    readonly int[] rotations = new int[MostBits];

    /// <param name="bitsPerCell">2, 4 or 6.</param>
    /// <param name="maskOf">The bit mask within a cell for each of its coded bits, from the earliest.</param>
    /// <param name="inverse">Whether to undo the interleaving.</param>
    public BitInterleaver(int bitsPerCell, Func<int, TCell> maskOf, bool inverse)
    {
        ReadOnlySpan<int> rotationOfStream = [0, 63, 105, 42, 21, 84];
        for (var bit = 0; bit < bitsPerCell; bit++)
        {
            var (axis, level) = Math.DivRem(bit, bitsPerCell / 2);
            var rotation = rotationOfStream[(2 * level) + axis];
            rotations[bit] = inverse ? Block - rotation : rotation;
            masks[bit] = Vector256.Create(maskOf(bit));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Span<TCell> cells)
    {
        var (m0, m1, m2, m3, m4, m5) = (masks[0], masks[1], masks[2], masks[3], masks[4], masks[5]);
        ref var from0 = ref twice[rotations[0]];
        ref var from1 = ref twice[rotations[1]];
        ref var from2 = ref twice[rotations[2]];
        ref var from3 = ref twice[rotations[3]];
        ref var from4 = ref twice[rotations[4]];
        ref var from5 = ref twice[rotations[5]];
        for (var start = 0; start < cells.Length; start += Block)
        {
            var block = cells.Slice(start, Block);
            block.CopyTo(twice);
            block.CopyTo(twice.AsSpan(Block));
            for (var cell = 0; cell < Block; cell += Vector256<TCell>.Count)
            {
                var i = (nuint)Math.Min(cell, Block - Vector256<TCell>.Count);
                var mixed = (Vector256.LoadUnsafe(ref from0, i) & m0) | (Vector256.LoadUnsafe(ref from1, i) & m1)
                    | (Vector256.LoadUnsafe(ref from2, i) & m2) | (Vector256.LoadUnsafe(ref from3, i) & m3)
                    | (Vector256.LoadUnsafe(ref from4, i) & m4) | (Vector256.LoadUnsafe(ref from5, i) & m5);
                mixed.StoreUnsafe(ref block[0], i);
            }
        }
    }
}
