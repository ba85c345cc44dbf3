namespace Bench.Reports;

/// <summary>A receiver's place in a ranking.</summary>
/// <param name="Receiver">The receiver.</param>
/// <param name="Cn">The highest C/N that it needs in the ranking's tests, in dB. Null if it lacks one of them, or received in none.</param>
/// <param name="NoReception">The number of those tests in which no C/N is enough.</param>
internal sealed record Place(ComparedReceiver Receiver, Estimate? Cn, int NoReception)
{
    /// <summary>From 1. Null if the receiver lacks a C/N for one of the ranking's tests.</summary>
    public int? Rank { get; init; }

    /// <summary>Whether its C/N differs from the previous place's by less than the uncertainty of that difference.</summary>
    public bool IsLevelWithPrevious { get; init; }
}

/// <summary>The receivers that were measured by one criterion, in the order of the C/N that they need.</summary>
/// <param name="Criterion">The criterion. Figures by different criteria are never ranked together.</param>
/// <param name="Tests">The tests that count: those shared by most of the receivers that have any C/N, and by at least two.</param>
/// <param name="Places">The ranked receivers, and then the others.</param>
internal sealed record Ranking(Criterion Criterion, IReadOnlyList<ComparedTest> Tests, IReadOnlyList<Place> Places)
{
    public static Ranking Of(Criterion criterion, IReadOnlyList<ComparedReceiver> all, IReadOnlyList<ComparedTest> allTests)
    {
        var receivers = all.Where(receiver => receiver.Results.Keys.Any(test => test.Criterion == criterion)).ToList();
        var candidates = allTests.Where(test => test.Criterion == criterion && test.DelayUs is null).ToList();
        var withResults = receivers.FindAll(receiver => candidates.Exists(test => CanBeRanked(receiver, test)));
        var tests = candidates.FindAll(test => IsCommon(test, withResults));
        var complete = receivers.FindAll(receiver => tests.Count > 0 && tests.TrueForAll(test => CanBeRanked(receiver, test)));
        if (complete.Count < 2)
        {
            return new(criterion, [], [.. receivers.Select(receiver => new Place(receiver, null, 0))]);
        }

        var ordered = complete.Select(receiver => PlaceOf(receiver, tests))
            .OrderBy(place => place.NoReception).ThenBy(place => place.Cn?.Value).ToList();
        var ranked = ordered.Select((place, i) =>
            place with { Rank = i + 1, IsLevelWithPrevious = i > 0 && AreLevel(ordered[i - 1], place) });
        return new(criterion, tests, [.. ranked, .. receivers.Except(complete).Select(receiver => new Place(receiver, null, 0))]);
    }

    static bool IsCommon(ComparedTest test, List<ComparedReceiver> receivers) =>
        receivers.Count(receiver => CanBeRanked(receiver, test)) > Math.Max(1, receivers.Count / 2);

    static bool CanBeRanked(ComparedReceiver receiver, ComparedTest test) =>
        receiver.Results.GetValueOrDefault(test) is { Cn: not null } or { Status: PointStatus.NoReception };

    static Place PlaceOf(ComparedReceiver receiver, List<ComparedTest> tests)
    {
        var needed = tests.ConvertAll(test => receiver.Results[test].Cn);
        return new(receiver, needed.MaxBy(cn => cn?.Value), needed.Count(cn => cn is null));
    }

    /// <summary>The sessions' errors are taken to be independent, though some of one rack's would cancel.</summary>
    static bool AreLevel(Place one, Place next) => one.NoReception == next.NoReception
        && ((one.Cn, next.Cn) is not ({ } low, { } high) || high.Value - low.Value <= double.Hypot(low.U95, high.U95));
}
