using System.Buffers.Binary;

namespace Bench.Visa;

/// <summary>Builds one RPC record at a time, in a buffer that it uses again.</summary>
sealed class XdrWriter
{
    byte[] buffer = new byte[256];
    int length;

    public XdrWriter Begin()
    {
        length = 4;
        return this;
    }

    public XdrWriter Words(params ReadOnlySpan<uint> words)
    {
        foreach (var word in words)
        {
            BinaryPrimitives.WriteUInt32BigEndian(Append(4), word);
        }

        return this;
    }

    public XdrWriter Bytes(ReadOnlySpan<byte> bytes)
    {
        var padded = Words((uint)bytes.Length).Append((bytes.Length + 3) & ~3);
        padded[bytes.Length..].Clear();
        bytes.CopyTo(padded);
        return this;
    }

    /// <summary>The record as one fragment, valid until the next <see cref="Begin"/>.</summary>
    public ReadOnlyMemory<byte> Finish()
    {
        BinaryPrimitives.WriteUInt32BigEndian(buffer, Rpc.LastFragment | (uint)(length - 4));
        return buffer.AsMemory(0, length);
    }

    Span<byte> Append(int count)
    {
        if (length + count > buffer.Length)
        {
            Array.Resize(ref buffer, 2 * (length + count));
        }

        length += count;
        return buffer.AsSpan(length - count, count);
    }
}
