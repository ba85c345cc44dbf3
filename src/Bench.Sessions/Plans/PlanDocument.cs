using System.ComponentModel.DataAnnotations;

namespace Bench.Sessions;

/// <summary>What a plan or a step can sweep: the parts of the signal, and the criterion. Each is one value or a list.</summary>
internal abstract record Sweeps
{
    public IReadOnlyList<DvbtMode>? Mode { get; init; }

    [Range(1, 100_000.0)]
    public IReadOnlyList<double>? FrequencyMHz { get; init; }

    [Range(-150, 40.0)]
    public IReadOnlyList<double>? LevelDbm { get; init; }

    public IReadOnlyList<Criterion>? Criterion { get; init; }
}

/// <summary>The keys of a plan file. docs/plan.schema.json describes them to editors.</summary>
internal sealed record PlanDocument : Sweeps
{
    public int Format { get; init; } = PlanFile.Format;

    public string? Name { get; init; }

    public string? Device { get; init; }

    public string? Notes { get; init; }

    public string? LimitsNote { get; init; }

    public required IReadOnlyList<Node> Steps { get; init; }
}

/// <summary>The keys of one step.</summary>
internal sealed record PlanStep : Sweeps
{
    public required string Procedure { get; init; }

    /// <summary>The profiles to sweep over: names, files, or echoes written out.</summary>
    public IReadOnlyList<Node>? Echoes { get; init; }

    public IReadOnlyList<Delay>? Delays { get; init; }

    [Range(0.3, 15)]
    public Db? End { get; init; }

    [Range(2, 1000)]
    public int? Points { get; init; }

    [Range(1, PlanFile.MostPoints)]
    public int Repeats { get; init; } = 1;

    public PlanLimits Limits { get; init; } = new();
}

/// <summary>What a step's points must meet to pass.</summary>
internal sealed record PlanLimits
{
    [Range(-10, 60.0)]
    public Db? MaxEnd { get; init; }

    [Range(-10, 100.0)]
    public Db? MaxCn { get; init; }

    public bool Acquire { get; init; }
}
