namespace Bench.Dvbt;

/// <summary>Turns soft cells into pairs of soft bits X and Y, with 0 for each bit that was not sent.</summary>
internal sealed class Depuncturer
{
    /// <summary>How many bytes after the last pair may be overwritten.</summary>
    public const int Overrun = 16;

    readonly int bitsPerCell;
    readonly int sentPerShuffle;
    readonly int restoredPerShuffle;
    readonly Vector128<byte> shuffle = Vector128<byte>.AllBitsSet;
    readonly Buffer<byte> sent;

    public Depuncturer(DvbtMode mode, BufferPool pool)
    {
        var inputsPerPeriod = (int)mode.CodeRate;
        var periods = Vector128<byte>.Count / (2 * inputsPerPeriod);
        bitsPerCell = mode.BitsPerCell;
        (sentPerShuffle, restoredPerShuffle) = (periods * (inputsPerPeriod + 1), periods * 2 * inputsPerPeriod);
        for (var bit = 0; bit < sentPerShuffle; bit++)
        {
            shuffle = shuffle.WithElement(ConvolutionalCode.PlaceOf(mode.CodeRate, bit), (byte)bit);
        }

        sent = pool.Take<byte>((mode.DataCells * bitsPerCell) + Overrun);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Restore(ReadOnlySpan<ulong> softCells, Span<sbyte> pairs)
    {
        nint count = 0;
        nint step = bitsPerCell;
        ref var bits = ref sent.Span[..((softCells.Length * bitsPerCell) + Overrun)][0];
        foreach (var cell in softCells)
        {
            Unsafe.WriteUnaligned(ref bits.At(count), cell);
            count += step;
        }

        var (indices, read, written) = (shuffle, sentPerShuffle, restoredPerShuffle);
        ref var output = ref pairs[..(((int)count / read * written) + Overrun)][0];
        for (nint i = 0; i < count; i += read, output = ref output.At(written))
        {
            Vector128.Shuffle(Vector128.LoadUnsafe(ref bits.At(i)), indices).AsSByte().StoreUnsafe(ref output);
        }
    }
}
