using System.Buffers.Binary;

namespace Bench.Dvbt;

/// <summary>The RS(204,188) coder. It divides by the generator four bytes at a time, as a sliced CRC does.</summary>
internal static class ReedSolomon
{
    public const int CodedBytes = 204;

    const int FieldPolynomial = 0x11D;

    // Entry 256·n + b is the remainder that byte b leaves when n zero bytes follow it. The highest power is in the lowest byte.
    static readonly UInt128[] Remainders = MakeRemainders();

    /// <summary>Writes the 16 parity bytes after the packet's 188.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AppendParity(Span<byte> packet)
    {
        var table = Remainders;
        UInt128 remainder = 0;
        for (var i = 0; i < IPacketSource.PacketBytes; i += sizeof(uint))
        {
            var top = (uint)remainder ^ BinaryPrimitives.ReadUInt32LittleEndian(packet[i..]);
            remainder = (remainder >> 32) ^ table[768 + (byte)top] ^ table[512 + (byte)(top >> 8)]
                ^ (table[256 + (byte)(top >> 16)] ^ table[top >> 24]);
        }

        BinaryPrimitives.WriteUInt128LittleEndian(packet[IPacketSource.PacketBytes..], remainder);
    }

    static UInt128[] MakeRemainders()
    {
        // The product of (x + α^i) for i from 0 to 15, less its leading term.
        byte[] generator = [59, 13, 104, 189, 68, 209, 30, 8, 163, 65, 41, 229, 98, 50, 36, 59];
        var table = new UInt128[4 * 256];
        for (var i = 0; i < table.Length; i++)
        {
            table[i] = i < 256
                ? BinaryPrimitives.ReadUInt128LittleEndian(Array.ConvertAll(generator, coefficient => Multiply(coefficient, i)))
                : (table[i - 256] >> 8) ^ table[(byte)table[i - 256]];
        }

        return table;
    }

    static byte Multiply(int a, int b)
    {
        var product = 0;
        for (; b != 0; b >>= 1)
        {
            product ^= (b & 1) * a;
            a = (a << 1) ^ ((a >> 7) * FieldPolynomial);
        }

        return (byte)product;
    }
}
