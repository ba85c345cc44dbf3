using Bench.Core;

namespace Bench.Simulation;

/// <summary>Reads a list of faults, such as <c>late-reply,reboot@meter</c>.</summary>
internal static class FaultList
{
    const StringSplitOptions Trimmed = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;

    /// <summary>The one instrument that can have a kind of fault, or null if all can.</summary>
    public static string? OnlyIn(FaultKind kind) => kind switch
    {
        FaultKind.Watts => "meter",
        >= FaultKind.NegativeBer => "receiver",
        _ => null,
    };

    /// <summary>The kinds that a list gives one instrument. The key names the list in an error.</summary>
    public static HashSet<FaultKind> For(string instrument, string list, string key) => InputException.Within(
        $"Simulator:Faults:{key}", () => list.Split(',', Trimmed).SelectMany(entry => Read(entry, instrument)).ToHashSet());

    static FaultKind[] Read(string entry, string instrument)
    {
        var parts = entry.Split('@', 2, StringSplitOptions.TrimEntries);
        var target = parts.Length == 2 ? SimulatedRack.NameOf(parts[1]) : null;
        var kinds = Spelling.Same(parts[0], "all") ? Enum.GetValues<FaultKind>() : [Scalars.ParseKeyword<FaultKind>(parts[0])];
        if (target is not null && kinds is [var kind] && OnlyIn(kind) is { } only && only != target)
        {
            throw new InputException($"The {target} cannot have the fault '{kind.Keyword()}'.", $"Write {kind.Keyword()}@{only}.");
        }

        return (target ?? instrument) == instrument ? kinds : [];
    }
}
