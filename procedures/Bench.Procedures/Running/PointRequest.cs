namespace Bench.Procedures;

/// <summary>What a search is for. Its point is null if it is a plain reference or a check.</summary>
internal sealed record PointRequest(Job Job, int JobIndex, int? Point, bool IsReference, Knob Knob, EchoProfile Echoes)
{
    /// <summary>Whether it finds a threshold again that has been found before.</summary>
    public bool IsRepeat { get; init; }

    /// <summary>How far the signal is lowered, in the check for system noise.</summary>
    public double? LevelDropDb { get; init; }

    public (int Job, int Point) Key => (JobIndex, Point ?? 0);

    /// <summary>The reference that is measured on this point's behalf.</summary>
    public PointRequest Reference => new(Job, JobIndex, null, IsReference: true, Knob.Attenuation, EchoProfile.None);

    public SearchStarted StartedAt(double timeS) =>
        new(timeS, JobIndex, Point, IsReference, Knob, Echoes) { IsRepeat = IsRepeat ? true : null, LevelDropDb = LevelDropDb };
}

/// <summary>A search that is about to begin.</summary>
/// <param name="Point">What it is for.</param>
/// <param name="Range">The knob.</param>
/// <param name="Goal">Where to start, and how well to find the threshold.</param>
internal sealed record SearchRequest(PointRequest Point, SweptRange Range, SearchGoal Goal)
{
    /// <summary>The attenuation to keep while a level is found.</summary>
    public double? AttenuationDb { get; init; }

    /// <summary>Whether a threshold that is found is followed by a fresh lock. The instruments are then checked while it comes.</summary>
    public bool RelocksAfter { get; init; }

    /// <summary>Has the last word on a sound search. One that it refuses is recorded as discarded.</summary>
    public Func<ThresholdFit?, SearchOutcome, bool> Keep { get; init; } = (_, _) => true;
}
