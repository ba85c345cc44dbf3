using System.Collections.Frozen;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Bench.Sessions;

/// <summary>One entry as one line of JSON, which begins with its type. These names are the file format: none may change.</summary>
internal static class JournalFormat
{
    static readonly FrozenDictionary<string, Type> Types = new Dictionary<string, Type>
    {
        ["session"] = typeof(SessionHeader),
        ["upgrade"] = typeof(FormatUpgraded),
        ["sitting"] = typeof(RunStartEntry),
        ["rack"] = typeof(RackFound),
        ["exchange"] = typeof(Exchange),
        ["set-up"] = typeof(SetUp),
        ["power"] = typeof(PowerReading),
        ["search"] = typeof(SearchStarted),
        ["reading"] = typeof(Reading),
        ["search-end"] = typeof(SearchEnded),
        ["notice"] = typeof(Notice),
        ["result"] = typeof(RecordedResult),
        ["end"] = typeof(RunEndEntry),
        ["annotation"] = typeof(Annotation),
    }.ToFrozenDictionary();

    static readonly Dictionary<Type, byte[]> Openings = Types.Append(new("notice", typeof(Format1Annotation)))
        .ToDictionary(pair => pair.Value, pair => System.Text.Encoding.ASCII.GetBytes($"{{\"type\":\"{pair.Key}\","));

    static readonly byte[] ExchangeOpening = Openings[typeof(Exchange)];

    static readonly byte[][] MeasurementOpenings =
    [
        ExchangeOpening, Openings[typeof(Reading)], Openings[typeof(PowerReading)], Openings[typeof(SearchStarted)],
        Openings[typeof(SearchEnded)], Openings[typeof(SetUp)],
    ];

    public static JsonSerializerOptions Options { get; } = new()
    {
        TypeInfoResolver = JournalTypes.Default.WithAddedModifier(LetNullsBeLeftOut),
        PropertyNamingPolicy = ColumnNames.Policy,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        IgnoreReadOnlyProperties = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,

        // The file is never put into a page, and people read it: "+" and "&" stay as they are. Control characters are still escaped.
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters =
        {
            new NumberConverter<Db>(value => new(value), unit => unit.Value),
            new NumberConverter<Dbm>(value => new(value), unit => unit.Value),
            new NumberConverter<Delay>(value => new(value), unit => unit.Microseconds),
            new TextConverter<DvbtMode>(DvbtMode.Parse),
            new TextConverter<Criterion>(Criterion.Parse),
            new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false),
        },
    };

    public static void Write(Stream stream, object entry)
    {
        stream.Write(Openings[entry.GetType()]);
        stream.Write(JsonSerializer.SerializeToUtf8Bytes(entry, entry.GetType(), Options).AsSpan(1));
        stream.WriteByte((byte)'\n');
    }

    /// <param name="line">The line's bytes.</param>
    /// <param name="keepExchanges">If false, an exchange is only checked for being complete, and comes back as null.</param>
    /// <exception cref="JsonException">The line is not an entry.</exception>
    public static object? Read(ReadOnlySpan<byte> line, bool keepExchanges)
    {
        if (!keepExchanges && line.StartsWith(ExchangeOpening) && LooksComplete(line))
        {
            return null;
        }

        var type = Member(line, "type"u8, (ref reader) => reader.TokenType == JsonTokenType.String ? reader.GetString() : null);
        if (type is null || !Types.TryGetValue(type, out var known))
        {
            throw new JsonException("It has no type that this version knows.");
        }

        if (known == typeof(Notice) && Member(line, "annotation"u8, (ref _) => true))
        {
            return JsonSerializer.Deserialize<Format1Annotation>(line, Options)?.Annotation;
        }

        var entry = JsonSerializer.Deserialize(line, known, Options);
        return entry is Exchange && !keepExchanges ? null : entry;
    }

    /// <summary>The header with no settings, or null if the line is another entry.</summary>
    public static SessionHeader? ReadHeaderOutline(ReadOnlySpan<byte> line) =>
        JsonSerializer.Deserialize<HeaderOutline>(line, Options) is { Type: "session" } outline
            ? new(outline.Format, outline.Software, outline.Started, outline.Plan, new Dictionary<string, string?>())
            : null;

    /// <summary>Whether the line begins as an exchange or an observation of the rack does. The rest of it is not looked at.</summary>
    public static bool IsMeasurement(ReadOnlySpan<byte> line)
    {
        foreach (var opening in MeasurementOpenings)
        {
            if (line.StartsWith(opening))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The header's version alone, since the rest of a later one may not be readable.</summary>
    public static int? VersionOf(ReadOnlySpan<byte> line) =>
        Member<int?>(line, "format"u8, (ref reader) =>
            reader.TokenType == JsonTokenType.Number && reader.TryGetInt32(out var format) ? format : null);

    /// <summary>
    /// 95 % of the lines are exchanges, and parsing them would double the time. A truncated or spliced line fails this test.
    /// </summary>
    static bool LooksComplete(ReadOnlySpan<byte> line) =>
        line[^1] == '}' && !line[1..^1].ContainsAny((byte)'{', (byte)'}')
        && line.Count((byte)'"') % 2 == 0 && !line.ContainsAnyExceptInRange((byte)' ', (byte)'~');

    static void LetNullsBeLeftOut(JsonTypeInfo type)
    {
        foreach (var property in type.Properties.Where(property => property.IsGetNullable))
        {
            property.IsRequired = false;
        }
    }

    delegate T? MemberReader<out T>(ref Utf8JsonReader reader);

    static T? Member<T>(ReadOnlySpan<byte> line, ReadOnlySpan<byte> name, MemberReader<T> read)
    {
        var reader = new Utf8JsonReader(line);
        for (reader.Read(); reader.Read() && reader.TokenType == JsonTokenType.PropertyName; reader.Skip())
        {
            var found = reader.ValueTextEquals(name);
            reader.Read();
            if (found)
            {
                return read(ref reader);
            }
        }

        return default;
    }

    sealed class NumberConverter<T>(Func<double, T> wrap, Func<T, double> unwrap) : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => wrap(reader.GetDouble());

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => writer.WriteNumberValue(unwrap(value));
    }

    sealed class TextConverter<T>(Func<string, T> parse) : JsonConverter<T>
        where T : class
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            parse(reader.GetString() ?? "");

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.ToString());
    }
}

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(SessionHeader))]
[JsonSerializable(typeof(FormatUpgraded))]
[JsonSerializable(typeof(RunStartEntry))]
[JsonSerializable(typeof(RackFound))]
[JsonSerializable(typeof(Exchange))]
[JsonSerializable(typeof(SetUp))]
[JsonSerializable(typeof(PowerReading))]
[JsonSerializable(typeof(SearchStarted))]
[JsonSerializable(typeof(Reading))]
[JsonSerializable(typeof(SearchEnded))]
[JsonSerializable(typeof(Notice))]
[JsonSerializable(typeof(RecordedResult))]
[JsonSerializable(typeof(RunEndEntry))]
[JsonSerializable(typeof(Format1Annotation))]
[JsonSerializable(typeof(HeaderOutline))]
internal sealed partial class JournalTypes : JsonSerializerContext;
