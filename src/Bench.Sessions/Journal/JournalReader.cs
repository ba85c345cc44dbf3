using System.Text.Json;
using static System.FormattableString;

namespace Bench.Sessions;

/// <summary>
/// Reads a journal line by line. A torn last line is the mark of a kill or a power cut; a bad line before that is damage.
/// </summary>
internal static class JournalReader
{
    const int LongestLine = 64 << 20;

    public static Journal Read(string path, bool keepExchanges = false)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        return Read(file, path, keepExchanges);
    }

    public static Journal Read(Stream stream, string name, bool keepExchanges = false)
    {
        SessionHeader? header = null;
        List<JournalSitting> sittings = [];
        InputException? damage = null;
        int? sittingsBeforeUpgrade = null;
        var (number, wholeLength) = (0, 0L);
        foreach (var (memory, end) in Lines(stream, name))
        {
            var line = memory.Span.Trim(" \t\r"u8);
            line = ++number == 1 && line.StartsWith("\uFEFF"u8) ? line["\uFEFF"u8.Length..] : line;
            if (line.IsEmpty)
            {
                continue;
            }

            if (damage is not null)
            {
                throw damage;
            }

            try
            {
                if (header is null)
                {
                    header = ReadHeader(line, name);
                }
                else
                {
                    var entry = JournalFormat.Read(line, keepExchanges);
                    sittingsBeforeUpgrade ??= entry is FormatUpgraded ? sittings.Count : null;
                    Add(sittings, header, entry);
                }

                wholeLength = end;
            }
            catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException
                || (error is InputException && header is not null))
            {
                var reason = PlainText.Clean(error.Message.Split(" Path:")[0].Split(" LineNumber:")[0]);
                damage = new InputException(
                    Invariant($"{name}, line {number}: this is not an entry of a session's journal. {reason}"),
                    header is null
                        ? "Give a session's folder, or its session.jsonl."
                        : "Use a backup, or cut a copy off before that line and resume it.",
                    error);
            }
        }

        if (header is null)
        {
            throw damage ?? new InputException($"{name} is empty.", "The run was stopped before it began. Start it again.");
        }

        var journal = new Journal(header, sittings, wholeLength, IsTorn: damage is not null) { IsUpgraded = sittingsBeforeUpgrade >= 0 };
        return journal.BeganInFormat1 ? Format1.Migrate(journal, sittingsBeforeUpgrade ?? sittings.Count) : journal;
    }

    static SessionHeader ReadHeader(ReadOnlySpan<byte> line, string name)
    {
        if (JournalFormat.VersionOf(line) is > SessionHeader.CurrentFormat and var format)
        {
            throw new InputException(
                Invariant($"{name} has format {format}, and this version of Bench reads up to {SessionHeader.CurrentFormat}."),
                "Update Bench.");
        }

        return JournalFormat.Read(line, keepExchanges: false) is SessionHeader header && header.Plan.Jobs.All(job => job is not null)
            ? header
            : throw new JsonException("A journal begins with its header.");
    }

    static void Add(List<JournalSitting> sittings, SessionHeader header, object? entry)
    {
        switch (entry, sittings.LastOrDefault())
        {
            case (null or FormatUpgraded { FromFormat: 1 }, _):
                break;
            case (SittingBegan began, _):
                sittings.Add(new(began));
                break;
            case (RackFound rack, { } sitting) when rack.Instruments.All(instrument => instrument is not null):
                sitting.Instruments = rack.Instruments;
                break;
            case (Exchange exchange, { } sitting):
                sitting.Exchanges.Add(exchange);
                break;
            case (Observation observation, { } sitting) when IsPossible(observation, header):
                sitting.Observations.Add(observation);
                sitting.ExchangesWhileMeasuring = observation is Notice ? sitting.ExchangesWhileMeasuring : sitting.Exchanges.Count;
                break;
            case (RecordedResult { Row.ValueKind: JsonValueKind.Object } result, { } sitting):
                sitting.Results.Add(result);
                break;
            case (SittingEnded ended, { } sitting):
                sitting.Ended = ended;
                break;
            default:
                throw new JsonException("It is out of place, or holds a value that cannot be.");
        }
    }

    static bool IsPossible(Observation observation, SessionHeader header) => double.IsFinite(observation.TimeS) && observation switch
    {
        Reading reading => reading is { Ber: null or (>= 0 and <= 1), Errors: null or >= 0, Bits: null or >= 0, GateS: > 0 and < 1e9 }
            && reading is { BadPackets: null, Packets: null } or { BadPackets: >= 0, Packets: >= 0 } && !(reading.Ratio > 1)
            && reading is { AttenuationDb: > -1000 and < 1000, EchoLevelDb: null or (> -1000 and < 1000) },
        SearchStarted search => search.Job >= 0 && search.Job < header.Plan.Jobs.Count
            && (search.Knob == Knob.Attenuation || search.Echoes.Echoes.Count > 0),
        PowerReading power => power is { PowerDbm: > -1000 and < 1000, AttenuationDb: null or (> -1000 and < 1000) },
        _ => true,
    };

    /// <summary>Each line without its LF, and the position just after it. The memory is reused for the next.</summary>
    static IEnumerable<(ReadOnlyMemory<byte> Line, long End)> Lines(Stream stream, string name)
    {
        var buffer = new byte[1 << 16];
        var (start, filled, position) = (0, 0, 0L);
        while (true)
        {
            if (buffer.AsSpan(start, filled - start).IndexOf((byte)'\n') is >= 0 and var length)
            {
                yield return (buffer.AsMemory(start, length), position += length + 1);
                start += length + 1;
                continue;
            }

            buffer.AsSpan(start, filled - start).CopyTo(buffer);
            (filled, start) = (filled - start, 0);
            if (filled == buffer.Length)
            {
                Array.Resize(ref buffer, filled < LongestLine ? 2 * filled : throw new InputException(
                    Invariant($"{name} has a line of over {LongestLine >> 20} MB."), "Give a session's folder, or its session.jsonl."));
            }

            var read = stream.Read(buffer, filled, buffer.Length - filled);
            if (read == 0)
            {
                yield return (buffer.AsMemory(0, filled), position + filled);
                yield break;
            }

            filled += read;
        }
    }
}
