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

/// <summary>The columns of an echo list.</summary>
/// <param name="Delays">The delay, or a fader's basic and additional delays, which add up to it.</param>
/// <param name="Level">The level, the loss or the amplitude.</param>
/// <param name="Phase">The phase.</param>
/// <param name="Switch">Whether the path is on, as a fader's table has it.</param>
/// <param name="Number">The column whose heading says that it numbers the paths.</param>
internal sealed record EchoColumns(IReadOnlyList<Heading> Delays, Heading Level, Heading? Phase, Heading? Switch, Heading? Number)
{
    static readonly string[] DelayWords = ["delay", "delays", "tau", "verzögerung", "laufzeit", "retard"];
    static readonly string[] BasicWords = ["basic", "base"];
    static readonly string[] AdditionalWords = ["additional", "addit", "add", "additive", "added"];
    static readonly string[] ResultingWords = ["resulting", "result", "res", "total"];
    static readonly string[] AmplitudeWords = ["amplitude", "amplitudes", "ampl", "magnitude", "rho"];
    static readonly string[] LevelWords = ["level", "levels", "gain", "power", "amplitude", "magnitude", "pegel", "niveau"];
    static readonly string[] LossWords = ["loss", "losses", "attenuation", "atten", "att", "dämpfung", "atténuation"];
    static readonly string[] LinearWords = ["linear", "lin", "%"];
    static readonly string[] PhaseWords = ["phase", "phases", "phi"];
    static readonly string[] SwitchWords = ["state", "enable", "enabled", "active", "on", "off", "aktiv"];
    static readonly string[] NumberWords = ["path", "tap", "ray", "pfad", "number", "no", "nr", "num", "index", "id", "i", "n", "k"];
    static readonly string[] Fillers =
        ["echo", "path", "tap", "relative", "rel", "excess", "time", "shift", "average", "avg", "mean", "const", "constant"];

    // A fader lists these beside a path's own loss and phase: a Rice path's power ratio, the phase of a correlation, and so on.
    static readonly string[] SideWords = ["ratio", "factor", "lognormal", "deviation", "spread", "insertion", "correlation", "corr"];

    public LevelSense Sense => Level switch
    {
        _ when Level.Has(LossWords) || !Level.WordsBeside(Unit.Decibels).Any() => LevelSense.Loss,
        _ when Level.Has(LevelWords) || Level.Has(AmplitudeWords) || Level.FactorOf(Unit.Dbm) is not null => LevelSense.Level,
        _ => LevelSense.Unknown,
    };

    /// <summary>Whether the heading names an amplitude, which may yet be in dB.</summary>
    public bool NamesAmplitude => Level.Has(AmplitudeWords) && !Level.Has(LossWords);

    /// <summary>Whether the heading says that its values are ratios, and not in dB.</summary>
    public bool SaysLinear => Level.Has([.. LinearWords, "rho"]) && Level.FactorOf(Unit.Decibels) is null;

    public static bool AreIn(IReadOnlyList<Heading> headings)
    {
        var delays = DelayCandidates(headings);
        var levels = LevelCandidates(headings);
        var namesBoth = delays.Count > 0 && levels.Count > 0 && !delays.Intersect(levels).Any();
        return namesBoth && !headings.Any(IsDataCell);

        static bool IsDataCell(Heading cell) => TypedNumber.Split(cell.Text) is not null && cell.Words.Count <= 3 && !cell.Has(DelayWords);
    }

    public static EchoColumns Of(InputTable table)
    {
        var headings = table.Headings;
        var phases = Candidates(headings, PhaseWords, Unit.Degrees, fallbacks: ["theta"]);
        var columns = new EchoColumns(
            DelaysOf(table),
            Only(table, LevelCandidates(headings), "level"),
            phases.Count == 0 ? null : Only(table, phases, "phase"),
            headings.FirstOrDefault(heading => heading.Has(SwitchWords) && heading.Words.Except(Fillers).All(SwitchWords.Contains)),
            headings.Where(NumbersPaths).MaxBy(heading => heading.Has(Fillers)));
        string[] delayWords = [.. DelayWords, .. BasicWords, .. AdditionalWords, .. ResultingWords];
        foreach (var delay in columns.Delays)
        {
            CheckUnit(table, delay, delayWords, "us, ns or ms", Unit.Microseconds);
        }

        CheckUnit(table, columns.Level, [.. LevelWords, .. LossWords, .. AmplitudeWords, .. LinearWords], "dB", Unit.Decibels, Unit.Dbm);
        CheckUnit(table, columns.Phase, [.. PhaseWords, "theta"], "deg or rad", Unit.Degrees);

        // "No., Echo delay, Echo level" numbers echoes, among which the direct path is not.
        var numbersEchoes = columns.Number?.Has(Fillers) == false && headings.Any(heading => heading.Has("echo", "echoes"));
        return numbersEchoes ? columns with { Number = null } : columns;
    }

    static bool NumbersPaths(Heading heading) =>
        heading.Text == "#" || (heading.Words.Count > 0 && heading.Words.All(NumberWords.Contains));

    static List<Heading> DelaysOf(InputTable table)
    {
        var named = table.Headings.Where(heading => heading.Has(DelayWords)).ToList();
        var basic = named.FindAll(heading => heading.Has(BasicWords));
        var additional = named.FindAll(heading => heading.Has(AdditionalWords));
        var others = named.Except([.. basic, .. additional]).ToList();
        return (basic, additional, others) switch
        {
            ([var first], [var second], _) when first != second && others.All(other => other.Has(ResultingWords)) => [first, second],
            (_, _, [var resulting]) when resulting.Has(ResultingWords) && named.Count > 1 => [resulting],
            _ when basic.Count + additional.Count > 0 => [Only(table, named, "delay")],
            _ => [Only(table, DelayCandidates(table.Headings), "delay")],
        };
    }

    static List<Heading> DelayCandidates(IReadOnlyList<Heading> headings) => Candidates(headings, DelayWords, Unit.Microseconds, []);

    static List<Heading> LevelCandidates(IReadOnlyList<Heading> headings) =>
        Candidates(headings, [.. LevelWords, .. LossWords], Unit.Decibels, fallbacks: AmplitudeWords);

    // A name is better evidence than a unit alone, and a name with its unit is the best. A fallback counts only where there is neither.
    static List<Heading> Candidates(IReadOnlyList<Heading> headings, string[] names, Unit unit, string[] fallbacks)
    {
        var own = Best(headings.Where(heading => !heading.Has(SideWords)));
        return own.Count > 0 ? own : Best(headings);

        List<Heading> Best(IEnumerable<Heading> among) =>
            among.GroupBy(Score).Where(group => group.Key > 0).MaxBy(group => group.Key)?.ToList() ?? [];

        int Score(Heading heading) => (heading.Has(names), heading.FactorOf(unit) is not null) switch
        {
            (true, true) => 4,
            (true, false) => 3,
            (false, true) => 2,
            _ => heading.Has(fallbacks) ? 1 : 0,
        };
    }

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
