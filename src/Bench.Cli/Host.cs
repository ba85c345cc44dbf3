using System.Collections;
using Bench.Sessions;

namespace Bench.Cli;

/// <summary>All that a command takes from its process, so that a test can run one in memory.</summary>
internal sealed record Host(Terminal Terminal, string WorkingDirectory, IReadOnlyDictionary<string, string> Variables)
{
    /// <summary>The clock of a rack that is reached, or served, over a real transport.</summary>
    public TimeProvider RackClock { get; init; } = TimeProvider.System;

    public static Host OfThisProcess(Terminal terminal)
    {
        var variables = Environment.GetEnvironmentVariables().Cast<DictionaryEntry>()
            .ToDictionary(entry => (string)entry.Key, entry => (string?)entry.Value ?? "");
        return new(terminal, Environment.CurrentDirectory, variables);
    }

    /// <summary>The full path of a file that the user named.</summary>
    public string PathOf(string path) => string.IsNullOrWhiteSpace(path) || path.Contains('\0')
        ? throw new InputException("A file's name is empty.", "Give a name.")
        : Path.GetFullPath(path, WorkingDirectory);

    /// <summary>Writes a file that the user named, and says where it went. It never replaces a journal.</summary>
    public void WriteFile(string name, Action<TextWriter> write, bool byteOrderMark = false)
    {
        var path = PathOf(name);
        var isJournal = Path.GetExtension(path).Equals(Path.GetExtension(Journal.FileName), StringComparison.OrdinalIgnoreCase);
        if (isJournal || Directory.Exists(path))
        {
            throw new InputException(
                $"{name} is a folder or a journal's name, and is never written over.", "Give the name of another file.");
        }

        Directory.CreateDirectory(Path.GetDirectoryName(path) ?? ".");
        var written = OutputFile.Write(path, write, byteOrderMark);
        if (written == path)
        {
            Terminal.Note($"Wrote {name}");
        }
        else
        {
            Terminal.Warning(OutputFile.WrittenBeside(name, Shorten(written)));
        }
    }

    /// <summary>A path as one word of a command that is suggested to the user.</summary>
    public static string AsArgument(string path) => path.Contains(' ') ? $"\"{path}\"" : path;

    /// <summary>A path as the user would type it.</summary>
    public string Shorten(string path)
    {
        var relative = Path.GetRelativePath(WorkingDirectory, path);
        return relative.StartsWith("..", StringComparison.Ordinal) ? path : relative;
    }
}
