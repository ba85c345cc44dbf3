using static System.Runtime.Intrinsics.Vector256;

namespace Bench.Dvbt;

/// <summary>
/// Turns carriers into max-log soft bits, weighted by each carrier's |H|². A cell's soft bits are the signed bytes of one
/// <see cref="ulong"/>, the earliest lowest; a positive one means 0.
/// </summary>
internal sealed class SoftDemapper(DvbtMode mode)
{
    // The soft value of a cell one unit from a boundary, on a typical carrier. A weaker code works at a higher C/N, where the
    // small values decide, so it gets finer steps and is clipped sooner.
    readonly float typicalSoftValue = 6 * ((int)mode.CodeRate + 1);
    float? scale;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Demap(ComplexSpan carriers, ComplexSpan gains, Span<ulong> softCells)
    {
        // The channel is static, so the first symbol sets the scale for all.
        scale ??= typicalSoftValue / TypicalPower(gains[..mode.Carriers]);
        var unitScale = Create(scale.Value);
        var cellScale = unitScale * MathF.Sqrt(mode.ConstellationPower);
        var bitsPerAxis = mode.BitsPerCell / 2;
        var cells = MemoryMarshal.Cast<ulong, Vector256<ulong>>(softCells);
        for (var i = 0; i < carriers.Vectors; i++)
        {
            // Multiplying by the conjugate equalises and weights at once: the constellation's unit becomes |H|².
            var (y, h) = (carriers.Load(i), gains.Load(i));
            var unit = Simd.MultiplyAdd(h.Re, h.Re, h.Im * h.Im) * unitScale;
            var inPhase = Axis(Simd.MultiplyAdd(y.Re, h.Re, y.Im * h.Im) * cellScale, unit, bitsPerAxis);
            var quadrature = Axis(Simd.MultiplySubtract(y.Im, h.Re, y.Re * h.Im) * cellScale, unit, bitsPerAxis);
            cells[2 * i] = WidenLower(inPhase) | (WidenLower(quadrature) << (8 * bitsPerAxis));
            cells[(2 * i) + 1] = WidenUpper(inPhase) | (WidenUpper(quadrature) << (8 * bitsPerAxis));
        }
    }

    // Each further bit of a Gray-coded axis is the sign of the axis folded about its middle. A soft value steepens at each point
    // where the nearest level changes.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Vector256<uint> Axis(Vector256<float> x, Vector256<float> unit, int bits)
    {
        var two = unit + unit;
        if (bits == 1)
        {
            return Quantise(x);
        }

        if (bits == 2)
        {
            return Quantise(x + Beyond(x, two)) | (Quantise(Abs(x) - two) << 8);
        }

        var four = two + two;
        var folded = Abs(x) - four;
        return Quantise(x + Beyond(x, two) + (Beyond(x, four) + Beyond(x, four + two)))
            | (Quantise(folded + Beyond(folded, two)) << 8) | (Quantise(Abs(folded) - two) << 16);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Vector256<float> Beyond(Vector256<float> x, Vector256<float> limit) => x - ClampNative(x, -limit, limit);

    // Adding 1.5·2^23 rounds a float to an integer, and leaves that integer's two's complement in the low bits.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Vector256<uint> Quantise(Vector256<float> soft) =>
        (ClampNative(soft, Create<float>(-Trellis.LargestSoftValue), Create<float>(Trellis.LargestSoftValue)) + Create(12582912f))
        .AsUInt32() & Create(0xFFu);

    // The geometric mean, which deep notches pull down, so that their carriers keep some resolution.
    static float TypicalPower(ComplexSpan gains)
    {
        const float Floor = 1e-9f;
        var sum = 0f;
        for (var k = 0; k < gains.Length; k++)
        {
            sum += MathF.Log(Floor + (gains.Re[k] * gains.Re[k]) + (gains.Im[k] * gains.Im[k]));
        }

        return MathF.Exp(sum / gains.Length);
    }
}
