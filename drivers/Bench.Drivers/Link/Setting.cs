using Bench.Core;

namespace Bench.Drivers;

/// <summary>One command that leaves an instrument in some state, and the way to see that it did.</summary>
/// <param name="Key">What it sets. A later setting with the same key replaces it.</param>
/// <param name="Command">The command.</param>
/// <param name="Query">Reads it back; null if nothing does.</param>
/// <param name="Values">The spellings of the value that the query may give.</param>
sealed record Setting(string Key, string Command, string? Query, params string[] Values)
{
    /// <summary>Where the value stands in the query's reply.</summary>
    public ReplyPattern? Reply { get; init; }

    /// <summary>Whether a reset would change it, so that it tells whether the instrument still has its settings.</summary>
    public bool IsWitness { get; init; }

    /// <summary>Whether it lets RF out, and so is restored after everything else.</summary>
    public bool IsOutput { get; init; }

    /// <summary>How far, as a fraction, a number may be off. The default allows for an instrument that keeps single precision.</summary>
    public double Tolerance { get; init; } = 1e-6;

    /// <summary>What to do if the instrument does not take it.</summary>
    public string Remedy { get; init; } = "Compare the command and its range with the instrument's manual and its installed options.";

    /// <summary>A command that only the error queue can confirm.</summary>
    public static Setting Unread(string command) => new(command, command, null);

    public bool IsShownBy(string reply) =>
        (Reply is null ? reply : Reply.ValueIn(reply)) is { } value
        && Array.Exists(Values, sent => ScpiText.SameValue(sent, value, Tolerance));

    public string Mismatch(string reply) => $"asked for {Values[0]}, but {Query} gives {PlainText.Quote(reply)}";
}
