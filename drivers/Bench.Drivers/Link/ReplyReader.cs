using System.Text.RegularExpressions;

namespace Bench.Drivers;

/// <summary>Reads the number in a reply as the instrument's settings describe it, for every role. It never cuts at a comma.</summary>
/// <param name="Pattern">Where the number stands, if the reply contains more.</param>
/// <param name="KeyPath">The instrument's section of the settings, such as <c>Rack:Receiver</c>.</param>
/// <param name="Key">The pattern's key under <c>Replies</c>.</param>
sealed partial record ReplyReader(ReplyPattern? Pattern, string KeyPath, string Key)
{
    /// <summary>What a reading of 1 stands for.</summary>
    public double? Scale { get; init; }

    public bool HasDecimalComma { get; init; }

    /// <summary>The number or the bound, scaled; null if there is none.</summary>
    public ScpiNumber? Read(string reply) =>
        ScpiNumber.ParseBounded(TextOf(reply)) is { } number ? number with { Value = number.Value * (Scale ?? 1) } : null;

    /// <summary>The text of the value, with a decimal point; null if the pattern does not fit.</summary>
    public string? TextOf(string reply)
    {
        var text = HasDecimalComma ? DecimalComma().Replace(reply, ".") : reply;
        return Pattern is null ? text : Pattern.ValueIn(text);
    }

    /// <summary>The setting that would make sense of a reply that could not be used, if there is one.</summary>
    /// <param name="reply">The reply.</param>
    /// <param name="suspectsScale">Whether a whole number is a sign that the value has another scale.</param>
    public string? Advice(string reply, bool suspectsScale)
    {
        var pattern = $"{KeyPath}:Replies:{Key}";
        if (Read(reply) is { } number)
        {
            return suspectsScale && number is { Unit: "", Value: > 0.6 }
                ? $"If the instrument uses another unit, give that unit as {KeyPath}:Scale: 1e-9 for billionths, or 0.01 for per cent."
                : null;
        }

        if (!HasDecimalComma && DecimalComma().IsMatch(reply))
        {
            return $"If that is a decimal comma, set {KeyPath}:DecimalComma to true. "
                + $"If the reply is a list, select the value with {pattern}: \"^([^,]+)\" selects the first.";
        }

        return reply.Any(char.IsAsciiDigit) && ScpiNumber.Parse(reply) is null && !reply.Contains("9.9", StringComparison.Ordinal)
            ? $"If the value is in this reply, select it with a regular expression in {pattern}."
            : null;
    }

    [GeneratedRegex("(?<=[0-9]),(?=[0-9])")]
    private static partial Regex DecimalComma();
}
