namespace Bench.Dvbt;

/// <summary>Fills a symbol's carriers with data cells, pilots and TPS.</summary>
/// <param name="mode">The mode.</param>
/// <param name="scale">The r.m.s. amplitude of a data cell.</param>
/// <param name="pool">Gives the buffers.</param>
internal sealed class Mapper(DvbtMode mode, float scale, BufferPool pool)
{
    readonly CarrierLayout layout = CarrierLayout.Of(mode);
    readonly float[] tpsSigns = Tps.Signs(mode);
    readonly Buffer<int> cellOfCarrier = pool.Take<int>(Simd.RoundUp(mode.Carriers));

    /// <param name="cells">What leaves the bit interleaver.</param>
    /// <param name="symbol">The symbol's number in its super-frame.</param>
    /// <param name="carriers">Takes the result, padded to whole vectors.</param>
    public void Map(ReadOnlySpan<byte> cells, int symbol, ComplexSpan carriers)
    {
        Scatter(cells, layout.CarriersOfCells(symbol), cellOfCarrier.Span);
        SetPoints(MemoryMarshal.Cast<int, Vector256<int>>(cellOfCarrier.Span), carriers);
        SetReference(layout.Pilots(symbol), scale * CarrierLayout.PilotBoost, carriers);
        SetReference(layout.TpsCarriers, scale * tpsSigns[symbol], carriers);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    static void Scatter(ReadOnlySpan<byte> cells, ReadOnlySpan<ushort> carriersOfCells, Span<int> carriers)
    {
        cells = cells[..carriersOfCells.Length];
        for (var cell = 0; cell < carriersOfCells.Length; cell++)
        {
            carriers[carriersOfCells[cell]] = cells[cell];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void SetPoints(ReadOnlySpan<Vector256<int>> cells, ComplexSpan carriers)
    {
        var bitsPerAxis = mode.BitsPerCell / 2;
        var top = Vector256.Create((1 << bitsPerAxis) - 1);
        var unit = Vector256.Create(scale / MathF.Sqrt(mode.ConstellationPower));
        for (var i = 0; i < cells.Length; i++)
        {
            carriers.Store(i, new(Level(cells[i] >> bitsPerAxis, top) * unit, Level(cells[i] & top, top) * unit));
        }
    }

    // An axis is Gray-coded, counting down from its top level in steps of 2.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Vector256<float> Level(Vector256<int> gray, Vector256<int> top) =>
        Vector256.ConvertToSingle(top - ((gray ^ (gray >> 1) ^ (gray >> 2)) << 1));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void SetReference(ReadOnlySpan<int> which, float amplitude, ComplexSpan carriers)
    {
        var signs = layout.ReferenceSigns;
        foreach (var k in which)
        {
            (carriers.Re[k], carriers.Im[k]) = (amplitude * signs[k], 0);
        }
    }
}
