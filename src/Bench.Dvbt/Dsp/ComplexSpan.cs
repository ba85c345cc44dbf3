using System.Numerics;

namespace Bench.Dvbt;

/// <summary>Complex values with the real and imaginary parts in separate arrays, so that vector code needs no shuffles.</summary>
internal readonly ref struct ComplexSpan(Span<float> re, Span<float> im)
{
    public Span<float> Re { get; } = re;

    public Span<float> Im { get; } = im[..re.Length];

    public int Length => Re.Length;

    /// <summary>The number of whole vectors that it contains.</summary>
    public int Vectors => Length / Simd.Floats;

    public Complex this[int index]
    {
        get => new(Re[index], Im[index]);
        set => (Re[index], Im[index]) = ((float)value.Real, (float)value.Imaginary);
    }

    public ComplexSpan Slice(int start, int length) => new(Re.Slice(start, length), Im.Slice(start, length));

    public void CopyTo(ComplexSpan destination)
    {
        Re.CopyTo(destination.Re);
        Im.CopyTo(destination.Im);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexVector Load(int vector)
    {
        var start = StartOf(vector);
        return new(
            Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(Re), start),
            Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(Im), start));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(int vector, ComplexVector value)
    {
        var start = StartOf(vector);
        value.Re.StoreUnsafe(ref MemoryMarshal.GetReference(Re), start);
        value.Im.StoreUnsafe(ref MemoryMarshal.GetReference(Im), start);
    }

    /// <summary>Multiplies value by value. The length must be a whole number of vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MultiplyBy(ComplexSpan factors)
    {
        var values = this;
        for (var i = 0; i < values.Vectors; i++)
        {
            values.Store(i, values.Load(i) * factors.Load(i));
        }
    }

    // One bounds check serves both parts.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    nuint StartOf(int vector)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)vector, (uint)Vectors, nameof(vector));
        return (nuint)(uint)vector * Simd.Floats;
    }
}

/// <summary>The storage behind a <see cref="ComplexSpan"/>.</summary>
internal readonly struct ComplexBuffer(Buffer<float> re, Buffer<float> im)
{
    public ComplexSpan Span => new(re.Span, im.Span);
}

/// <summary>Eight complex values.</summary>
internal readonly record struct ComplexVector(Vector256<float> Re, Vector256<float> Im)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexVector operator +(ComplexVector a, ComplexVector b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexVector operator -(ComplexVector a, ComplexVector b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexVector operator *(ComplexVector a, ComplexVector b) =>
        new(Simd.MultiplySubtract(a.Re, b.Re, a.Im * b.Im), Simd.MultiplyAdd(a.Re, b.Im, a.Im * b.Re));
}
