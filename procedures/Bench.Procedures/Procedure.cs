namespace Bench.Procedures;

/// <summary>A point that a procedure means to measure, as far as it can say beforehand.</summary>
/// <param name="Echoes">The echoes. Where a level is to be found, it is that of the last one.</param>
/// <param name="Knob">What is turned.</param>
/// <param name="BackOff">How far the noise is backed off while a level is found; null if it is off.</param>
public sealed record PlannedPoint(EchoProfile Echoes, Knob Knob = Knob.Attenuation, Db? BackOff = null);

/// <summary>
/// An experiment: a series of searches for the reference BER. Each search becomes one row of the results.
/// A resumed run calls it again and answers the finished searches from the journal, so it must decide from those answers alone.
/// </summary>
public abstract class Procedure
{
    /// <summary>The name by which a job asks for it.</summary>
    public abstract string Name { get; }

    /// <summary>A line for <c>bench list</c>.</summary>
    internal virtual string Description => "";

    /// <summary>The options of a job that it reads.</summary>
    internal virtual JobOptions Takes => JobOptions.Echoes | JobOptions.Delays | JobOptions.End | JobOptions.Points;

    /// <summary>Measures the points.</summary>
    public abstract Task RunAsync(Station station, CancellationToken ct);

    /// <summary>The points that it means to measure, so that they can be checked against the rack before RF goes on.</summary>
    /// <exception cref="InputException">The job's options make no sense.</exception>
    public virtual IEnumerable<PlannedPoint> Plan(Job job) => [];

    /// <summary>The pure analysis across a job's points.</summary>
    internal virtual Conclusions Conclude(Job job, EchoModel model, IReadOnlyList<MeasuredPoint> points) => new(points);
}

[Flags]
internal enum JobOptions
{
    None = 0,
    Echoes = 1,
    Delays = 2,
    End = 4,
    Points = 8,
}

/// <summary>A job's rows, with any columns that only the whole can fill, and what they show.</summary>
internal sealed record Conclusions(IReadOnlyList<MeasuredPoint> Points)
{
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];
}
