using System.Text;

namespace Bench.Sessions;

/// <summary>Writes a file whole or not at all, so that a reader never sees half of it and a failure loses nothing.</summary>
internal static class OutputFile
{
    const int MostNamesBeside = 20;

    // On Windows a browser or a virus scanner locks a file for a moment, so Bench tries again before it takes another name.
    static readonly int Tries = OperatingSystem.IsWindows() ? 4 : 1;
    static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    /// <summary>Writes UTF-8 text, as <see cref="WriteBytes"/> does.</summary>
    public static string Write(string path, Action<TextWriter> write) => WriteBytes(path, stream => WriteText(stream, write));

    public static void WriteText(Stream stream, Action<TextWriter> write, bool byteOrderMark = false)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(byteOrderMark), leaveOpen: true);
        write(writer);
    }

    /// <returns>The path that was written: the one asked for, or one beside it if a program such as Excel has that one open.</returns>
    public static string WriteBytes(string path, Action<Stream> write)
    {
        // A device or a pipe, such as /dev/stdout, must be written to and not replaced.
        if (IsSpecial(path))
        {
            using var device = Create(path);
            write(device);
            return path;
        }

        var draft = $"{path}.{Environment.ProcessId}.tmp";
        try
        {
            using (var file = Create(draft))
            {
                write(file);
            }

            for (var attempt = 0; attempt < Tries; attempt++)
            {
                if (TryReplace(path, draft, attempt * Pause))
                {
                    return path;
                }
            }

            return NamesBeside(path).FirstOrDefault(name => TryReplace(name, draft))
                ?? throw new IOException($"{path} cannot be replaced.");
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    /// <summary>What to tell the user when <see cref="Write"/> had to take another name.</summary>
    public static string WrittenBeside(string asked, string written) =>
        $"{asked} is open in another program, so Bench wrote {written} instead.";

    static FileStream Create(string path) => new(path, FileMode.Create, FileAccess.Write, FileShare.Read);

    // The full path of a Windows device, such as NUL, begins with \\.\
    static bool IsSpecial(string path) => path.StartsWith(@"\\.\", StringComparison.Ordinal)
        || (path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal));

    static IEnumerable<string> NamesBeside(string path) => Enumerable.Range(2, MostNamesBeside)
        .Select(copy => $"{Path.ChangeExtension(path, null)}-{Numbers.Format(copy)}{Path.GetExtension(path)}");

    static bool TryReplace(string path, string draft, TimeSpan pause = default)
    {
        Thread.Sleep(pause);
        try
        {
            if (File.Exists(path))
            {
                // Unix would allow the move although another program has locked the file.
                var share = OperatingSystem.IsWindows() ? FileShare.ReadWrite : FileShare.None;
                File.Open(path, FileMode.Open, FileAccess.Write, share).Dispose();
            }

            File.Move(draft, path, overwrite: true);
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
