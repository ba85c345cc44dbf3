namespace Bench.Sessions;

/// <summary>A row of a readings file. A property is null where the file lacks its column, or the cell is empty.</summary>
/// <param name="Line">The line of the file, from 1.</param>
/// <param name="Echoes">The echo profile's name; <c>none</c> for the reference.</param>
/// <param name="AttenuationDb">The attenuator's setting.</param>
internal sealed record ReadingRow(int Line, string Echoes, double AttenuationDb)
{
    /// <summary>Whether the setting is a C/N, as on a generator with its own noise.</summary>
    public bool NoiseIsCn { get; init; }

    /// <summary>What marks the threshold. Only the columns of its kind are read.</summary>
    public Criterion Criterion { get; init; } = Criterion.Ber;

    /// <summary>The criterion's ratio, from its own column or else from the counts. It is null only if there was no lock.</summary>
    public double? Ratio { get; init; }

    /// <summary>The wrong bits, the bad packets, or the failure that ended a window.</summary>
    public long? Errors { get; init; }

    /// <summary>The bits, or the packets.</summary>
    public long? Tested { get; init; }

    public double? TimeS { get; init; }

    public double? GateS { get; init; }

    public int? Point { get; init; }

    public int? Search { get; init; }

    public int? Setup { get; init; }

    public Knob? Knob { get; init; }

    public double? EchoLevelDb { get; init; }

    public IReadOnlyList<Echo>? Paths { get; init; }

    public DvbtMode? Mode { get; init; }

    public HeldLevel? Holds { get; init; }

    public SearchOutcome? Outcome { get; init; }

    public bool? Simulated { get; init; }

    /// <summary>Whether its search found an earlier one's threshold again.</summary>
    public bool? IsRepeat { get; init; }

    /// <summary>How far the signal was lowered, where its search is a check of the system noise and no threshold.</summary>
    public double? LevelDropDb { get; init; }

    /// <summary>How much more the attenuator gave than it was set to.</summary>
    public double? AttenuatorErrorDb { get; init; }

    public SearchCorrections? Corrections { get; init; }
}
