using System.Text.Json;
using static System.FormattableString;

namespace Bench.Sessions;

/// <summary>
/// Reads a journal line by line. A kill or a power cut can leave the last line incomplete. An invalid line before that is corruption.
/// </summary>
internal sealed class JournalReader
{
    readonly string name;
    readonly bool keepExchanges;
    readonly List<JournalRun> runs = [];
    SessionHeader? header;
    int? runsBeforeUpgrade;

    JournalReader(string name, bool keepExchanges) => (this.name, this.keepExchanges) = (name, keepExchanges);

    bool IsOutline { get; init; }

    public static Journal Read(string path, bool keepExchanges = false)
    {
        using var file = Open(path);
        return Read(file, path, keepExchanges);
    }

    public static Journal Read(Stream stream, string name, bool keepExchanges = false) =>
        new JournalReader(name, keepExchanges).ReadAll(stream);

    /// <summary>The journal without its settings, exchanges and readings, which is much faster. It cannot be analysed.</summary>
    public static Journal ReadOutline(string path)
    {
        using var file = Open(path);
        return new JournalReader(path, keepExchanges: false) { IsOutline = true }.ReadAll(file);
    }

    /// <summary>When the session started. Only the first line is read.</summary>
    public static DateTimeOffset ReadStart(string path)
    {
        using var file = Open(path);
        using var firstLine = new MemoryStream(JournalLineReader.Read(file, path).First().Line.ToArray());
        return new JournalReader(path, keepExchanges: false) { IsOutline = true }.ReadAll(firstLine).Header.Started;
    }

    static FileStream Open(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);

    Journal ReadAll(Stream stream)
    {
        InputException? invalidLine = null;
        var lineNumber = 0;
        var wholeLength = 0L;
        foreach (var (bytes, end) in JournalLineReader.Read(stream, name))
        {
            lineNumber++;
            var line = Trim(bytes.Span, isFirst: lineNumber == 1);
            if (line.IsEmpty)
            {
                continue;
            }

            if (invalidLine is not null)
            {
                throw invalidLine;
            }

            try
            {
                ReadLine(line);
                wholeLength = end;
            }
            catch (Exception error) when (MeansInvalidLine(error))
            {
                invalidLine = InvalidLine(lineNumber, error, beginsAsJournal: line.StartsWith("{\"type\""u8));
            }
        }

        if (header is null)
        {
            throw invalidLine ?? new InputException($"{name} is empty.", "The run was stopped before it began. Start it again.");
        }

        var journal = new Journal(header, runs, wholeLength, HasIncompleteLine: invalidLine is not null)
        {
            IsUpgraded = runsBeforeUpgrade is not null,
        };
        return journal.BeganInFormat1 ? Format1.Migrate(journal, runsBeforeUpgrade ?? runs.Count) : journal;
    }

    static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> line, bool isFirst)
    {
        var byteOrderMark = "\uFEFF"u8;
        line = line.Trim(" \t\r"u8);
        return isFirst && line.StartsWith(byteOrderMark) ? line[byteOrderMark.Length..] : line;
    }

    void ReadLine(ReadOnlySpan<byte> line)
    {
        if (header is null)
        {
            header = ReadHeader(line);
        }
        else if (!IsOutline || !JournalFormat.IsMeasurement(line))
        {
            Add(JournalFormat.Read(line, keepExchanges), header);
        }
    }

    // An InputException from the header, such as that for a newer format, already has the right message.
    bool MeansInvalidLine(Exception error) =>
        error is JsonException or InvalidOperationException or FormatException || (error is InputException && header is not null);

    InputException InvalidLine(int lineNumber, Exception error, bool beginsAsJournal)
    {
        var reason = PlainText.Clean(error.Message.Split(" Path:")[0].Split(" LineNumber:")[0]);
        var cause = Invariant($"{name}, line {lineNumber}: this is not an entry of a session's journal.");
        if (header is not null)
        {
            const string Repair =
                "Use a backup. Or copy the session, delete that line and all after it from the copy, and resume the copy.";
            return new($"{cause} {reason}", Repair, error);
        }

        // The parser's reason helps with a damaged header, and only confuses where the file is of another kind.
        return new(beginsAsJournal ? $"{cause} {reason}" : cause, "Give a session's folder, or its session.jsonl.", error);
    }

    SessionHeader ReadHeader(ReadOnlySpan<byte> line)
    {
        if (JournalFormat.VersionOf(line) is > SessionHeader.CurrentFormat and var format)
        {
            throw new InputException(
                Invariant($"{name} has format {format}, and this version of Bench reads up to {SessionHeader.CurrentFormat}."),
                "Update Bench.");
        }

        var entry = IsOutline ? JournalFormat.ReadHeaderOutline(line) : JournalFormat.Read(line, keepExchanges: false);
        if (entry is not SessionHeader first || first.Plan.Jobs.Any(job => job is null))
        {
            throw new JsonException("A journal begins with its header.");
        }

        return first;
    }

    void Add(object? entry, SessionHeader session)
    {
        if (entry is FormatUpgraded)
        {
            runsBeforeUpgrade ??= runs.Count;
        }

        switch (entry, runs.LastOrDefault())
        {
            case (null or FormatUpgraded { FromFormat: 1 }, _):
                break;
            case (Annotation annotation, _):
                header = session with { Plan = annotation.ApplyTo(session.Plan) };
                break;
            case (RunStartEntry began, _):
                runs.Add(new(began));
                break;
            case (RackFound rack, { } run) when rack.Instruments.All(instrument => instrument is not null):
                run.Instruments = rack.Instruments;
                break;
            case (Exchange exchange, { } run):
                run.Exchanges.Add(exchange);
                break;
            case (Observation observation, { } run) when IsPossible(observation, session):
                run.Observations.Add(observation);
                if (observation is not Notice)
                {
                    run.ExchangesWhileMeasuring = run.Exchanges.Count;
                }

                break;
            case (RecordedResult { Row.ValueKind: JsonValueKind.Object } result, { } run):
                run.Results.Add(result);
                break;
            case (RunEndEntry ended, { } run):
                run.Ended = ended;
                break;
            default:
                throw new JsonException("The entry is out of order, or contains an impossible value.");
        }
    }

    static bool IsPossible(Observation observation, SessionHeader header) => double.IsFinite(observation.TimeS) && observation switch
    {
        Reading reading => reading is { Ber: null or (>= 0 and <= 1), Errors: null or >= 0, Bits: null or >= 0, GateS: >= 0 and < 1e9 }
            && reading is { BadPackets: null, Packets: null } or { BadPackets: >= 0, Packets: >= 0 }
            && !(reading.BadPackets > reading.Packets) && reading.Failures is null or 0 or 1
            && (reading.GateS > 0 || reading.Ratio is null)
            && reading is { AttenuationDb: > -1000 and < 1000, EchoLevelDb: null or (> -1000 and < 1000) },
        SearchStarted search => search.Job >= 0 && search.Job < header.Plan.Jobs.Count
            && (search.Knob == Knob.Attenuation || search.Echoes.Echoes.Count > 0),
        PowerReading power => power is { PowerDbm: > -1000 and < 1000, AttenuationDb: null or (> -1000 and < 1000) },
        _ => true,
    };
}
