using System.Text.Json;

namespace Bench.Sessions;

/// <summary>The journal's first line. It contains all that is needed to analyse, resume or replay the session.</summary>
internal sealed record SessionHeader(
    int Format, string Software, DateTimeOffset Started, Plan Plan, IReadOnlyDictionary<string, string?> Settings)
{
    public const int CurrentFormat = 2;

    /// <summary>Null unless the session was made from a readings file, with no rack.</summary>
    public ReadingsSource? Source { get; init; }
}

/// <summary>The header without its settings, which are most of it.</summary>
internal sealed record HeaderOutline(string Type, int Format, string Software, DateTimeOffset Started, Plan Plan);

/// <summary>A session of an older format was resumed. The entries before this one are of that format.</summary>
internal sealed record FormatUpgraded(int FromFormat);

/// <summary>A run or a resume began. It has settings of its own if they differ from the header's: a new address, say.</summary>
internal sealed record RunStartEntry(
    double TimeS, DateTimeOffset Started, string Software, IReadOnlyDictionary<string, string?>? Settings = null);

/// <summary>The instruments answered.</summary>
internal sealed record RackFound(double TimeS, IReadOnlyList<InstrumentInfo> Instruments);

/// <summary>A row of the results, by column, as it was when the run ended. Replay checks itself against these.</summary>
internal sealed record RecordedResult(JsonElement Row);

/// <summary>The run or resume has ended, and its results are written.</summary>
internal sealed record RunEndEntry(double TimeS, SessionState State);

/// <summary>A later correction of the plan's device or notes. Null leaves a value as it is, and an empty text removes it.</summary>
internal sealed record Annotation(DateTimeOffset Made, string? Device = null, string? Notes = null)
{
    public Plan ApplyTo(Plan plan) => plan with { Device = Corrected(plan.Device, Device), Notes = Corrected(plan.Notes, Notes) };

    static string? Corrected(string? before, string? given) => given is "" ? null : given ?? before;
}

/// <summary>An annotation in a journal of format 1. Its type is <c>notice</c>, so the version that wrote the journal shows it.</summary>
internal sealed record Format1Annotation(double TimeS, NoticeKind Kind, string Text, Annotation Annotation);
