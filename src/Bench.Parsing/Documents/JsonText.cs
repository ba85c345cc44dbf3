using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Bench.Parsing;

/// <summary>Reads JSON, with comments and trailing commas, into nodes that remember their line and column.</summary>
public sealed partial class JsonText
{
    readonly byte[] bytes;
    readonly string source;
    int counted;
    int line = 1;
    int column = 1;

    JsonText(string text, string source)
    {
        var lines = text.TrimStart('\uFEFF').Replace("\r\n", "\n").Replace('\r', '\n');
        (bytes, this.source) = (Encoding.UTF8.GetBytes(lines.Contains("```") ? Fence().Replace(lines, "") : lines), source);
    }

    /// <summary>Reads a document. Its <c>$schema</c>, which is for editors, is dropped.</summary>
    /// <param name="text">The JSON.</param>
    /// <param name="source">What messages call it: the file's name.</param>
    public static SectionNode Parse(string text, string source) => new JsonText(text, source).ReadDocument();

    SectionNode ReadDocument()
    {
        if (bytes.AsSpan().Trim(" \t\n"u8).IsEmpty)
        {
            throw new InputException($"{source} is empty.", "It must contain a JSON object: { \"key\": value }.");
        }

        var reader = new Utf8JsonReader(bytes, new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
        try
        {
            reader.Read();
            var root = ReadNode(ref reader);
            reader.Read();
            return (root as SectionNode)?.Without("$schema")
                ?? throw new InputException($"{root.Place}: This is not a JSON object.", "Put keys and values between { and }.");
        }
        catch (JsonException error)
        {
            throw Malformed(error);
        }
        catch (InvalidOperationException error)
        {
            throw new InputException(
                $"{PlaceOf(reader.TokenStartIndex)}: This text contains an incomplete Unicode character.", "Type it again.", error);
        }
    }

    Node ReadNode(ref Utf8JsonReader reader)
    {
        var place = PlaceOf(reader.TokenStartIndex);
        if (reader.CurrentDepth > Node.MostDepth)
        {
            throw new InputException(
                Invariant($"{place}: The nesting is deeper than the limit of {Node.MostDepth}."), "Check the brackets.");
        }

        return reader.TokenType switch
        {
            JsonTokenType.StartObject => ReadSection(ref reader, place),
            JsonTokenType.StartArray => ReadList(ref reader, place),
            JsonTokenType.String => new ValueNode(place, reader.GetString()),
            JsonTokenType.Null => new ValueNode(place, null),
            _ => new ValueNode(place, Encoding.UTF8.GetString(reader.ValueSpan)),
        };
    }

    ListNode ReadList(ref Utf8JsonReader reader, string place)
    {
        List<Node> items = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            items.Add(ReadNode(ref reader));
        }

        return new(place, items);
    }

    SectionNode ReadSection(ref Utf8JsonReader reader, string place)
    {
        List<Member> members = [];
        var firstLines = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
        {
            var (key, keyPlace) = (reader.GetString()!, PlaceOf(reader.TokenStartIndex));
            if (!firstLines.TryAdd(key, line))
            {
                throw new InputException(
                    Invariant($"{keyPlace}: The key {PlainText.Quote(key)} is given twice; the first is on line {firstLines[key]}."),
                    "Keep one of them.");
            }

            reader.Read();
            members.Add(new(key, keyPlace, ReadNode(ref reader)));
        }

        return new(place, members);
    }

    // Tokens come in order, so the count goes on from the last one.
    string PlaceOf(long offset)
    {
        for (; counted < offset; counted++)
        {
            var continuesCharacter = (bytes[counted] & 0xC0) == 0x80;
            (line, column) = bytes[counted] == '\n' ? (line + 1, 1) : (line, continuesCharacter ? column : column + 1);
        }

        return Invariant($"{source}, line {line}, column {column}");
    }

    InputException Malformed(JsonException error)
    {
        var lineStart = 0;
        for (var i = 0; i < error.LineNumber; i++)
        {
            lineStart = Array.IndexOf(bytes, (byte)'\n', lineStart) + 1;
        }

        var offset = (int)Math.Min(bytes.Length, lineStart + (error.BytePositionInLine ?? 0));
        var rest = Encoding.UTF8.GetString(bytes.AsSpan(offset, Math.Min(80, bytes.Length - offset))).Split('\n')[0];
        var remedy = rest switch
        {
            _ when !bytes.AsSpan(0, offset).Contains((byte)'{') && !rest.StartsWith('#') =>
                "A plan, a profile or a settings file begins with {. Check that it is the right file.",
            _ when offset > 0 && bytes[offset - 1] == '\\' => @"Write each backslash twice (C:\\lab), or use forward slashes.",
            ['“' or '”' or '„' or '‘' or '’' or '\'', ..] => "Use straight double quotes (\").",
            ['\u2212' or '\u2013', ..] => "Use a plain minus sign (-), or put the value in double quotes.",
            ['#', ..] => "Begin a comment with //.",
            [> '\x7F' and var c, ..] when char.IsWhiteSpace(c) => "Replace the no-break space with a plain one.",
            [var c, ..] when char.IsAsciiDigit(c) && offset > 0 && bytes[offset - 1] == ',' => "Use a decimal point, not a comma.",
            [var c, ..] when char.IsLetter(c) => "Put keys, words and numbers with units in double quotes, such as \"2s\".",
            _ => "Look for a missing comma, quote or bracket here or on the line before.",
        };
        var cause = rest.Length > 0 ? $"The JSON is not valid at {PlainText.Quote(rest)}." : "The JSON ends too early here.";
        return new($"{PlaceOf(offset)}: {cause}", remedy, error);
    }

    // What is copied from a Markdown page comes with its fences. No line of JSON can begin like that.
    [GeneratedRegex("^```[a-z0-9]* *$", RegexOptions.Multiline)]
    private static partial Regex Fence();
}
