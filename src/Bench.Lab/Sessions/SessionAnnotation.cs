using Bench.Sessions;

namespace Bench.Lab;

/// <summary>Corrects a session's device or notes. The journal keeps the old values, and gains a line with the new ones.</summary>
internal static class SessionAnnotation
{
    public static SessionSummary Append(Workspace workspace, string session, string? device, string? notes)
    {
        if (device is null && notes is null)
        {
            throw new InputException("There is nothing to annotate.", "Give --device NAME, --notes TEXT or both.");
        }

        var journalPath = SessionFinder.JournalOf(workspace, session);
        using var folder = Lock(workspace, journalPath);
        var annotation = new Annotation(TimeProvider.System.GetLocalNow(), device?.Trim(), notes?.Trim());
        Write(annotation, StoredSession.Open(workspace, journalPath));

        var annotated = StoredSession.Open(workspace, journalPath);
        var summary = annotated.Summarise();

        // A journal that was renamed may share its folder with the files of another.
        if (Path.GetFileName(journalPath) == Journal.FileName)
        {
            folder.WriteFiles(summary, annotated.Record).ForEach(workspace.Warn);
        }

        return summary;
    }

    // A journal has one writer. A run would take a line from another for damage, and write over it.
    static SessionFolder Lock(Workspace workspace, string journalPath)
    {
        var folder = Path.GetDirectoryName(journalPath) ?? ".";
        return SessionFolder.IsInUse(folder)
            ? throw new InputException(
                $"{workspace.Shorten(folder)} is being measured, so it was not changed.", "Annotate it when the run has ended.")
            : SessionFolder.Reopen(journalPath);
    }

    static void Write(Annotation annotation, StoredSession stored)
    {
        var journal = stored.Journal;
        using var writer = JournalWriter.Continue(stored.JournalPath, journal.WholeLength, durable: true);
        writer.Append(journal.Header.Format == 1 ? Format1.EntryFor(annotation, journal) : annotation);
        if (writer.Failure is { } failure)
        {
            throw new InputException(
                $"{stored.JournalPath} cannot be written: {failure.Message}", "Make room on the disk, and annotate it again.", failure);
        }
    }
}
