namespace Bench.Procedures;

/// <summary>A search that is about to begin. Its point is null if it is a plain reference.</summary>
internal sealed record PointRequest(Job Job, int JobIndex, int? Point, bool IsReference, Knob Knob, EchoProfile Echoes)
{
    /// <summary>The reference that is measured on this point's behalf.</summary>
    public PointRequest Reference => new(Job, JobIndex, null, IsReference: true, Knob.Attenuation, EchoProfile.None);

    public SearchStarted StartedAt(double timeS) => new(timeS, JobIndex, Point, IsReference, Knob, Echoes);
}
