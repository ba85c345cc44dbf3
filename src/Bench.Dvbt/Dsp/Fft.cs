using System.Collections.Concurrent;
using System.Numerics;

namespace Bench.Dvbt;

/// <summary>An unscaled FFT of a power of two, from 64 points: radix-4 Stockham passes, which need no bit reversal.</summary>
internal sealed class Fft(int size, BufferPool pool)
{
    static readonly ConcurrentDictionary<int, Buffer<ComplexVector>[]> TwiddlesBySize = new();

    readonly Buffer<ComplexVector>[] twiddles = TwiddlesBySize.GetOrAdd(size, MakeTwiddles);
    readonly ComplexBuffer scratch = pool.TakeComplex(size);

    /// <summary>The transform with exponent −j. The input is kept, and must not overlap the output.</summary>
    public void Forward(ComplexSpan input, ComplexSpan output)
    {
        var from = input[..size];
        var to = twiddles.Length % 2 == 0 ? output[..size] : scratch.Span;
        var spare = twiddles.Length % 2 == 0 ? scratch.Span : output[..size];
        for (var pass = 0; pass < twiddles.Length; pass++)
        {
            if (pass < 2)
            {
                NarrowPass(from, to, twiddles[pass].Span, isFirst: pass == 0);
            }
            else
            {
                WidePass(from, to, twiddles[pass].Span);
            }

            from = to;
            to = spare;
            spare = from;
        }

        if (size >> (2 * twiddles.Length) == 4)
        {
            LastPassOf4(from, to);
        }
        else
        {
            LastPassOf8(from, to);
        }
    }

    /// <summary>The transform with exponent +j, which is the forward one with the real and imaginary parts exchanged.</summary>
    public void Inverse(ComplexSpan input, ComplexSpan output) => Forward(new(input.Im, input.Re), new(output.Im, output.Re));

    // The outputs of a butterfly go 1, 4, 16 and so on apart. In the first two passes that is less than a vector, so they are interleaved.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    static void NarrowPass(ComplexSpan from, ComplexSpan to, Span<ComplexVector> twiddles, bool isFirst)
    {
        var x = new Cursor(from);
        var y = new Cursor(to);
        var quarter = Cursor.Offset(from.Vectors / 4);
        for (var i = 0; i < twiddles.Length; i += 3, x = x.Plus(Cursor.Offset(1)), y = y.Plus(Cursor.Offset(4)))
        {
            ref var w = ref twiddles[i];
            Butterfly(x, quarter, out var a, out var b, out var c, out var d);
            (b, c, d) = (b * w, c * w.At(1), d * w.At(2));
            StoreInterleaved(ref y.Re, a.Re, b.Re, c.Re, d.Re, isFirst);
            StoreInterleaved(ref y.Im, a.Im, b.Im, c.Im, d.Im, isFirst);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    static void WidePass(ComplexSpan from, ComplexSpan to, Span<ComplexVector> twiddles)
    {
        var x = new Cursor(from);
        var y = new Cursor(to);
        var quarter = Cursor.Offset(from.Vectors / 4);
        var run = quarter / (twiddles.Length / 3);
        for (var i = 0; i < twiddles.Length; i += 3, y = y.Plus(3 * run))
        {
            var (w1, w2, w3) = (twiddles[i], twiddles[i + 1], twiddles[i + 2]);
            for (var left = run; left > 0; left -= Cursor.Offset(1), x = x.Plus(Cursor.Offset(1)), y = y.Plus(Cursor.Offset(1)))
            {
                Butterfly(x, quarter, out var a, out var b, out var c, out var d);
                y.Store(a);
                y.Plus(run).Store(b * w1);
                y.Plus(2 * run).Store(c * w2);
                y.Plus(3 * run).Store(d * w3);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    static void LastPassOf4(ComplexSpan from, ComplexSpan to)
    {
        var quarter = Cursor.Offset(from.Vectors / 4);
        for (nint i = 0; i < quarter; i += Cursor.Offset(1))
        {
            var y = new Cursor(to).Plus(i);
            Butterfly(new Cursor(from).Plus(i), quarter, out var a, out var b, out var c, out var d);
            y.Store(a);
            y.Plus(quarter).Store(b);
            y.Plus(2 * quarter).Store(c);
            y.Plus(3 * quarter).Store(d);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    static void LastPassOf8(ComplexSpan from, ComplexSpan to)
    {
        const float Root = 0.70710678f;
        var eighth = Cursor.Offset(from.Vectors / 8);
        for (nint i = 0; i < eighth; i += Cursor.Offset(1))
        {
            var x = new Cursor(from).Plus(i);
            var y = new Cursor(to).Plus(i);
            Butterfly(x, 2 * eighth, out var even0, out var even1, out var even2, out var even3);
            Butterfly(x.Plus(eighth), 2 * eighth, out var odd0, out var odd1, out var odd2, out var odd3);
            StoreSumAndDifference(y, 4 * eighth, even0, odd0);
            StoreSumAndDifference(y.Plus(eighth), 4 * eighth, even1, new((odd1.Re + odd1.Im) * Root, (odd1.Im - odd1.Re) * Root));
            StoreSumAndDifference(y.Plus(2 * eighth), 4 * eighth, even2, new(odd2.Im, -odd2.Re));
            StoreSumAndDifference(y.Plus(3 * eighth), 4 * eighth, even3, new((odd3.Im - odd3.Re) * Root, (odd3.Re + odd3.Im) * -Root));
        }
    }

    // The four-point transform of values that lie a step apart.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static void Butterfly(Cursor x, nint step, out ComplexVector y0, out ComplexVector y1, out ComplexVector y2, out ComplexVector y3)
    {
        var (a, c) = (x.Load(), x.Plus(2 * step).Load());
        var (evenSum, evenDifference) = (a + c, a - c);
        var (b, d) = (x.Plus(step).Load(), x.Plus(3 * step).Load());
        var (oddSum, oddDifference) = (b + d, b - d);
        y0 = evenSum + oddSum;
        y1 = new(evenDifference.Re + oddDifference.Im, evenDifference.Im - oddDifference.Re);
        y2 = evenSum - oddSum;
        y3 = new(evenDifference.Re - oddDifference.Im, evenDifference.Im + oddDifference.Re);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static void StoreSumAndDifference(Cursor y, nint step, ComplexVector a, ComplexVector b)
    {
        y.Store(a + b);
        y.Plus(step).Store(a - b);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static void StoreInterleaved(
        ref Vector256<float> y, Vector256<float> a, Vector256<float> b, Vector256<float> c, Vector256<float> d, bool oneByOne)
    {
        if (oneByOne)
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

    static Buffer<ComplexVector>[] MakeTwiddles(int size)
    {
        if (size < 64 || !BitOperations.IsPow2(size))
        {
            throw new ArgumentOutOfRangeException(nameof(size), size, "The size must be a power of two, from 64.");
        }

        // The last pass needs none.
        var pool = new BufferPool();
        var passes = new Buffer<ComplexVector>[(BitOperations.Log2((uint)size) / 2) - 1];
        for (var pass = 0; pass < passes.Length; pass++)
        {
            var stride = 1 << (2 * pass);
            var run = Math.Max(stride, Simd.Floats);
            passes[pass] = pool.Take<ComplexVector>(3 * size / 4 / run);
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

    // A place in a span, with no bounds checks. It moves in bytes, so that an address is one addition.
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    readonly ref struct Cursor(ref Vector256<float> re, ref Vector256<float> im)
    {
        public readonly ref Vector256<float> Re = ref re;
        public readonly ref Vector256<float> Im = ref im;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Cursor(ComplexSpan span)
            : this(ref First(span.Re), ref First(span.Im))
        {
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static nint Offset(nint vectors) => vectors * Vector256<byte>.Count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Cursor Plus(nint offset) => new(ref Unsafe.AddByteOffset(ref Re, offset), ref Unsafe.AddByteOffset(ref Im, offset));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ComplexVector Load() => new(Re, Im);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Store(ComplexVector value)
        {
            Re = value.Re;
            Im = value.Im;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static ref Vector256<float> First(Span<float> part) => ref Unsafe.As<float, Vector256<float>>(ref MemoryMarshal.GetReference(part));
    }
}
