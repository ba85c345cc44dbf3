namespace Bench.Dvbt;

/// <summary>Writes samples as I, Q, I, Q. Their number must be a multiple of 16.</summary>
internal static class SamplePairs
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector256<float> First, Vector256<float> Second) Zip(Vector256<float> re, Vector256<float> im)
    {
        var (low, high) = (Simd.ZipLow(re, im), Simd.ZipHigh(re, im));
        return (Simd.LowerHalves(low, high), Simd.UpperHalves(low, high));
    }

    /// <summary>Multiplies by a gain, and clips at ± the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void WriteFloats(ComplexSpan samples, float gain, float limit, Span<byte> output)
    {
        var pairs = MemoryMarshal.Cast<byte, Vector256<float>>(output);
        for (var i = 0; i < samples.Vectors; i++)
        {
            var (re, im) = samples.Load(i);
            (pairs[2 * i], pairs[(2 * i) + 1]) = Zip(Clip(re * gain, limit), Clip(im * gain, limit));
        }
    }

    /// <summary>Multiplies by a gain, clips at ± the limit, and rounds to 16 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void WriteShorts(ComplexSpan samples, float gain, float limit, Span<byte> output)
    {
        var pairs = MemoryMarshal.Cast<byte, Vector256<short>>(output);
        for (var i = 0; i < samples.Vectors; i++)
        {
            pairs[i] = Round(samples.Load(i), gain, limit);
        }
    }

    /// <summary>Multiplies by a gain, clips at ± the limit, and rounds to 8 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void WriteBytes(ComplexSpan samples, float gain, float limit, Span<byte> output)
    {
        var pairs = MemoryMarshal.Cast<byte, Vector256<sbyte>>(output);
        for (var i = 0; i < samples.Vectors / 2; i++)
        {
            pairs[i] = Vector256.Narrow(Round(samples.Load(2 * i), gain, limit), Round(samples.Load((2 * i) + 1), gain, limit));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Vector256<float> Clip(Vector256<float> values, float limit) =>
        Vector256.ClampNative(values, Vector256.Create(-limit), Vector256.Create(limit));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Vector256<short> Round(ComplexVector samples, float gain, float limit)
    {
        var (first, second) = Zip(Clip(samples.Re * gain, limit), Clip(samples.Im * gain, limit));
        return Vector256.Narrow(
            Vector256.ConvertToInt32Native(Vector256.Round(first)), Vector256.ConvertToInt32Native(Vector256.Round(second)));
    }
}
