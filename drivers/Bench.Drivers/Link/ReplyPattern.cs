using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Bench.Core;

namespace Bench.Drivers;

/// <summary>A regular expression from the settings, which finds a value in a reply.</summary>
sealed class ReplyPattern
{
    static readonly ConcurrentDictionary<string, ReplyPattern> Known = new();
    readonly Regex regex;

    ReplyPattern(string pattern) => regex = new(pattern, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant, TimeSpan.FromSeconds(5));

    /// <summary>The pattern of a setting, or null if it is empty.</summary>
    public static ReplyPattern? Of(string? pattern, string key)
    {
        try
        {
            return string.IsNullOrEmpty(pattern) ? null : Known.GetOrAdd(pattern, text => new(text));
        }
        catch (RegexParseException error)
        {
            throw new InputException(
                $"{key}: {PlainText.Quote(pattern!)} is not a regular expression.",
                @"Write \\ before each ( ) [ * + or ? that is plain text.", error);
        }
    }

    public bool HasGroup(string name) => regex.GroupNumberFromName(name) >= 0;

    public Match Match(string reply)
    {
        try
        {
            return regex.Match(reply);
        }
        catch (RegexMatchTimeoutException error)
        {
            throw new InputException(
                $"The pattern {PlainText.Quote(error.Pattern)} takes too long to match.", "Simplify the pattern.", error);
        }
    }

    /// <summary>The first group that matched, or the whole match; null if there is none.</summary>
    public string? ValueIn(string reply)
    {
        var match = Match(reply);
        var value = match.Groups.Values.Skip(1).FirstOrDefault(group => group.Success) ?? match;
        return match.Success && !StopsAtDecimalComma(value, reply) ? value.Value : null;
    }

    // A pattern that has no comma in it was not written for a list, so "-42" from "-42,8" would be a wrong number.
    bool StopsAtDecimalComma(Group value, string reply) =>
        reply.AsSpan(value.Index + value.Length) is [',', >= '0' and <= '9', ..]
        && !value.ValueSpan.ContainsAny(".Ee") && !regex.ToString().Contains(',');
}
