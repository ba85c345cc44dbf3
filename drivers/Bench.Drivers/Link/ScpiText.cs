using System.Text;
using System.Text.RegularExpressions;

namespace Bench.Drivers;

/// <summary>The syntax of SCPI messages.</summary>
static partial class ScpiText
{
    /// <summary>Makes one message of several commands, each of which starts again from the root.</summary>
    public static string Join(IEnumerable<string> commands)
    {
        var message = new StringBuilder();
        foreach (var command in commands)
        {
            if (message.Length > 0)
            {
                message.Append(command[0] is '*' or ':' ? ";" : ";:");
            }

            message.Append(command);
        }

        return message.ToString();
    }

    /// <summary>Cuts a message at each semicolon that is not in quotes.</summary>
    public static List<string> Split(string message)
    {
        List<string> parts = [];
        var start = 0;
        var quoted = false;
        for (var i = 0; i <= message.Length; i++)
        {
            if (i == message.Length || (message[i] == ';' && !quoted))
            {
                parts.Add(message.AsSpan(start, i - start).Trim().ToString());
                start = i + 1;
            }
            else if (message[i] == '"')
            {
                quoted = !quoted;
            }
        }

        return parts;
    }

    /// <summary>Whether a message has a query among its commands.</summary>
    public static bool IsQuery(string message) => Split(message).Exists(command => command.Split(' ')[0].Contains('?'));

    /// <summary>The number of an entry of the error queue, which is 0 for none; null if the text is no such entry.</summary>
    public static int? ErrorCode(string entry)
    {
        if (NoError().IsMatch(entry))
        {
            return 0;
        }

        // A value with a unit, or a list of numbers, is the reply to some other query.
        var parts = NumberedEntry().Match(entry);
        var isValue = ScpiNumber.Parse(entry) is not null || ScpiNumber.Parse(parts.Groups["text"].Value) is not null;
        return !isValue && ScpiNumber.Parse(parts.Groups["code"].Value) is { Value: > -1e6 and < 1e6 and var code } ? (int)code : null;
    }

    /// <summary>Whether a reply says the same as the value that was sent: as a number, a Boolean or a keyword.</summary>
    public static bool SameValue(string sent, string reply, double tolerance)
    {
        if (sent == reply)
        {
            return true;
        }

        if (NumberOf(sent) is { } wanted)
        {
            return NumberOf(reply) is { } got && Math.Abs(got - wanted) <= tolerance * Math.Abs(wanted);
        }

        return SameKeyword(sent.Trim('"', '\''), reply.Trim('"', '\'', ' '));
    }

    // A keyword comes back in its short form, in its long form, or (from the SFU) truncated to four characters.
    static bool SameKeyword(string keyword, string reply)
    {
        const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;
        var isShortForm = reply.Equals(string.Concat(keyword.Where(c => !char.IsAsciiLetterLower(c))), AnyCase);
        var isTruncated = reply.Length >= Math.Min(4, keyword.Length) && keyword.StartsWith(reply, AnyCase);
        var areWords = keyword.Length >= 3 && keyword.All(char.IsAsciiLetter) && reply.All(char.IsAsciiLetter);
        var isLongForm = areWords && reply.StartsWith(keyword, AnyCase);
        return reply.Length > 0 && (isShortForm || isTruncated || isLongForm);
    }

    [GeneratedRegex(
        """^["']?([-+]?0+|([-+]?0+[ ,:"'-]+)?(no[ _]?errors?|none|ok))[."']*$""", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NoError();

    [GeneratedRegex("""^"?(?<code>[-+]?[0-9][-+0-9.Ee]*)( *[,:]| +(?=["'A-Za-z]))(?<text>.*)$""")]
    private static partial Regex NumberedEntry();

    static double? NumberOf(string text) => text.Trim('"', '\'', ' ').ToUpperInvariant() switch
    {
        "ON" or "TRUE" => 1,
        "OFF" or "FALSE" => 0,
        _ => ScpiNumber.Parse(text)?.Value,
    };
}
