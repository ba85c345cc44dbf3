namespace Bench.Sessions;

/// <summary>Appends to <c>session.jsonl</c>. Once a write has failed it writes no more, so only the last line can be torn.</summary>
/// <param name="stream">The file, at its end.</param>
/// <param name="durable">Whether each finished search is forced onto the disk, to outlast a power cut.</param>
internal sealed class JournalWriter(Stream stream, bool durable) : IDisposable
{
    readonly Lock gate = new();
    readonly MemoryStream pending = new();

    /// <summary>Why the journal cannot be written, if it cannot.</summary>
    public IOException? Failure { get; private set; }

    public static JournalWriter Create(string path, bool durable) => new(Open(path, FileMode.CreateNew), durable);

    /// <summary>Goes on after the last whole line. A torn one is cut off, or it would be damage in the middle.</summary>
    public static JournalWriter Continue(string path, long wholeLength, bool durable)
    {
        var file = Open(path, FileMode.Open);
        file.SetLength(wholeLength);
        file.Seek(-1, SeekOrigin.End);
        if (file.ReadByte() != '\n')
        {
            file.WriteByte((byte)'\n');
        }

        return new(file, durable);
    }

    /// <summary>Never throws: the commands that make the rack safe pass through here, and must get out on a full disk too.</summary>
    public void Append(object entry)
    {
        lock (gate)
        {
            if (Failure is not null)
            {
                return;
            }

            JournalFormat.Write(pending, entry);
            if (entry is not (Exchange or RecordedResult))
            {
                Flush(toDisk: durable && entry is SearchEnded or SittingEnded or SessionHeader);
            }
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            Flush(toDisk: false);
            Failure ??= new IOException("The journal is closed.");
            stream.Dispose();
        }
    }

    static FileStream Open(string path, FileMode mode) => new(path, mode, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);

    void Flush(bool toDisk)
    {
        try
        {
            if (Failure is null)
            {
                pending.WriteTo(stream);
                pending.SetLength(0);
                (stream as FileStream)?.Flush(toDisk);
            }
        }
        catch (IOException error)
        {
            Failure = error;
        }
    }
}
