using System.Text.Json;

namespace Bench.Sessions;

/// <summary>The rules for a journal that began in format 1.</summary>
internal static class Format1
{
    const string NoiseStepKey = "Budget:MeasureNoiseStep";

    /// <summary>Marks the runs that are of format 1, and gives their settings the meaning that they had then.</summary>
    public static Journal Migrate(Journal journal, int runs)
    {
        foreach (var run in journal.Runs.Take(runs))
        {
            run.IsFormat1 = true;
            if (run.Began.Settings is { } settings)
            {
                run.Began = run.Began with { Settings = Migrate(settings) };
            }
        }

        return journal with { Header = journal.Header with { Settings = Migrate(journal.Header.Settings) } };
    }

    /// <summary>
    /// Makes the file ready for entries of format 2. A reader of format 1 would mistake a repeat or a check for a threshold,
    /// so the header must make it refuse the file. That one digit is the only byte of a journal that is ever changed.
    /// </summary>
    public static void Upgrade(string path, Journal journal)
    {
        // The mark goes first: with the header changed and no mark, the old entries would be read as new ones.
        if (!journal.IsUpgraded)
        {
            using var writer = JournalWriter.Continue(path, journal.WholeLength, durable: true);
            writer.Append(new FormatUpgraded(1));
            if (writer.Failure is { } failure)
            {
                throw new InputException($"{path} cannot be written: {failure.Message}", "Make room on the disk, and resume again.");
            }
        }

        using var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Read);
        file.Flush(flushToDisk: true);
        file.Position = PlaceOfFormat(file);
        file.WriteByte((byte)'2');
        file.Flush(flushToDisk: true);
    }

    /// <summary>The entry that records an annotation and leaves the journal in format 1.</summary>
    public static Format1Annotation EntryFor(Annotation annotation, Journal journal)
    {
        var device = annotation.Device is null ? "" : $" The device is '{annotation.Device}'.";
        var notes = annotation.Notes is null ? "" : $" The notes are '{annotation.Notes}'.";
        return new(journal.TimeS, NoticeKind.Warning, $"The session was annotated later.{device}{notes}", annotation);
    }

    // Format 1 wrote false where nothing was given. Today false means that the meter never checks the attenuator's step.
    static Dictionary<string, string?> Migrate(IReadOnlyDictionary<string, string?> settings) =>
        settings.Where(pair => pair is not { Key: NoiseStepKey, Value: "false" }).ToDictionary();

    static long PlaceOfFormat(FileStream file)
    {
        using var header = new MemoryStream();
        while (file.ReadByte() is not ('{' or -1))
        {
            // An editor may have put a byte order mark before the header.
        }

        var start = --file.Position;
        while (file.ReadByte() is not ('\n' or -1) and var next)
        {
            header.WriteByte((byte)next);
        }

        var reader = new Utf8JsonReader(header.ToArray());
        reader.Read();
        while (reader.Read() && !reader.ValueTextEquals("format"u8))
        {
            reader.Skip();
        }

        reader.Read();
        return start + reader.TokenStartIndex;
    }
}
