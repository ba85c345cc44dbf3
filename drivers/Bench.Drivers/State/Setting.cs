using Bench.Core;

namespace Bench.Drivers;

/// <summary>One command that leaves an instrument in some state, and the way to see that it did.</summary>
/// <param name="Key">What it sets. A later setting with the same key replaces it.</param>
/// <param name="Command">The command.</param>
/// <param name="Query">Reads it back; null if nothing does.</param>
/// <param name="Values">The spellings of the value that the query may give.</param>
sealed record Setting(string Key, string Command, string? Query, params string[] Values)
{
    // Attenuators that answer in steps of 0.5, 0.25, 0.1, 0.05, 0.01 or 0.001 dB.
    static readonly double[] UsualScales = [2, 4, 10, 20, 100, 1000];

    /// <summary>Reads the query's reply, where that is not simply the value.</summary>
    public ReplyReader? Reader { get; init; }

    /// <summary>Whether a reset would change it. Reading it back then shows whether the instrument still has its settings.</summary>
    public bool IsResetIndicator { get; init; }

    /// <summary>Whether it lets RF out, and so is restored after everything else.</summary>
    public bool IsOutput { get; init; }

    /// <summary>Whether it may take much longer than a reply does, as a preset may.</summary>
    public bool IsSlow { get; init; }

    /// <summary>How far, as a fraction, a number may be off. The default allows for an instrument that keeps single precision.</summary>
    public double Tolerance { get; init; } = 1e-6;

    /// <summary>What to do if the instrument does not take it.</summary>
    public string Remedy { get; init; } = "Compare the command and its range with the instrument's manual and its installed options.";

    /// <summary>A command that only the error queue can confirm.</summary>
    public static Setting WithoutReadBack(string command) => new(command, command, null);

    public bool Matches(string reply) =>
        ValueIn(WithoutHeader(reply)) is { } value && Array.Exists(Values, sent => ScpiText.SameValue(sent, value, Tolerance));

    /// <summary>What to do about a read-back that does not show the setting, if the reply's form is to blame.</summary>
    public string? Advice(string reply)
    {
        if (Reader is null)
        {
            return null;
        }

        if (Reader.Read(reply) is { } read && ScpiNumber.Parse(Values[0]) is { } sent)
        {
            var ratio = read.Value / sent.Value;
            if (ratio == -1)
            {
                return $"If the instrument returns the value with the opposite sign, set {Reader.KeyPath}:Replies:Get to \"-?(.+)\".";
            }

            var isAttenuator = Reader.KeyPath.EndsWith(nameof(Role.NoiseAttenuator), StringComparison.Ordinal);
            if (isAttenuator && Array.Exists(UsualScales, usual => Math.Abs(ratio - usual) < 1e-6))
            {
                var scale = Numbers.Format(Math.Round(1 / ratio, 4));
                return $"If the attenuator returns a number of steps, set {Reader.KeyPath}:Scale to {scale}.";
            }
        }

        return Reader.Advice(reply, suspectsScale: false);
    }

    public string Mismatch(string reply) => $"Bench set {Values[0]}, but {Query} returns {PlainText.Quote(reply)}";

    // IEEE 488.2 lets a reply start with the query's header, in its long or its short form.
    string WithoutHeader(string reply)
    {
        const int ShortestKeyword = 3;
        var start = Query?.TrimStart(':') is { Length: > ShortestKeyword } query ? query[..ShortestKeyword] : null;
        var hasHeader = start is not null && Reader?.Pattern is null
            && reply.TrimStart(':').StartsWith(start, StringComparison.OrdinalIgnoreCase);
        return hasHeader ? reply[(reply.IndexOf(' ') + 1)..] : reply;
    }

    string? ValueIn(string reply) => Reader switch
    {
        null => reply,
        { Scale: null } => Reader.TextOf(reply),
        _ => Reader.Read(reply) is { Bound: Bound.None } number ? Numbers.Format(number.Value) : null,
    };
}
