namespace Bench.Dvbt;

/// <summary>Hands out zeroed, aligned buffers. After <see cref="Rewind"/> it reuses their memory, so a new modem is cheap.</summary>
internal sealed class BufferPool
{
    const int CacheLine = 64;

    readonly List<byte[]> blocks = [];
    int taken;

    public Buffer<T> Take<T>(int length)
        where T : unmanaged
    {
        var size = checked((length * Unsafe.SizeOf<T>()) + CacheLine);
        if (taken == blocks.Count)
        {
            blocks.Add([]);
        }

        if (blocks[taken].Length < size)
        {
            blocks[taken] = GC.AllocateUninitializedArray<byte>(size, pinned: true);
        }

        var block = blocks[taken++];
        block.AsSpan(0, size).Clear();
        return new(block, (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(block, 0) & (CacheLine - 1)), length);
    }

    public ComplexBuffer TakeComplex(int length) => new(Take<float>(length), Take<float>(length));

    /// <summary>Takes back every buffer. An object that has one must not be used again.</summary>
    public void Rewind() => taken = 0;
}

/// <summary>An array that starts on a cache line.</summary>
internal readonly struct Buffer<T>(byte[] block, int offset, int length)
    where T : unmanaged
{
    public Span<T> Span => MemoryMarshal.CreateSpan(ref Unsafe.As<byte, T>(ref block[offset]), length);
}
