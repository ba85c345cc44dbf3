using Bench.Procedures;
using Bench.Sessions;

namespace Bench.Lab;

/// <summary>A session read from its journal. Its results are always recalculated from its readings.</summary>
internal sealed class StoredSession
{
    static readonly string[] MethodSections = [.. Binder.KeysOf(typeof(MethodSettings)).Select(key => key.Name + ":")];

    StoredSession(string journalPath, bool keepExchanges)
    {
        JournalPath = journalPath;
        Journal = JournalReader.Read(journalPath, keepExchanges);
        Record = new(Journal.Observations);

        // The analysis needs only these sections, so a session opens whatever has become of its drivers.
        var method = Journal.Header.Settings
            .Where(pair => MethodSections.Any(section => pair.Key.StartsWith(section, StringComparison.Ordinal)));
        Method = Binder.FromFlat<MethodSettings>(method, journalPath);
    }

    public string JournalPath { get; }

    public Journal Journal { get; }

    public RunRecord Record { get; }

    public MethodSettings Method { get; }

    public bool Simulated => Journal.Simulated;

    public static StoredSession Open(Workspace workspace, string session, bool keepExchanges = false) =>
        new(SessionFinder.JournalOf(workspace, session), keepExchanges);

    /// <summary>The session, ready to be resumed: a journal of format 1 is upgraded on the disk.</summary>
    public StoredSession InCurrentFormat()
    {
        if (Journal.Header.Format != 1)
        {
            return this;
        }

        Format1.Upgrade(JournalPath, Journal);
        return new(JournalPath, keepExchanges: false);
    }

    /// <summary>The session as it is shown, by its own settings or by others.</summary>
    public SessionSummary Summarise(MethodSettings? method = null) =>
        Summarise(Path.GetDirectoryName(JournalPath) ?? "", Journal.Header, Journal.State, Journal.Instruments, method ?? Method, Record);

    public static SessionSummary Summarise(
        string folder, SessionHeader header, SessionState state, IReadOnlyList<InstrumentInfo> instruments,
        MethodSettings method, RunRecord record)
    {
        var simulated = header.Source?.Simulated ?? instruments.Any(instrument => instrument.Simulated);
        var settings = header.Settings
            .Where(pair => pair.Value is not null && (simulated || !pair.Key.StartsWith("Simulator:", StringComparison.Ordinal)))
            .ToDictionary(pair => pair.Key, pair => pair.Value ?? "");
        var name = Path.GetFileName(Path.TrimEndingDirectorySeparator(folder));
        var analysed = header.Source is null
            ? RunAnalysis.Of(header.Plan, method, record, simulated)
            : ReadingsResults.Of(header, method, record);
        var results = InSession(analysed, name, header.Started);
        return new(name, header.Started, header.Software, state, simulated, header.Plan, instruments, settings, results)
        {
            ReadingsFile = header.Source?.File,
        };
    }

    /// <summary>Each row names its session, so that the rows of several sessions can share a table.</summary>
    static RunResults InSession(RunResults results, string name, DateTimeOffset started)
    {
        PointResult Named(PointResult point) => point with { Row = point.Row with { Session = name, Started = started } };
        return results with { Jobs = [.. results.Jobs.Select(job => job with { Points = [.. job.Points.Select(Named)] })] };
    }
}
