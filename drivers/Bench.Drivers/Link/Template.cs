using System.Text;
using Bench.Core;

namespace Bench.Drivers;

/// <summary>What fills a gap in a template: a number, or the index of one of the words that the template lists.</summary>
/// <param name="Name">The gap's name.</param>
/// <param name="Value">The number or the index.</param>
/// <param name="Format">How the number is written, unless the template says otherwise.</param>
/// <param name="Choices">What each word stands for, if this is a choice.</param>
readonly record struct Field(string Name, double Value, string Format = "0.######", string? Choices = null)
{
    /// <summary>Whether a template may leave out the word for the last choice.</summary>
    public bool IsLastChoiceOptional { get; init; }

    public static Field Choice(string name, int index, string choices) => new(name, index, Choices: choices);
}

/// <summary>
/// A command with gaps, such as <c>ATT {db:0.00}</c> or <c>OUTP {rf:OFF|ON}</c>.
/// Only numbers and the template's own words can fill them, so no text from outside can become a command.
/// </summary>
sealed class Template
{
    readonly string text;
    readonly List<(string Before, string Name, string? Format, string[]? Words)> gaps = [];
    readonly string tail;

    /// <summary>Reads a template, and checks it against the fields that will fill it.</summary>
    /// <exception cref="InputException">It is not one line, or has a gap that cannot be filled.</exception>
    public Template(string text, ReadOnlySpan<Field> fields)
    {
        var rest = this.text = text.Trim();
        if (rest == "")
        {
            throw Error("is empty", "Write a command, or leave it out.");
        }

        if (rest.AsSpan().IndexOfAnyExceptInRange(' ', '~') is var odd and >= 0)
        {
            throw Error(
                $"is not one line of plain ASCII: it has {PlainText.Quote(rest[odd..(odd + 1)])}",
                rest[odd] < ' '
                    ? "Write one command, with no terminator."
                    : "Type that character again: a copy from a PDF may have changed it.");
        }

        while (rest.IndexOf('{') is var open and >= 0)
        {
            var close = rest.IndexOf('}', open) is var found and >= 0 ? found : throw Error("has a { with no }", "Close the brace.");
            var parts = rest[(open + 1)..close].Split(':', 2);
            var field = Find(parts[0], fields) ?? throw Error(
                $"cannot use {{{parts[0]}}}", Names.Suggest(parts[0], fields.ToArray().Select(candidate => candidate.Name)));
            var detail = parts.ElementAtOrDefault(1);
            var words = field.Choices is null ? null : detail?.Split('|') ?? [];
            if (words is not null && field.IsLastChoiceOptional && words.Length + 1 == field.Choices!.Split('|').Length)
            {
                words = [.. words, ""];
            }

            if (words is not null && words.Length != field.Choices!.Split('|').Length)
            {
                throw Error(
                    $"needs a word for each choice of {field.Name}", $"Write {{{field.Name}:{field.Choices}}} in the instrument's words.");
            }

            if (words is null && detail is not null && !IsNumberFormat(detail))
            {
                throw Error($"has the unknown format '{detail}'", "Write a format such as 0.00, 000 or 0.000E+00.");
            }

            gaps.Add((rest[..open], field.Name, words is null ? detail : null, words));
            rest = rest[(close + 1)..];
        }

        tail = rest;
    }

    /// <summary>Whether a number fills one of its gaps.</summary>
    public bool TakesNumber => gaps.Exists(gap => gap.Words is null);

    public bool Uses(string name) => gaps.Exists(gap => gap.Name == name);

    /// <summary>The choice that the template has no word for, such as <c>fft 8k</c>; null if it can say them all.</summary>
    public string? Lacks(ReadOnlySpan<Field> fields)
    {
        foreach (var gap in gaps)
        {
            if (Find(gap.Name, fields) is { Choices: { } choices } field && gap.Words![(int)field.Value] == "")
            {
                return $"{field.Name} {choices.Split('|')[(int)field.Value]}";
            }
        }

        return null;
    }

    /// <summary>The command, and the text that filled its last gap.</summary>
    public (string Command, string LastValue) Fill(ReadOnlySpan<Field> fields)
    {
        var (command, value) = (new StringBuilder(), "");
        foreach (var gap in gaps)
        {
            var field = Find(gap.Name, fields)!.Value;
            value = gap.Words?[(int)field.Value] ?? Numbers.Format(field.Value, gap.Format ?? field.Format);
            command.Append(gap.Before).Append(value);
        }

        return (command.Append(tail).ToString(), value);
    }

    /// <summary>Whether the number in a gap is written without being rounded.</summary>
    public bool Writes(Field field) => gaps.TrueForAll(gap => gap.Name != field.Name || gap.Format is null
        || (Numbers.TryParse(Numbers.Format(field.Value, gap.Format), out var written)
            && Math.Abs(written - field.Value) <= 1e-9 * Math.Abs(written)));

    public override string ToString() => text;

    static bool IsNumberFormat(string format) => format.Contains('0') && format.All("0#.E+-".Contains);

    static Field? Find(string name, ReadOnlySpan<Field> fields)
    {
        foreach (var field in fields)
        {
            if (field.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return field;
            }
        }

        return null;
    }

    InputException Error(string cause, string remedy) => new($"{PlainText.Quote(text)} {cause}.", remedy);
}
