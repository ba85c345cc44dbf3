using System.Text;

namespace Bench.Sessions;

/// <summary>Writes a file whole or not at all, so that a reader never sees half of it and a failure loses nothing.</summary>
internal static class OutputFile
{
    const int MostNamesBeside = 20;

    // On Windows a browser or a virus scanner locks a file for a moment, so Bench tries again before it takes another name.
    static readonly int Tries = OperatingSystem.IsWindows() ? 4 : 1;
    static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    /// <returns>The path that was written: the one asked for, or one beside it if a program such as Excel has that one open.</returns>
    public static string Write(string path, Action<TextWriter> write, bool byteOrderMark = false)
    {
        // A device or a pipe, such as /dev/stdout, must be written to and not replaced.
        if (IsSpecial(path))
        {
            using var device = new StreamWriter(path, append: false, new UTF8Encoding(byteOrderMark));
            write(device);
            return path;
        }

        var draft = $"{path}.{Environment.ProcessId}.tmp";
        try
        {
            using (var writer = new StreamWriter(draft, append: false, new UTF8Encoding(byteOrderMark)))
            {
                write(writer);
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
