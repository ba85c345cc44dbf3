namespace Bench.Sessions;

/// <summary>One run or resume, as the journal has it.</summary>
internal sealed class JournalRun(RunStartEntry began)
{
    public RunStartEntry Began { get; set; } = began;

    /// <summary>Whether a version that wrote format 1 made it, with that version's method.</summary>
    public bool IsFormat1 { get; set; }

    /// <summary>Empty if the rack was never reached.</summary>
    public IReadOnlyList<InstrumentInfo> Instruments { get; set; } = [];

    public List<Observation> Observations { get; } = [];

    /// <summary>Empty unless they were asked for.</summary>
    public List<Exchange> Exchanges { get; } = [];

    /// <summary>How many of the exchanges came before the last observation of the rack. Those after it belong to stopping.</summary>
    public int ExchangesWhileMeasuring { get; set; }

    public List<RecordedResult> Results { get; } = [];

    public RunEndEntry? Ended { get; set; }

    /// <summary>The time of its last entry.</summary>
    public double LastTimeS => Ended?.TimeS ?? Observations.LastOrDefault()?.TimeS ?? Began.TimeS;
}

/// <summary>A session's journal, read whole.</summary>
/// <param name="Header">Its first line, with the device and the notes as they were last annotated.</param>
/// <param name="Runs">The run, and each resume.</param>
/// <param name="WholeLength">The bytes up to the end of the last complete line.</param>
/// <param name="HasIncompleteLine">Whether an incomplete line follows that.</param>
internal sealed record Journal(SessionHeader Header, IReadOnlyList<JournalRun> Runs, long WholeLength, bool HasIncompleteLine)
{
    public const string FileName = "session.jsonl";

    /// <summary>Whether it began in format 1 and has been resumed since.</summary>
    public bool IsUpgraded { get; init; }

    public bool BeganInFormat1 => IsUpgraded || Header.Format == 1;

    public SessionState State => !HasIncompleteLine && Runs is [.., { Ended: { } ended }] ? ended.State : SessionState.Incomplete;

    public IEnumerable<Observation> Observations => Runs.SelectMany(run => run.Observations);

    public IReadOnlyList<InstrumentInfo> Instruments =>
        Runs.Select(run => run.Instruments).FirstOrDefault(found => found.Count > 0) ?? [];

    public bool Simulated => Header.Source?.Simulated ?? Instruments.Any(instrument => instrument.Simulated);

    /// <summary>The session's time at its last entry, from which a resume continues.</summary>
    public double TimeS => Runs is [.., var last] ? last.LastTimeS : 0;
}
