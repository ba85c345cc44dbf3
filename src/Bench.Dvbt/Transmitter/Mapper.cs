namespace Bench.Dvbt;

/// <summary>Fills a symbol's carriers with data cells, pilots and TPS.</summary>
/// <param name="mode">The mode.</param>
/// <param name="scale">The r.m.s. amplitude of a data cell.</param>
internal sealed class Mapper(DvbtMode mode, float scale)
{
    readonly CarrierLayout layout = CarrierLayout.Of(mode);
    readonly float[] tpsSigns = Tps.Signs(mode);
    readonly (float I, float Q)[] points = MakePoints(mode, scale / MathF.Sqrt(mode.ConstellationPower));

    /// <param name="cells">What leaves the bit interleaver.</param>
    /// <param name="symbol">The symbol's number in its super-frame.</param>
    /// <param name="carriers">Takes the result.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Map(ReadOnlySpan<byte> cells, int symbol, ComplexSpan carriers)
    {
        var carriersOfCells = layout.CarriersOfCells(symbol)[..cells.Length];
        ref var re = ref carriers.Re[..mode.Carriers][0];
        ref var im = ref carriers.Im[..mode.Carriers][0];
        ref var point = ref points[0];
        for (var cell = 0; cell < cells.Length; cell++)
        {
            var (carrier, value) = (carriersOfCells[cell], point.At(cells[cell]));
            re.At(carrier) = value.I;
            im.At(carrier) = value.Q;
        }

        SetReference(layout.Pilots(symbol), scale * CarrierLayout.PilotBoost, carriers);
        SetReference(layout.TpsCarriers, scale * tpsSigns[symbol], carriers);
    }

    void SetReference(ReadOnlySpan<int> which, float amplitude, ComplexSpan carriers)
    {
        foreach (var k in which)
        {
            (carriers.Re[k], carriers.Im[k]) = (amplitude * layout.ReferenceSigns[k], 0);
        }
    }

    // An entry for every byte, so that no cell can read outside the table.
    static (float, float)[] MakePoints(DvbtMode mode, float unit)
    {
        var levels = 1 << (mode.BitsPerCell / 2);
        float Level(int gray) => unit * (levels - 1 - (2 * (gray ^ (gray >> 1) ^ (gray >> 2))));
        return [.. Enumerable.Range(0, 256).Select(cell => (Level(cell / levels % levels), Level(cell % levels)))];
    }
}
