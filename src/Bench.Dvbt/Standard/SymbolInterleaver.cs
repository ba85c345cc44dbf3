using System.Numerics;

namespace Bench.Dvbt;

/// <summary>The permutation of the data cells within a symbol.</summary>
internal static class SymbolInterleaver
{
    /// <summary>For each cell that leaves the bit interleaver, its place among the symbol's data cells.</summary>
    public static int[] Places(FftSize fft, int cells, int symbol)
    {
        var h = Permutation(fft).Where(value => value < cells).ToArray();
        if (symbol % 2 == 0)
        {
            return h;
        }

        var inverse = new int[cells];
        for (var q = 0; q < cells; q++)
        {
            inverse[h[q]] = q;
        }

        return inverse;
    }

    static IEnumerable<int> Permutation(FftSize fft)
    {
        var feedback = fft == FftSize.Fft2K ? 0b1001u : 0b1010011u;
        int[] wiring = fft == FftSize.Fft2K ? [0, 7, 5, 1, 8, 2, 6, 9, 3, 4] : [5, 11, 3, 0, 10, 8, 6, 9, 2, 4, 1, 7];
        var top = wiring.Length - 1;
        var register = 0;
        for (var i = 0; i < (int)fft; i++)
        {
            register = i <= 2 ? i / 2 : (register >> 1) | ((BitOperations.PopCount((uint)register & feedback) & 1) << top);
            var value = i % 2 * (int)fft / 2;
            for (var bit = 0; bit <= top; bit++)
            {
                value |= ((register >> (top - bit)) & 1) << wiring[bit];
            }

            yield return value;
        }
    }
}
