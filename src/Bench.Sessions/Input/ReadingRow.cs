namespace Bench.Sessions;

/// <summary>A row of a readings file. A property is null where the file lacks its column, or the cell is empty.</summary>
/// <param name="Line">The line of the file, from 1.</param>
/// <param name="Echoes">The echo profile's name; <c>none</c> for the reference.</param>
/// <param name="AttenuationDb">The attenuator's setting.</param>
internal sealed record ReadingRow(int Line, string Echoes, double AttenuationDb)
{
    /// <summary>The BER, from its own column or else from the counts. It is null only if the receiver was not locked.</summary>
    public double? Ber { get; init; }

    public long? Errors { get; init; }

    public long? Bits { get; init; }

    public bool Locked => Ber is not null;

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
}
