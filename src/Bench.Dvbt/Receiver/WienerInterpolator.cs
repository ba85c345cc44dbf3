using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Bench.Dvbt;

/// <summary>
/// Finds the gain of every carrier from that of every third, for a channel whose delays are spread evenly about zero over
/// <see cref="Timing.PassbandWidth"/>. The filter is fixed: it learns nothing from the channel or the noise.
/// </summary>
internal static class WienerInterpolator
{
    public const int BlockCarriers = 3 * Simd.Floats;

    const int BlockPilots = BlockCarriers / CarrierLayout.PilotSpacing;
    const int Taps = 32;
    const double DesignNoiseToSignal = 0.001;

    // A block is made from the pilots around it. At the edges of the band it cannot be in their middle, so each place has its weights.
    static readonly Buffer<float>[] WeightsByPlace = MakeWeights();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Interpolate(ComplexSpan pilots, ComplexSpan gains)
    {
        for (var block = 0; block < gains.Length / BlockCarriers; block++)
        {
            var first = Math.Clamp((block * BlockPilots) - ((Taps - BlockPilots) / 2), 0, pilots.Length - Taps);
            ref var weights = ref WeightsByPlace[(block * BlockPilots) - first].Span.AsVectors()[0];
            ref var pilotRe = ref pilots.Re[first];
            ref var pilotIm = ref pilots.Im[first];
            Vector256<float> re0 = default, re1 = default, re2 = default, im0 = default, im1 = default, im2 = default;
            for (nint tap = 0; tap < Taps; tap++, weights = ref weights.At(3))
            {
                var (re, im) = (Vector256.Create(pilotRe.At(tap)), Vector256.Create(pilotIm.At(tap)));
                var (w0, w1, w2) = (weights, weights.At(1), weights.At(2));
                (re0, re1, re2) = (Simd.MultiplyAdd(w0, re, re0), Simd.MultiplyAdd(w1, re, re1), Simd.MultiplyAdd(w2, re, re2));
                (im0, im1, im2) = (Simd.MultiplyAdd(w0, im, im0), Simd.MultiplyAdd(w1, im, im1), Simd.MultiplyAdd(w2, im, im2));
            }

            gains.Store(3 * block, new(re0, im0));
            gains.Store((3 * block) + 1, new(re1, im1));
            gains.Store((3 * block) + 2, new(re2, im2));
        }
    }

    static Buffer<float>[] MakeWeights()
    {
        const int Spacing = CarrierLayout.PilotSpacing;
        static double Correlation(int carriersApart) => Trig.Sinc(carriersApart * Timing.PassbandWidth);

        var amongPilots = Matrix<double>.Build.Dense(
            Taps, Taps, (a, b) => Correlation(Spacing * (a - b)) + (a == b ? DesignNoiseToSignal : 0));
        var withCarriers = Matrix<double>.Build.Dense(Taps, (Spacing * Taps) + BlockCarriers, (tap, k) => Correlation((Spacing * tap) - k));
        var weights = amongPilots.LU().Solve(withCarriers);

        var pool = new BufferPool();
        var byPlace = new Buffer<float>[Taps];
        for (var place = 0; place < Taps; place++)
        {
            byPlace[place] = pool.Take<float>(Taps * BlockCarriers);
            for (var i = 0; i < Taps * BlockCarriers; i++)
            {
                byPlace[place].Span[i] = (float)weights[i / BlockCarriers, (Spacing * place) + (i % BlockCarriers)];
            }
        }

        return byPlace;
    }
}
