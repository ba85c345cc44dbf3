using System.Collections.Concurrent;
using System.Numerics;

namespace Bench.Dvbt;

/// <summary>An unscaled FFT of a power of two, from 64 points: radix-4 Stockham passes, which need no bit reversal.</summary>
internal sealed class Fft(int size, Workspace workspace)
{
    static readonly ConcurrentDictionary<int, Buffer<ComplexVector>[]> TwiddlesBySize = new();

    readonly Buffer<ComplexVector>[] twiddles = TwiddlesBySize.GetOrAdd(size, MakeTwiddles);
    readonly ComplexBuffer scratch = workspace.TakeComplex(size);

    /// <summary>The transform with exponent −j. The input is kept, and must not overlap the output.</summary>
    public void Forward(ComplexSpan input, ComplexSpan output)
    {
        var hasRadix2Pass = BitOperations.Log2((uint)size) % 2 == 1;
        var from = input[..size];
        var to = output[..size];
        var spare = scratch.Span;
        if ((twiddles.Length + (hasRadix2Pass ? 1 : 0)) % 2 == 0)
        {
            spare = to;
            to = scratch.Span;
        }

        for (var pass = 0; pass < twiddles.Length; pass++)
        {
            Radix4(from, to, twiddles[pass].Span, 1 << (2 * pass));
            from = to;
            to = spare;
            spare = from;
        }

        if (hasRadix2Pass)
        {
            Radix2(from, to);
        }
    }

    /// <summary>The transform with exponent +j, which is the forward one with the real and imaginary parts exchanged.</summary>
    public void Inverse(ComplexSpan input, ComplexSpan output) => Forward(new(input.Im, input.Re), new(output.Im, output.Re));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    static void Radix4(ComplexSpan from, ComplexSpan to, Span<ComplexVector> twiddles, int stride)
    {
        ref var xRe = ref from.Re.AsVectors()[0];
        ref var xIm = ref from.Im.AsVectors()[0];
        ref var yRe = ref to.Re.AsVectors()[0];
        ref var yIm = ref to.Im.AsVectors()[0];
        ref var w = ref twiddles[0];
        nint quarter = from.Vectors / 4;
        nint run = Math.Max(1, stride / Simd.Floats);
        for (nint done = 0; done < quarter; done += run)
        {
            for (nint i = 0; i < run; i++)
            {
                var a = new ComplexVector(xRe, xIm);
                var c = new ComplexVector(xRe.At(2 * quarter), xIm.At(2 * quarter));
                var (evenSum, evenDifference) = (a + c, a - c);
                var b = new ComplexVector(xRe.At(quarter), xIm.At(quarter));
                var d = new ComplexVector(xRe.At(3 * quarter), xIm.At(3 * quarter));
                var (oddSum, oddDifference) = (b + d, b - d);
                var y0 = evenSum + oddSum;
                var y2 = (evenSum - oddSum) * w.At(1);
                var y1 = new ComplexVector(evenDifference.Re + oddDifference.Im, evenDifference.Im - oddDifference.Re) * w;
                var y3 = new ComplexVector(evenDifference.Re - oddDifference.Im, evenDifference.Im + oddDifference.Re) * w.At(2);
                Store(ref yRe, y0.Re, y1.Re, y2.Re, y3.Re, stride, run);
                Store(ref yIm, y0.Im, y1.Im, y2.Im, y3.Im, stride, run);
                xRe = ref xRe.At(1);
                xIm = ref xIm.At(1);
                yRe = ref yRe.At(1);
                yIm = ref yIm.At(1);
            }

            yRe = ref yRe.At(3 * run);
            yIm = ref yIm.At(3 * run);
            w = ref w.At(3);
        }
    }

    // The four outputs of a butterfly go a stride apart. In the first two passes that is less than a vector, so they are interleaved.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static void Store(
        ref Vector256<float> y, Vector256<float> a, Vector256<float> b, Vector256<float> c, Vector256<float> d, int stride, nint run)
    {
        if (stride >= Simd.Floats)
        {
            y = a;
            y.At(run) = b;
            y.At(2 * run) = c;
            y.At(3 * run) = d;
            return;
        }

        if (stride == 1)
        {
            var (acLow, bdLow, acHigh, bdHigh) = (Simd.ZipLow(a, c), Simd.ZipLow(b, d), Simd.ZipHigh(a, c), Simd.ZipHigh(b, d));
            (a, b) = (Simd.ZipLow(acLow, bdLow), Simd.ZipHigh(acLow, bdLow));
            (c, d) = (Simd.ZipLow(acHigh, bdHigh), Simd.ZipHigh(acHigh, bdHigh));
        }

        y = Simd.LowerHalves(a, b);
        y.At(1) = Simd.LowerHalves(c, d);
        y.At(2) = Simd.UpperHalves(a, b);
        y.At(3) = Simd.UpperHalves(c, d);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    static void Radix2(ComplexSpan from, ComplexSpan to)
    {
        var half = from.Vectors / 2;
        for (var i = 0; i < half; i++)
        {
            var (a, b) = (from.Load(i), from.Load(half + i));
            to.Store(i, a + b);
            to.Store(half + i, a - b);
        }
    }

    static Buffer<ComplexVector>[] MakeTwiddles(int size)
    {
        if (size < 64 || !BitOperations.IsPow2(size))
        {
            throw new ArgumentOutOfRangeException(nameof(size), size, "The size must be a power of two, from 64.");
        }

        var workspace = new Workspace();
        var passes = new Buffer<ComplexVector>[BitOperations.Log2((uint)size) / 2];
        for (var pass = 0; pass < passes.Length; pass++)
        {
            var stride = 1 << (2 * pass);
            var run = Math.Max(stride, Simd.Floats);
            passes[pass] = workspace.Take<ComplexVector>(3 * size / 4 / run);
            for (var entry = 0; entry < passes[pass].Span.Length; entry++)
            {
                var parts = MemoryMarshal.Cast<ComplexVector, float>(passes[pass].Span.Slice(entry, 1));
                for (var lane = 0; lane < Simd.Floats; lane++)
                {
                    var butterfly = ((entry / 3 * run) + lane) / stride * stride;
                    var (sin, cos) = Math.SinCos(-Math.Tau * butterfly * ((entry % 3) + 1) / size);
                    (parts[lane], parts[Simd.Floats + lane]) = ((float)cos, (float)sin);
                }
            }
        }

        return passes;
    }
}
