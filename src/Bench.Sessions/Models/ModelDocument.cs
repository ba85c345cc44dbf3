using System.ComponentModel.DataAnnotations;

namespace Bench.Sessions;

/// <summary>A receiver's model as its file has it. The keys are these names in snake case.</summary>
internal sealed record ModelDocument
{
    public required int Format { get; init; }

    public string? Device { get; init; }

    public bool Simulated { get; init; }

    public IReadOnlyList<string> Sessions { get; init; } = [];

    public required DvbtMode Mode { get; init; }

    public required Criterion Criterion { get; init; }

    public required IsiRule Isi { get; init; }

    public bool IsiFixed { get; init; } = true;

    [Range(-10, 60.0)]
    public required double CnRefDb { get; init; }

    [Range(0, 100.0)]
    public required double CnRefU95Db { get; init; }

    [Range(0, 10.0)]
    public required double RPerP { get; init; }

    [Range(0, 100.0)]
    public required double RPerPU95 { get; init; }

    [Range(0, 300.0)]
    public required double SyncOffsetUs { get; init; }

    [Range(0, 1e6)]
    public required double SyncOffsetU95Us { get; init; }

    [Range(0, 2000.0)]
    public required double EqualiserLimitUs { get; init; }

    [Range(0, 1e6)]
    public required double EqualiserLimitU95Us { get; init; }

    [Range(0, 1e6)]
    public double? EqualiserLimitFromUs { get; init; }

    [Range(0, 1e6)]
    public double? EqualiserLimitToUs { get; init; }

    [Range(0, 10.0)]
    public double PastLimitNoise { get; init; } = 1;

    [Range(0, 100.0)]
    public double? PastLimitNoiseU95 { get; init; }

    [Range(1, 1000.0)]
    public double? EqualiserOrder { get; init; }

    [Range(0, 1e6)]
    public double? EqualiserOrderU95 { get; init; }

    public IReadOnlyList<ModelParameter> NotFixed { get; init; } = [];

    public bool? DescribesReceiver { get; init; }

    [Range(0, 100.0)]
    public double MisfitDb { get; init; }

    /// <summary>For each parameter, its correlation with later ones.</summary>
    public IReadOnlyDictionary<ModelParameter, IReadOnlyDictionary<ModelParameter, double>> Correlations { get; init; } =
        new Dictionary<ModelParameter, IReadOnlyDictionary<ModelParameter, double>>();

    public IReadOnlyList<Echo> Measured { get; init; } = [];
}
