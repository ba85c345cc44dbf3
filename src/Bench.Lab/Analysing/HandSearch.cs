using Bench.Sessions;
using static System.FormattableString;

namespace Bench.Lab;

/// <summary>The rows of a readings file that find one threshold. Only the first is kept whole; of the others, only the reading.</summary>
/// <param name="first">Its first row.</param>
/// <param name="turn">Its place among the file's searches, from 0.</param>
internal sealed class HandSearch(ReadingRow first, int turn)
{
    public const int MostSearches = 20_000;

    // The time of a fit grows with the square of the number of settings.
    public const int MostSettings = 2000;

    // A gate's length only scales the scatter, which is measured.
    public const double UnknownGateS = 1;

    public ReadingRow First => first;

    public List<Reading> Readings { get; } = [];

    public bool IsReference => first.Echoes.Trim().Equals(EchoProfile.None.Name, StringComparison.OrdinalIgnoreCase);

    public Knob Knob => first.Knob ?? Knob.Attenuation;

    public HeldLevel? Holds { get; private set; }

    public bool IsSimulated { get; private set; }

    /// <summary>Whether each row has a time and a search. Times order the references for drift, which needs both.</summary>
    public bool IsTimed { get; private set; } = true;

    public bool HasGates { get; private set; } = true;

    /// <summary>The time that stands in where a file has none. It puts the references before the points.</summary>
    public double StandInTimeS => (IsReference ? 0 : MostSearches) + turn;

    bool HasTooManySettings => Readings.DistinctBy(reading => reading.EchoLevelDb ?? reading.AttenuationDb).Skip(MostSettings).Any();

    /// <summary>Sorts a file's rows into searches, in the order of their first rows.</summary>
    public static List<HandSearch> AllIn(IEnumerable<ReadingRow> rows, string path)
    {
        OrderedDictionary<Key, HandSearch> searches = [];
        foreach (var row in rows.Where(row => row.Outcome is not (SearchOutcome.Discarded or SearchOutcome.Failed)))
        {
            var point = row.Search is null || row.Setup is null ? row.Point : null;
            var key = new Key(row.Mode, row.Criterion, row.Setup, row.Search, point, row.Echoes.Trim().ToUpperInvariant());
            if (!searches.TryGetValue(key, out var search))
            {
                searches[key] = search = new(row, searches.Count);
            }

            if (searches.Count > MostSearches)
            {
                throw new InputException(
                    Invariant($"{path}, line {row.Line}: There are more than the limit of {MostSearches:N0} searches."),
                    "Give the readings of one threshold the same echoes, or divide the file.");
            }

            search.Add(row);
        }

        if (searches.Values.FirstOrDefault(search => search.HasTooManySettings) is { } crowded)
        {
            throw new InputException(
                Invariant($"{path}, line {crowded.First.Line}: This search has more than the limit of {MostSettings:N0} settings."),
                "Round the settings to the attenuator's step, or keep only those near the threshold.");
        }

        return [.. searches.Values];
    }

    /// <summary>Gives every reading the stand-in time, since another search of the file has no times.</summary>
    public void ForgetTimes()
    {
        for (var i = 0; i < Readings.Count; i++)
        {
            if (Readings[i].TimeS != StandInTimeS)
            {
                Readings[i] = Readings[i] with { TimeS = StandInTimeS };
            }
        }
    }

    void Add(ReadingRow row)
    {
        Holds ??= row.Holds;
        IsSimulated |= row.Simulated == true;
        IsTimed &= row is { TimeS: not null, Search: not null };
        HasGates &= row.GateS > 0 || row.Criterion.CountsFailures;
        Readings.Add(ReadingOf(row));
    }

    Reading ReadingOf(ReadingRow row)
    {
        var timeS = IsTimed ? row.TimeS ?? 0 : StandInTimeS;
        var gateS = row.GateS is > 0 and var given ? given : UnknownGateS;
        var reading = new Reading(timeS, row.AttenuationDb + (row.AttenuatorErrorDb ?? 0), gateS)
        {
            EchoLevelDb = Knob == Knob.EchoLevel ? row.EchoLevelDb : null,
        };
        return row switch
        {
            { Criterion.Kind: CriterionKind.Ber } => reading with { Ber = row.Ratio, Errors = row.Errors, Bits = row.Tested },
            { Criterion.CountsFailures: true } => reading with { Failures = (int?)row.Errors, GateS = row.GateS ?? 0 },
            { Ratio: not null, Errors: not null, Tested: > 0 } => reading with { BadPackets = row.Errors, Packets = row.Tested },

            // A reading has one place for a ratio that comes with no counts.
            _ => reading with { Ber = row.Ratio },
        };
    }

    readonly record struct Key(DvbtMode? Mode, Criterion Criterion, int? Setup, int? Search, int? Point, string Echoes);
}
