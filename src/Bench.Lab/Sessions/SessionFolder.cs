using System.Globalization;
using Bench.Procedures;
using Bench.Sessions;

namespace Bench.Lab;

/// <summary>A session's folder, locked for writing by one process.</summary>
internal sealed class SessionFolder : IDisposable
{
    public const string ReportFile = "report.html";

    const string LockFile = ".lock";
    const int LongestNamePart = 40;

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
    public static SessionFolder Create(Workspace workspace, string? asked, Plan plan, DateTimeOffset now)
    {
        if (asked is not null)
        {
            return TryCreate(workspace.PathOf(asked)) ?? throw new InputException(
                $"{asked} already contains a session or its files, and a run never writes over one.",
                $"Give --out another folder, or finish that session with 'bench resume {Messages.AsArgument(asked)}'.");
        }

        var stem = workspace.PathOf(System.IO.Path.Combine(SessionFinder.DefaultFolder, NameFor(plan, now)));
        return Enumerable.Range(1, int.MaxValue - 1).Select(copy => copy == 1 ? stem : $"{stem}-{Numbers.Format(copy)}")
            .Where(path => !Directory.Exists(path)).Select(TryCreate).OfType<SessionFolder>().First();
    }

    public static SessionFolder Reopen(string journalPath)
    {
        var path = System.IO.Path.GetDirectoryName(journalPath) ?? ".";
        return TryLock(path) ?? throw new InputException($"Another Bench is writing to {path}.", "Wait for it, or stop it.");
    }

    /// <summary>Whether a process has the folder locked.</summary>
    public static bool IsInUse(string folder)
    {
        try
        {
            File.OpenHandle(System.IO.Path.Combine(folder, LockFile), share: FileShare.ReadWrite | FileShare.Delete).Dispose();
            return false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return error is IOException and not (FileNotFoundException or DirectoryNotFoundException);
        }
    }

    /// <summary>Makes the other files from the record.</summary>
    /// <returns>A sentence for each that had to be written under another name.</returns>
    public List<string> WriteFiles(SessionSummary summary, RunRecord record, ReadingsSource? source = null)
    {
        Action<TextWriter>[] writers =
        [
            writer => CsvOutput.Write(OutputTable.Of(summary.Results.Rows), writer),
            writer => CsvOutput.Write(ReadingsTable.Of(record, summary.Simulated).WithoutStandIns(source), writer),
            writer => writer.Write(SessionReport.Render([summary])),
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
        if (File.GetLastWriteTimeUtc(PathOf(LockFile)) != File.GetLastWriteTimeUtc(locks[^1].SafeFileHandle))
        {
            TakeLock();
        }
    }

    public void Dispose() => locks.ForEach(file => file.Dispose());

    // An earlier lock stays open, since closing it would delete the new one's file.
    void TakeLock()
    {
        Directory.CreateDirectory(Path);
        locks.Add(new(PathOf(LockFile), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose));
    }

    // The plan's name comes last, so that a script's pattern such as *-end matches with or without a device.
    static string NameFor(Plan plan, DateTimeOffset now)
    {
        var stamp = now.ToString("yyyyMMdd-HHmmss", CultureInfo.InvariantCulture);
        var device = string.Concat((plan.Device ?? "").Take(LongestNamePart).Select(c => char.IsLetterOrDigit(c) ? c : '-'));
        var planName = string.Concat(plan.Name.Take(LongestNamePart).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '-'));
        string[] parts = [stamp, .. device.Split('-'), planName.Trim('-')];
        return string.Join('-', parts.Where(part => part.Length > 0));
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
        catch (IOException) when (File.Exists(System.IO.Path.Combine(path, LockFile)))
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
