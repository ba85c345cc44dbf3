namespace Bench.Sessions;

/// <summary>Appends to <c>session.jsonl</c>. Once a write has failed it writes no more, so only the last line can be incomplete.</summary>
/// <param name="stream">The file, at its end.</param>
/// <param name="durable">Whether each finished search is forced onto the disk, to survive a power cut.</param>
internal sealed class JournalWriter(Stream stream, bool durable) : IDisposable
{
    readonly Lock gate = new();
    readonly MemoryStream pending = new();
    string? warning;

    /// <summary>Why the journal cannot be written, if it cannot.</summary>
    public IOException? Failure { get; private set; }

    /// <summary>Whether the file is no longer at its path, and could not be restored.</summary>
    public bool IsLost { get; private set; }

    /// <summary>Locks the session's folder again before a lost journal is restored. It throws if that fails.</summary>
    public Action ReclaimFolder { get; set; } = () => { };

    public static JournalWriter Create(string path, bool durable) => new(JournalFile.Create(path), durable);

    /// <summary>Appends after the last complete line.</summary>
    public static JournalWriter Continue(string path, long wholeLength, bool durable) =>
        new(JournalFile.Continue(path, wholeLength), durable);

    /// <summary>Never throws: the commands that make the rack safe pass through here, and must be sent even if the disk is full.</summary>
    public void Append(object entry)
    {
        lock (gate)
        {
            if (Failure is not null)
            {
                return;
            }

            JournalFormat.Write(pending, entry);
            if (entry is Exchange or RecordedResult)
            {
                return;
            }

            var endsStep = entry is SearchEnded or RunEndEntry or SessionHeader or Annotation or Format1Annotation;
            Flush(toDisk: durable && endsStep);

            // A simulated rack's readings come too fast to check the file after each.
            if (durable || endsStep || entry is SearchStarted)
            {
                RestoreIfMissing();
            }
        }
    }

    /// <summary>Says, once, that the file was lost and has been restored. Null if there is nothing to say.</summary>
    public string? TakeWarning() => Interlocked.Exchange(ref warning, null);

    public void Dispose()
    {
        lock (gate)
        {
            Flush(toDisk: false);
            RestoreIfMissing();
            Failure ??= new IOException("The journal is closed.");
            stream.Dispose();
        }
    }

    void Flush(bool toDisk)
    {
        try
        {
            if (Failure is null)
            {
                pending.WriteTo(stream);
                pending.SetLength(0);
                (stream as JournalFile)?.Flush(toDisk);
            }
        }
        catch (IOException error)
        {
            Failure = error;
        }
    }

    void RestoreIfMissing()
    {
        if (Failure is not null || stream is not JournalFile file || file.IsInPlace())
        {
            return;
        }

        try
        {
            ReclaimFolder();
            warning = file.Restore();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            IsLost = true;
            Failure = new IOException($"It was replaced, moved or deleted, and cannot be restored. {error.Message} {Rescue(file)}", error);
        }
    }

    static string Rescue(JournalFile file)
    {
        try
        {
            var folder = Directory.CreateTempSubdirectory("bench-rescued-").FullName;
            file.SaveAs(Path.Combine(folder, Journal.FileName));
            return $"The session so far is saved in {folder}: move that folder to a safe place, and resume it there.";
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return $"No copy could be saved either: {error.Message}";
        }
    }
}
