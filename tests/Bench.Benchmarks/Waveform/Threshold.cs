using Bench.Dvbt;

namespace Bench.Benchmarks;

/// <summary>Finds the C/N at which a link reaches the reference BER.</summary>
internal static class Threshold
{
    const long LookBits = 2_000_000;
    const double HighestCnDb = 45;
    const double HalfSpanDb = 0.1;

    /// <summary>The direct path's C/N in dB, or NaN if no C/N is enough. With 10⁸ bits, it scatters by about 0.01 dB.</summary>
    public static double Find(DvbtLink link, long bits)
    {
        ulong seed = 0;
        double Excess(double cnDb, long count) =>
            Math.Log10((link.Decode(new(cnDb), count, ++seed).Errors + 0.5) / count / DvbtMode.ReferenceBer);

        if (Excess(HighestCnDb, LookBits) > 0)
        {
            return double.NaN;
        }

        var (low, high) = (-10.0, HighestCnDb);
        while (high - low > HalfSpanDb)
        {
            var middle = (low + high) / 2;
            (low, high) = Excess(middle, high - low > 4 ? LookBits / 8 : LookBits) > 0 ? (middle, high) : (low, middle);
        }

        // Two long counts, one on each side. If the looks were unlucky and they do not straddle the threshold, they move until they do.
        var (below, above) = (low - HalfSpanDb, high + HalfSpanDb);
        var (worse, better) = (Excess(below, bits / 2), Excess(above, bits / 2));
        var span = above - below;
        while (worse < 0 || better > 0)
        {
            (below, worse, better) = worse < 0
                ? (below - span, Excess(below - span, bits / 2), worse)
                : (below + span, better, Excess(below + (2 * span), bits / 2));
        }

        return below + (span * worse / (worse - better));
    }
}
