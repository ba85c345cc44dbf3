using System.Numerics;

namespace Bench.Dvbt;

/// <summary>Transmission parameter signalling, for a non-hierarchical signal with no cell identifier.</summary>
internal static class Tps
{
    const int SyncWord = 0b0011_0101_1110_1110;
    const int LengthWithoutCellId = 0b010111;
    const int BchGenerator = 0b100_0011_0111_0111;
    const int BchBits = 14;

    /// <summary>Bits s1 to s67 of frame 0, 1, 2 or 3.</summary>
    public static IReadOnlyList<int> Bits(DvbtMode mode, int frame)
    {
        List<int> bits = [];
        void Add(int value, int width) => bits.AddRange(Enumerable.Range(1, width).Select(i => (value >> (width - i)) & 1));

        Add(frame % 2 == 0 ? SyncWord : ~SyncWord, 16);
        Add(LengthWithoutCellId, 6);
        Add(frame, 2);
        Add((mode.BitsPerCell / 2) - 1, 2);
        Add(0, 3); // No hierarchy.
        Add(Array.IndexOf(Enum.GetValues<CodeRate>(), mode.CodeRate), 3);
        Add(0, 3); // No low-priority stream.
        Add(BitOperations.Log2(32 / (uint)mode.Guard), 2);
        Add(mode.Fft == FftSize.Fft2K ? 0 : 1, 2);
        Add(0, 14); // The cell identifier and the reserved bits.
        Add(bits.Concat(new int[BchBits]).Aggregate(0, Divide), BchBits);
        return bits;
    }

    /// <summary>For each symbol of a super-frame, the sign of the TPS cells relative to the reference sequence.</summary>
    public static float[] Signs(DvbtMode mode)
    {
        List<float> signs = [];
        for (var frame = 0; signs.Count < ModeSizes.SymbolsPerSuperFrame; frame++)
        {
            signs.Add(1);
            foreach (var bit in Bits(mode, frame))
            {
                signs.Add(bit == 0 ? signs[^1] : -signs[^1]);
            }
        }

        return [.. signs];
    }

    static int Divide(int remainder, int nextBit) => ((remainder << 1) | nextBit) ^ ((remainder >> (BchBits - 1)) * BchGenerator);
}
