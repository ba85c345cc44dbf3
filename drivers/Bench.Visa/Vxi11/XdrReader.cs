using System.Buffers.Binary;

namespace Bench.Visa;

/// <summary>Reads XDR: big-endian words, and counted bytes padded to a word.</summary>
struct XdrReader(ReadOnlyMemory<byte> data)
{
    ReadOnlyMemory<byte> left = data;

    public uint Word() => BinaryPrimitives.ReadUInt32BigEndian(Take(4).Span);

    public void Skip(int words) => Take(4 * words);

    public ReadOnlyMemory<byte> Bytes()
    {
        var length = Word();
        return Take((length + 3L) & ~3L)[..(int)length];
    }

    ReadOnlyMemory<byte> Take(long count)
    {
        if (count > left.Length)
        {
            throw Faults.Protocol("a VXI-11 message is shorter than its contents");
        }

        var taken = left[..(int)count];
        left = left[taken.Length..];
        return taken;
    }
}
