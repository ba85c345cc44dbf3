using System.Text;
using Bench.Core;

namespace Bench.Drivers;

/// <summary>
/// A command with placeholders, such as <c>ATT {db:0.00}</c> or <c>OUTP {rf:OFF|ON}</c>.
/// Only numbers and the template's own words can replace them, so no text from outside can become a command.
/// </summary>
sealed class CommandTemplate
{
    readonly string text;
    readonly List<Segment> segments = [];
    readonly string tail;

    /// <summary>Parses a template, and checks it against the placeholders that it may use.</summary>
    /// <exception cref="InputException">It is not one line, or has a placeholder that cannot be replaced.</exception>
    public CommandTemplate(string text, ReadOnlySpan<Placeholder> allowed)
    {
        this.text = text.Trim();
        CheckCharacters();
        var rest = this.text;
        while (rest.IndexOf('{') is var open and >= 0)
        {
            var close = rest.IndexOf('}', open);
            if (close < 0)
            {
                throw Error("has a { with no }", "Close the brace.");
            }

            segments.Add(ParseSegment(rest[..open], rest[(open + 1)..close], allowed));
            rest = rest[(close + 1)..];
        }

        tail = rest;
    }

    /// <summary>Whether one of its placeholders is a number.</summary>
    public bool TakesNumber => segments.Exists(segment => segment.Words is null);

    public bool Uses(string name) => segments.Exists(segment => segment.Name == name);

    /// <summary>The choice for which the template has no word, such as <c>fft 8k</c>; null if it has a word for each.</summary>
    public string? MissingChoice(ReadOnlySpan<Placeholder> values)
    {
        foreach (var segment in segments)
        {
            if (Find(segment.Name, values) is { Choices: { } choices } choice && segment.Words![(int)choice.Value] == "")
            {
                return $"{choice.Name} {choices.Split('|')[(int)choice.Value]}";
            }
        }

        return null;
    }

    /// <summary>The command, and the text that replaced its last placeholder.</summary>
    public (string Command, string LastValue) Fill(ReadOnlySpan<Placeholder> values)
    {
        var command = new StringBuilder();
        var lastValue = "";
        foreach (var segment in segments)
        {
            lastValue = segment.TextFor(Find(segment.Name, values)!.Value);
            command.Append(segment.Before).Append(lastValue);
        }

        return (command.Append(tail).ToString(), lastValue);
    }

    /// <summary>Whether the template writes a number without rounding it.</summary>
    public bool KeepsDigitsOf(Placeholder number) =>
        segments.TrueForAll(segment => segment.Name != number.Name || segment.Format is null || IsExact(number.Value, segment.Format));

    public override string ToString() => text;

    static bool IsExact(double value, string format) =>
        Numbers.TryParse(Numbers.Format(value, format), out var written) && Math.Abs(written - value) <= 1e-9 * Math.Abs(written);

    static bool IsNumberFormat(string format) => format.Contains('0') && format.All("0#.E+-".Contains);

    static Placeholder? Find(string name, ReadOnlySpan<Placeholder> placeholders)
    {
        foreach (var placeholder in placeholders)
        {
            if (placeholder.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return placeholder;
            }
        }

        return null;
    }

    void CheckCharacters()
    {
        if (text == "")
        {
            throw Error("is empty", "Write a command, or leave it out.");
        }

        var index = text.AsSpan().IndexOfAnyExceptInRange(' ', '~');
        if (index >= 0)
        {
            var remedy = text[index] < ' '
                ? "Write one command, with no terminator."
                : "Type that character again: copying from a PDF may have changed it.";
            throw Error($"is not one line of plain ASCII: it has {PlainText.Quote(text[index..(index + 1)])}", remedy);
        }
    }

    Segment ParseSegment(string before, string inBraces, ReadOnlySpan<Placeholder> allowed)
    {
        var parts = inBraces.Split(':', 2);
        var name = parts[0];
        var detail = parts.ElementAtOrDefault(1);
        if (Find(name, allowed) is not { } placeholder)
        {
            throw Error($"cannot use {{{name}}}", Names.Suggest(name, allowed.ToArray().Select(candidate => candidate.Name)));
        }

        if (placeholder.Choices is not null)
        {
            return new(before, placeholder.Name, Format: null, ParseWords(placeholder, detail));
        }

        if (detail is not null && !IsNumberFormat(detail))
        {
            throw Error($"has the unknown format '{detail}'", "Write a format such as 0.00, 000 or 0.000E+00.");
        }

        return new(before, placeholder.Name, detail, Words: null);
    }

    string[] ParseWords(Placeholder choice, string? list)
    {
        var words = list?.Split('|') ?? [];
        var count = choice.Choices!.Split('|').Length;
        if (choice.IsLastChoiceOptional && words.Length == count - 1)
        {
            return [.. words, ""];
        }

        if (words.Length != count)
        {
            throw Error(
                $"needs a word for each choice of {choice.Name}",
                $"Write {{{choice.Name}:{choice.Choices}}} with the instrument's keywords.");
        }

        return words;
    }

    InputException Error(string cause, string remedy) => new($"{PlainText.Quote(text)} {cause}.", remedy);

    /// <summary>One placeholder as the template writes it, and the text before it.</summary>
    sealed record Segment(string Before, string Name, string? Format, string[]? Words)
    {
        public string TextFor(Placeholder placeholder) =>
            Words is null ? Numbers.Format(placeholder.Value, Format ?? placeholder.Format) : Words[(int)placeholder.Value];
    }
}
