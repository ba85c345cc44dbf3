using System.Globalization;
using Bench.Procedures;
using Bench.Reports;
using Bench.Sessions;

namespace Bench.Lab;

/// <summary>A session's folder, locked for writing by one process.</summary>
internal sealed class SessionFolder : IDisposable
{
    public const string ReportFile = "report.html";

    static readonly string[] MadeFiles = ["results.csv", "readings.csv", ReportFile];

    readonly List<FileStream> locks = [];

    SessionFolder(string path)
    {
        Path = path;
        TakeLock();
    }

    public string Path { get; }

    public string PathOf(string file) => System.IO.Path.Combine(Path, file);

    /// <summary>The folder that was asked for, or a new one under <c>sessions/</c>. Never one that contains a session already.</summary>
    public static SessionFolder Create(Workspace workspace, string? asked, string planName, DateTimeOffset now)
    {
        if (asked is not null)
        {
            return TryCreate(workspace.PathOf(asked)) ?? throw new InputException(
                $"{asked} already contains a session or its files, and a run never writes over one.",
                $"Give --out another folder, or finish that session with 'bench resume {Messages.AsArgument(asked)}'.");
        }

        var name = string.Concat(planName.Take(40).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '-')).Trim('-');
        var stamp = now.ToString("yyyyMMdd-HHmmss", CultureInfo.InvariantCulture);
        var stem = workspace.PathOf(System.IO.Path.Combine("sessions", $"{stamp}-{name}".TrimEnd('-')));
        return Enumerable.Range(1, int.MaxValue - 1).Select(copy => copy == 1 ? stem : $"{stem}-{Numbers.Format(copy)}")
            .Where(path => !Directory.Exists(path)).Select(TryCreate).OfType<SessionFolder>().First();
    }

    public static SessionFolder Reopen(string journalPath)
    {
        var path = System.IO.Path.GetDirectoryName(journalPath) ?? ".";
        return TryLock(path) ?? throw new InputException($"Another Bench is writing to {path}.", "Wait for it, or stop it.");
    }

    /// <summary>The journal that a SESSION argument names: a folder, or the file itself.</summary>
    public static string JournalOf(Workspace workspace, string session)
    {
        var path = workspace.PathOf(session);
        var journal = Directory.Exists(path) ? System.IO.Path.Combine(path, Journal.FileName) : path;
        return File.Exists(journal) ? journal : throw new InputException(
            $"There is no session at {session}.", $"Give a session's folder, or its {Journal.FileName}. Runs make them under sessions/.");
    }

    /// <summary>Makes the other files from the record.</summary>
    /// <returns>A sentence for each that had to be written under another name.</returns>
    public List<string> WriteFiles(SessionSummary summary, RunRecord record)
    {
        Action<TextWriter>[] writers =
        [
            writer => CsvOutput.Write(OutputTable.Of(summary.Results.Rows), writer),
            writer => CsvOutput.Write(ReadingsTable.Of(record, summary.Simulated), writer),
            writer => writer.Write(HtmlReport.Render([summary])),
        ];
        return
        [
            .. MadeFiles.Zip(writers, (name, write) => (Name: name, Path: OutputFile.Write(PathOf(name), write)))
                .Select(file => (file.Name, Written: System.IO.Path.GetFileName(file.Path)))
                .Where(file => file.Written != file.Name)
                .Select(file => OutputFile.WrittenBeside(file.Name, file.Written)),
        ];
    }

    /// <summary>Makes and locks the folder again, if it was moved, deleted or replaced by a copy.</summary>
    /// <exception cref="IOException">It cannot be made, or another Bench has it now.</exception>
    public void Reclaim()
    {
        // A missing file has a time too, which matches none.
        if (File.GetLastWriteTimeUtc(PathOf(".lock")) != File.GetLastWriteTimeUtc(locks[^1].SafeFileHandle))
        {
            TakeLock();
        }
    }

    public void Dispose() => locks.ForEach(file => file.Dispose());

    // An earlier lock stays open, since closing it would delete the new one's file.
    void TakeLock()
    {
        Directory.CreateDirectory(Path);
        locks.Add(new(PathOf(".lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose));
    }

    static SessionFolder? TryCreate(string path)
    {
        var folder = TryLock(path);
        if (folder is not null && MadeFiles.Append(Journal.FileName).Any(file => File.Exists(folder.PathOf(file))))
        {
            folder.Dispose();
            return null;
        }

        return folder;
    }

    static SessionFolder? TryLock(string path)
    {
        try
        {
            return new(path);
        }
        catch (IOException) when (File.Exists(System.IO.Path.Combine(path, ".lock")))
        {
            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"The session's folder {path} cannot be written: {error.Message}", "Choose another with --out.", error);
        }
    }
}
