namespace Bench.Core;

/// <summary>One procedure to run on one signal. A plan's steps and sweeps expand into a list of these.</summary>
/// <param name="Procedure">The procedure's name, such as <c>end</c>.</param>
/// <param name="Signal">What the modulator sends.</param>
public sealed record Job(string Procedure, Signal Signal)
{
    /// <summary>The echoes of <c>end</c> and <c>multi-echo</c>; by default <c>table2</c>.</summary>
    public EchoProfile? Echoes { get; init; }

    /// <summary>The delays of <c>echo-noise</c>, <c>echo-pair</c> and <c>tolerance</c>; by default the article's.</summary>
    public IReadOnlyList<Delay>? Delays { get; init; }

    /// <summary>The END_direct that <c>echo-pair</c> keeps constant; by default 1 dB.</summary>
    public Db? End { get; init; }

    /// <summary>
    /// The points for each delay of <c>echo-noise</c> (by default 20), or the steps along the line of <c>echo-pair</c> (6).
    /// </summary>
    public int? Points { get; init; }

    /// <summary>The largest END_total that passes.</summary>
    public Db? MaxEnd { get; init; }

    /// <summary>The largest C/N at the threshold that passes, where C is the power of all paths.</summary>
    public Db? MaxCn { get; init; }

    /// <summary>Whether the receiver must also acquire the signal at each threshold.</summary>
    public bool Acquire { get; init; }

    /// <summary>What marks the threshold; by default that of the settings.</summary>
    public Criterion? Criterion { get; init; }
}

/// <summary>What a run is to measure, and on what.</summary>
/// <param name="Name">The plan's name, or the procedure's.</param>
/// <param name="Jobs">The jobs, in order.</param>
/// <param name="Device">The device under test.</param>
/// <param name="Notes">The operator's notes.</param>
public sealed record Plan(string Name, IReadOnlyList<Job> Jobs, string? Device = null, string? Notes = null)
{
    /// <summary>Where the limits come from. It is shown with the verdict.</summary>
    public string? LimitsNote { get; init; }
}
