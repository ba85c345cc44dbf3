namespace Bench.Sessions;

/// <summary>What the heading of an echo list's dB column says about its sign.</summary>
internal enum LevelSense
{
    /// <summary>A level: negative is weaker.</summary>
    Level,

    /// <summary>A loss, or a bare dB: positive is weaker.</summary>
    Loss,

    /// <summary>A word that we do not know.</summary>
    Unknown,
}

/// <summary>Which columns of an echo list hold the delay, the level, the phase, and the switch that a fader's table has.</summary>
internal sealed record EchoColumns(Heading Delay, Heading Level, Heading? Phase, Heading? Switch)
{
    static readonly string[] DelayWords = ["delay", "delays", "tau", "τ", "verzögerung", "laufzeit", "retard"];
    static readonly string[] LevelWords = ["level", "levels", "gain", "power", "amplitude", "magnitude", "pegel", "niveau"];
    static readonly string[] LossWords = ["loss", "losses", "attenuation", "atten", "att", "dämpfung", "atténuation"];
    static readonly string[] PhaseWords = ["phase", "phases", "phi", "φ"];
    static readonly string[] SwitchWords = ["state", "enable", "enabled", "active", "on", "off", "aktiv"];
    static readonly string[] Fillers = ["echo", "path", "tap", "relative", "rel", "excess", "time", "shift", "average", "mean"];

    public LevelSense Sense =>
        Has(Level, LossWords) || !Level.WordsBeside(Unit.Decibels).Any() ? LevelSense.Loss
        : Has(Level, LevelWords) || Level.FactorOf(Unit.Dbm) is not null ? LevelSense.Level
        : LevelSense.Unknown;

    public static bool AreIn(IReadOnlyList<Heading> headings) =>
        Delays(headings).Count > 0 && Levels(headings).Count > 0 && !Delays(headings).Intersect(Levels(headings)).Any()
        && !headings.Any(heading => TypedNumber.Split(heading.Text) is not null && heading.Words.Count <= 3 && !Has(heading, DelayWords));

    public static EchoColumns Of(InputTable table)
    {
        var phases = Candidates(table.Headings, PhaseWords, Unit.Degrees);
        var columns = new EchoColumns(
            Only(table, Delays(table.Headings), "delay"),
            Only(table, Levels(table.Headings), "level"),
            phases.Count == 0 ? null : Only(table, phases, "phase"),
            table.Headings.FirstOrDefault(heading => Has(heading, SwitchWords) && heading.Words.Except(Fillers).All(SwitchWords.Contains)));
        CheckUnit(table, columns.Delay, DelayWords, "us, ns or ms", Unit.Microseconds);
        CheckUnit(table, columns.Level, [.. LevelWords, .. LossWords], "dB", Unit.Decibels, Unit.Dbm);
        CheckUnit(table, columns.Phase, PhaseWords, "deg or rad", Unit.Degrees);
        return columns;
    }

    static List<Heading> Delays(IReadOnlyList<Heading> headings) => Candidates(headings, DelayWords, Unit.Microseconds);

    static List<Heading> Levels(IReadOnlyList<Heading> headings) => Candidates(headings, [.. LevelWords, .. LossWords], Unit.Decibels);

    // A name is better evidence than a unit alone, and a name with its unit is the best.
    static List<Heading> Candidates(IReadOnlyList<Heading> headings, string[] names, Unit unit) =>
        headings.GroupBy(heading => (Has(heading, names) ? 2 : 0) + (heading.FactorOf(unit) is null ? 0 : 1))
            .Where(group => group.Key > 0).MaxBy(group => group.Key)?.ToList() ?? [];

    static bool Has(Heading heading, string[] words) => heading.Words.Any(words.Contains);

    static Heading Only(InputTable table, List<Heading> candidates, string what) => candidates is [var only]
        ? only
        : throw table.HeadingError($"Both {candidates[0]} and {candidates[1]} could be the {what}.", "Remove or rename one of them.");

    // "Delay (samples)" must not fall back to µs, nor "Delay (0.1 µs)" lose its scale.
    static void CheckUnit(InputTable table, Heading? heading, string[] names, string choices, params Unit[] units)
    {
        var others = heading?.WordsBeside(units[0]).Except([.. names, .. Fillers]).ToList() ?? [];
        var hasUnit = units.Any(unit => heading?.FactorOf(unit) is not null);
        if (others.Any(word => !hasUnit || word.Any(char.IsDigit)))
        {
            throw table.HeadingError(
                $"The unit of {heading} is not known.", $"Give the column in {choices}, and say which in its heading.");
        }
    }
}
