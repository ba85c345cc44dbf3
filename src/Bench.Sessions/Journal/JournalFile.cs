using static System.FormattableString;

namespace Bench.Sessions;

/// <summary>
/// The journal's file, open for appending. A sync client or a person can replace, move or delete it during a run,
/// so it keeps a private copy of what it has written, from which it can restore the file.
/// </summary>
internal sealed class JournalFile : Stream
{
    readonly string path;
    FileStream file;
    FileStream? backup = OpenBackup();
    bool wasOverwritten;

    JournalFile(string path, FileStream file)
    {
        this.path = Path.GetFullPath(path);
        this.file = file;
    }

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public static JournalFile Create(string path) => new(path, Open(path, FileMode.CreateNew));

    /// <summary>Appends after the last complete line. An incomplete line is removed, or it would later read as corruption.</summary>
    public static JournalFile Continue(string path, long wholeLength)
    {
        var file = Open(path, FileMode.Open);
        file.SetLength(wholeLength);
        file.Seek(-1, SeekOrigin.End);
        if (file.ReadByte() != '\n')
        {
            file.WriteByte((byte)'\n');
        }

        var journal = new JournalFile(path, file);
        journal.WriteBackup(backup => CopyWhole(file, backup));
        return journal;
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        wasOverwritten |= file.Length != file.Position;
        WriteBackup(backup => backup.Write(buffer, offset, count));
        file.Write(buffer, offset, count);
    }

    public override void Flush() => Flush(toDisk: false);

    public void Flush(bool toDisk) => file.Flush(toDisk);

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    /// <summary>Whether the file at the path is still this one. After the next write, a copy would have another length.</summary>
    public bool IsInPlace()
    {
        try
        {
            using var found = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            return !wasOverwritten && RandomAccess.GetLength(found) == file.Position;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Another program may lock the file for a moment.
            return File.Exists(path);
        }
    }

    /// <summary>Writes the whole journal at its path again, and continues in that file.</summary>
    /// <returns>A sentence that says what happened.</returns>
    public string Restore()
    {
        var what = File.Exists(path) ? "replaced" : "moved or deleted";
        var whole = path + ".new";
        SaveAs(whole);
        var kept = File.Exists(path) && !IsEarlierCopy(path, whole) ? SetAside() : null;

        // Windows does not replace a file that is open.
        file.Dispose();
        File.Move(whole, path, overwrite: true);
        file = Open(path, FileMode.Open);
        file.Seek(0, SeekOrigin.End);
        wasOverwritten = false;
        return $"The journal {path} was {what} during the run. Bench has written it again in full, and continues in that file."
            + (kept is null ? "" : $" The file that was in its place is now {kept}.")
            + " Keep sessions out of folders that another program synchronises.";
    }

    /// <summary>Writes the whole journal to another file.</summary>
    public void SaveAs(string other)
    {
        if (backup is null && (wasOverwritten || !file.CanRead))
        {
            throw new IOException("No complete copy of the journal is left.");
        }

        Directory.CreateDirectory(Path.GetDirectoryName(other)!);
        using var copy = File.Create(other);
        CopyWhole(backup ?? file, copy);
        copy.Flush(flushToDisk: true);
    }

    protected override void Dispose(bool disposing)
    {
        file.Dispose();
        backup?.Dispose();
        base.Dispose(disposing);
    }

    static FileStream Open(string path, FileMode mode) => new(path, mode, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);

    // The system removes the file when it is closed, also after a kill: Windows by the option, the others because it has no name.
    static FileStream? OpenBackup()
    {
        try
        {
            var name = Path.GetTempFileName();
            var backup = new FileStream(name, FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
            if (!OperatingSystem.IsWindows())
            {
                File.Delete(name);
            }

            return backup;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    static void CopyWhole(FileStream from, FileStream to)
    {
        from.Position = 0;
        try
        {
            from.CopyTo(to);
        }
        finally
        {
            from.Seek(0, SeekOrigin.End);
        }
    }

    static bool IsEarlierCopy(string found, string whole)
    {
        using var theirs = new FileStream(found, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var ours = File.OpenRead(whole);
        var theirBlock = new byte[1 << 16];
        var ourBlock = new byte[theirBlock.Length];
        while (theirs.Read(theirBlock) is > 0 and var count)
        {
            var ourCount = ours.ReadAtLeast(ourBlock.AsSpan(0, count), count, throwOnEndOfStream: false);
            if (!theirBlock.AsSpan(0, count).SequenceEqual(ourBlock.AsSpan(0, ourCount)))
            {
                return false;
            }
        }

        return true;
    }

    // It may be somebody's only copy of another session.
    string SetAside()
    {
        var aside = Enumerable.Range(1, int.MaxValue - 1).Select(n => Invariant($"{path}.replaced-{n}")).First(name => !Path.Exists(name));
        File.Copy(path, aside);
        return Path.GetFileName(aside);
    }

    // With no room for the backup, the run continues. The open file still has everything, unless it is overwritten in place.
    void WriteBackup(Action<FileStream> write)
    {
        try
        {
            if (backup is not null)
            {
                write(backup);
            }
        }
        catch (IOException)
        {
            backup?.Dispose();
            backup = null;
        }
    }
}
