namespace Bench.Lab;

/// <summary>What to measure, as on the command line of <c>bench run</c>.</summary>
/// <param name="Name">A procedure, a built-in plan or a plan's file.</param>
public sealed record PlanRequest(string Name)
{
    /// <summary>The echoes of a single procedure.</summary>
    public EchoProfile? Echoes { get; init; }

    /// <summary>The delays of a single procedure.</summary>
    public IReadOnlyList<Delay>? Delays { get; init; }

    /// <summary>The END_direct that a single procedure keeps constant.</summary>
    public Db? End { get; init; }

    /// <summary>The number of points of a single procedure.</summary>
    public int? Points { get; init; }

    /// <summary>The largest END_total that passes, in place of the plan's own limits.</summary>
    public Db? MaxEnd { get; init; }

    /// <summary>The largest C/N at the threshold that passes, in place of the plan's own limits.</summary>
    public Db? MaxCn { get; init; }

    /// <summary>Whether every job also checks that the receiver can acquire the signal at the threshold.</summary>
    public bool Acquire { get; init; }

    /// <summary>The device under test, in place of the plan's own.</summary>
    public string? Device { get; init; }

    /// <summary>The operator's notes, in place of the plan's own.</summary>
    public string? Notes { get; init; }
}
