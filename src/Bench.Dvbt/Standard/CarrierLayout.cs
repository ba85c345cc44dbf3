using System.Collections.Concurrent;

namespace Bench.Dvbt;

/// <summary>Which carriers of a symbol carry pilots, TPS and data. The pattern repeats every four symbols.</summary>
internal sealed class CarrierLayout
{
    public const int Period = 4;

    /// <summary>Over four symbols, every third carrier has been a scattered pilot.</summary>
    public const int PilotSpacing = 3;

    public const float PilotBoost = 4f / 3;

    static readonly int[] Continual2K =
    [
        0, 48, 54, 87, 141, 156, 192, 201, 255, 279, 282, 333, 432, 450, 483, 525, 531, 618, 636, 714, 759, 765, 780, 804, 873, 888, 918,
        939, 942, 969, 984, 1050, 1101, 1107, 1110, 1137, 1140, 1146, 1206, 1269, 1323, 1377, 1491, 1683, 1704,
    ];

    static readonly int[] Tps2K = [34, 50, 209, 346, 413, 569, 595, 688, 790, 901, 1073, 1219, 1262, 1286, 1469, 1594, 1687];
    static readonly ConcurrentDictionary<FftSize, CarrierLayout> BySize = new();

    readonly int[][] pilots = new int[Period][];
    readonly ushort[][] carriersOfCells = new ushort[Period][];

    CarrierLayout(DvbtMode mode)
    {
        ReferenceSigns = new float[mode.Carriers];
        for (var k = 0; k < mode.Carriers; k++)
        {
            ReferenceSigns[k] = k < 11 ? -1 : ReferenceSigns[k - 9] * ReferenceSigns[k - 11];
        }

        TpsCarriers = [.. Repeated(Tps2K, mode)];
        for (var symbol = 0; symbol < Period; symbol++)
        {
            var all = Enumerable.Range(0, mode.Carriers);
            var scattered = all.Where(k => k % (PilotSpacing * Period) == PilotSpacing * symbol);
            pilots[symbol] = [.. scattered.Union(Repeated(Continual2K, mode))];
            var data = all.Except(pilots[symbol]).Except(TpsCarriers).ToArray();
            carriersOfCells[symbol] = [.. SymbolInterleaver.Places(mode.Fft, mode.DataCells, symbol).Select(place => (ushort)data[place])];
        }

        SymbolEnergy = mode.DataCells + TpsCarriers.Length + (pilots[0].Length * PilotBoost * PilotBoost);
    }

    /// <summary>1 − 2w for each carrier, where w is the standard's reference sequence.</summary>
    public float[] ReferenceSigns { get; }

    public int[] TpsCarriers { get; }

    /// <summary>The mean sum of the squares of a symbol's carriers, with a data cell as 1.</summary>
    public double SymbolEnergy { get; }

    public static CarrierLayout Of(DvbtMode mode) => BySize.GetOrAdd(mode.Fft, static (_, mode) => new(mode), mode);

    /// <summary>The scattered and the continual pilots.</summary>
    public ReadOnlySpan<int> Pilots(int symbol) => pilots[symbol % Period];

    /// <summary>The carrier of each cell that leaves the bit interleaver: the symbol interleaver and the frame in one table.</summary>
    public ReadOnlySpan<ushort> CarriersOfCells(int symbol) => carriersOfCells[symbol % Period];

    static IEnumerable<int> Repeated(int[] carriers2K, DvbtMode mode) =>
        Enumerable.Range(0, mode.Carriers / 1704).SelectMany(copy => carriers2K.Select(k => k + (1704 * copy))).Distinct();
}
