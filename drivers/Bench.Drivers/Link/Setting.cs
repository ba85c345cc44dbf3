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

/// <summary>The settings that one instrument should have, in the order first made. All roles at its address share them.</summary>
sealed class SettingBook
{
    readonly OrderedDictionary<string, Setting?> settings = [];

    public IEnumerable<Setting> All => settings.Values.OfType<Setting>();

    public int Disturbances { get; set; }

    /// <summary>The wire's count of interruptions when the settings were last seen to hold.</summary>
    public int CheckedAt { get; set; }

    /// <summary>Whether the settings were lost, and are not yet all back.</summary>
    public bool NeedsRestoring { get; set; }

    public bool Holds(Setting setting) => settings.GetValueOrDefault(setting.Key)?.Command == setting.Command;

    public void Remember(Setting setting) => settings[setting.Key] = setting;

    /// <summary>Marks a setting as unknown, and keeps its place in the order.</summary>
    public void Forget(Setting setting) => settings[setting.Key] = null;
}
