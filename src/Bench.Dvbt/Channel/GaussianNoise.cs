using static System.Runtime.Intrinsics.Vector256;
using static Bench.Dvbt.Simd;

namespace Bench.Dvbt;

/// <summary>
/// White complex Gaussian noise, each sample made afresh: eight xoshiro128++ generators (Blackman and Vigna) feed the Box-Muller
/// transform. The tails reach 6.5 standard deviations.
/// </summary>
internal sealed class GaussianNoise
{
    readonly Vector256<uint>[] state = new Vector256<uint>[4];

    /// <param name="power">The mean of |sample|².</param>
    /// <param name="seed">The same seed gives the same noise.</param>
    public GaussianNoise(double power, ulong seed)
    {
        Power = power;
        var words = MemoryMarshal.Cast<Vector256<uint>, ulong>(state.AsSpan());
        for (var i = 0; i < words.Length; i++)
        {
            words[i] = Seeds.Derive(seed, i);
        }
    }

    /// <summary>The mean of |sample|².</summary>
    public double Power { get; set; }

    /// <summary>The noise whose power within the carriers' band is a given multiple of the modulator's.</summary>
    public static GaussianNoise RelativeToSignal(DvbtMode mode, double noiseToSignal, ulong seed) =>
        new(PowerFor(mode, noiseToSignal), seed);

    /// <summary>The <see cref="Power"/> of that noise, which is white, and so wider than the carriers.</summary>
    public static double PowerFor(DvbtMode mode, double noiseToSignal) =>
        noiseToSignal * Modulator.Power(mode) * mode.FftPoints / mode.Carriers;

    /// <summary>Adds noise to a whole number of vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(ComplexSpan samples)
    {
        var power = (float)Power;
        if (power == 0)
        {
            return;
        }

        // The transform is one long chain of dependent steps. In two short loops, the processor can overlap many samples.
        const int Batch = 32;
        Span<Vector256<float>> radii = stackalloc Vector256<float>[Batch];
        Span<Vector256<uint>> angles = stackalloc Vector256<uint>[Batch];
        var (s0, s1, s2, s3) = (state[0], state[1], state[2], state[3]);
        for (var start = 0; start < samples.Vectors; start += Batch)
        {
            var count = Math.Min(Batch, samples.Vectors - start);
            for (var i = 0; i < count; i++)
            {
                radii[i] = ConvertToSingle(((Next(ref s0, ref s1, ref s2, ref s3) >>> 1) | Vector256<uint>.One).AsInt32());
                angles[i] = Next(ref s0, ref s1, ref s2, ref s3);
            }

            foreach (ref var radius in radii[..count])
            {
                radius = Sqrt(LogOfFraction(radius) * -power);
            }

            var re = samples.Re.AsVectors().Slice(start, count);
            var im = samples.Im.AsVectors().Slice(start, count);
            for (var i = 0; i < count; i++)
            {
                var direction = OnUnitCircle(angles[i]);
                re[i] = MultiplyAdd(radii[i], direction.Re, re[i]);
                im[i] = MultiplyAdd(radii[i], direction.Im, im[i]);
            }
        }

        (state[0], state[1], state[2], state[3]) = (s0, s1, s2, s3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Vector256<uint> Next(ref Vector256<uint> s0, ref Vector256<uint> s1, ref Vector256<uint> s2, ref Vector256<uint> s3)
    {
        var sum = s0 + s3;
        var result = ((sum << 7) | (sum >>> 25)) + s0;
        var shifted = s1 << 9;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = (s3 << 11) | (s3 >>> 21);
        return result;
    }

    // ln(x / 2^31), from x = 2^e · m with m near 1, and ln m = 2 artanh((m − 1)/(m + 1)).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Vector256<float> LogOfFraction(Vector256<float> x)
    {
        var exponent = (x.AsInt32() - Create(0.70710678f).AsInt32()) >> 23;
        var mantissa = (x.AsInt32() - (exponent << 23)).AsSingle();
        var s = (mantissa - Vector256<float>.One) / (mantissa + Vector256<float>.One);
        var square = s * s;
        var series = MultiplyAdd(MultiplyAdd(Create(2f / 5), square, Create(2f / 3)), square, Create(2f));
        return MultiplyAdd(series, s, ConvertToSingle(exponent - Create(31)) * 0.69314718f);
    }

    // The high bits choose an angle in the right half of the circle, where Taylor series serve, and the lowest bit chooses the half.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static ComplexVector OnUnitCircle(Vector256<uint> random)
    {
        var angle = ConvertToSingle(random.AsInt32()) * (MathF.PI / (1L << 32));
        var square = angle * angle;
        var sin = MultiplyAdd(MultiplyAdd(Create(1f / 362880), square, Create(-1f / 5040)), square, Create(1f / 120));
        sin = MultiplyAdd(MultiplyAdd(sin, square, Create(-1f / 6)), square, Vector256<float>.One) * angle;
        var cos = MultiplyAdd(MultiplyAdd(Create(1f / 40320), square, Create(-1f / 720)), square, Create(1f / 24));
        cos = MultiplyAdd(MultiplyAdd(cos, square, Create(-1f / 2)), square, Vector256<float>.One);
        return new(cos ^ (random << 31).AsSingle(), sin);
    }
}
