using System.Collections;
using Bench.Drivers;
using Bench.Procedures;

namespace Bench.Lab;

/// <summary>
/// The entry to the library: a working folder, and what a user does in it. Each method is one command of <c>bench</c>.
/// Nothing is printed. A bad setting, plan or file throws an <see cref="InputException"/>.
/// </summary>
public sealed record Workspace
{
    /// <summary>Where relative paths start, and where <c>appsettings.json</c> is looked for. By default the current folder.</summary>
    public string Folder { get; init => field = Path.GetFullPath(value); } = Environment.CurrentDirectory;

    /// <summary>The environment variables, of which <c>BENCH_Section__Key</c> give settings. By default those of this process.</summary>
    public IReadOnlyDictionary<string, string> Variables { get; init; } = VariablesOfThisProcess();

    /// <summary>Your own procedures, which a plan may name beside the built-in ones. Resume and wire replay need them too.</summary>
    public IReadOnlyList<Procedure> Procedures { get; init; } = [];

    /// <summary>Receives each warning, error and note as it arises. It may be called on any thread, and must not throw.</summary>
    public Action<Message>? OnMessage { get; init; }

    /// <summary>Who operates the manual instruments, if the rack has any.</summary>
    public IOperator? Operator { get; init; }

    /// <summary>The clock of a rack that is reached, or served, over a real transport.</summary>
    public TimeProvider RackClock { get; init; } = TimeProvider.System;

    /// <summary>Loads the built-in settings, then <c>appsettings.json</c>, the variables and the overrides. The last wins.</summary>
    public BenchSettings LoadSettings(SettingOverrides? overrides = null) => SettingsLoader.Load(this, overrides ?? new());

    /// <summary>Whether the settings describe the built-in simulator, which measures no real receiver.</summary>
    public bool IsSimulated(BenchSettings settings) => RackConnector.WithProfiles(this.Silent(), settings.Rack).IsSimulated;

    /// <summary>Makes a plan, and checks it against the instruments' ranges. Nothing is sent.</summary>
    public Task<Plan> LoadPlanAsync(PlanRequest request, BenchSettings settings) => PlanLoader.LoadAsync(this, request, settings);

    /// <summary>Connects to each instrument, and then tests the signal path. It presets the instruments, as a run does.</summary>
    public Task<CheckOutcome> CheckAsync(BenchSettings settings, CheckOptions? options = null, CancellationToken ct = default) =>
        new RackCheck(this, settings, options ?? new()).RunAsync(ct);

    /// <summary>
    /// Measures a plan into a new session: a folder with the journal, the tables and the report. Once the session has started,
    /// a cancellation or a <see cref="BenchException"/> is not thrown: the outcome reports it, with the points that were finished.
    /// However the run ends, RF is switched off.
    /// </summary>
    public Task<RunOutcome> RunAsync(Plan plan, BenchSettings settings, RunOptions? options = null, CancellationToken ct = default) =>
        NewRun.RunAsync(this, plan, settings, options ?? new(), ct);

    /// <summary>Finishes a session with the plan and the settings in its journal, and measures its failed points again.</summary>
    /// <param name="session">The session's folder, or its journal.</param>
    /// <param name="options">Changed settings, and who receives the progress.</param>
    /// <param name="ct">Interrupts the run, as in <see cref="RunAsync"/>.</param>
    public Task<RunOutcome> ResumeAsync(string session, ResumeOptions? options = null, CancellationToken ct = default) =>
        ResumedRun.RunAsync(this, session, options ?? new(), ct);

    /// <summary>The sessions in a folder and up to two levels below it, oldest first. By default in <see cref="Folder"/>.</summary>
    public IReadOnlyList<ListedSession> ListSessions(string? folder = null) => SessionList.Read(this, folder);

    /// <summary>
    /// Corrects a session's device or notes, and writes its tables and its report again. Null leaves a value as it is, and an empty
    /// text removes it. A session that is being measured is refused.
    /// </summary>
    public SessionSummary Annotate(string session, string? device = null, string? notes = null) =>
        SessionAnnotation.Append(this, session, device, notes);

    /// <summary>Calculates a session's results again from its readings, and compares them with the record. It writes nothing.</summary>
    public Task<ReplayOutcome> ReplayAsync(string session, ReplayOptions? options = null, CancellationToken ct = default) =>
        SessionReplay.RunAsync(this, session, options ?? new(), ct);

    /// <summary>Writes a session's results or readings as CSV.</summary>
    public void Export(string session, TextWriter writer, ExportOptions? options = null) => Export([session], writer, options);

    /// <summary>Writes the results or readings of several sessions as one CSV table.</summary>
    public void Export(IReadOnlyList<string> sessions, TextWriter writer, ExportOptions? options = null) =>
        new SessionExport(this, sessions, options ?? new()).WriteTo(writer);

    /// <summary>Writes a session's results or readings to a file. A name that ends in <c>.xlsx</c> gives a workbook with both.</summary>
    public void Export(string session, string file, ExportOptions? options = null) => Export([session], file, options);

    /// <summary>Writes several sessions to one file, likewise.</summary>
    public void Export(IReadOnlyList<string> sessions, string file, ExportOptions? options = null) =>
        new SessionExport(this, sessions, options ?? new()).WriteFile(file);

    /// <summary>Writes the HTML report of one session, or one report that compares several.</summary>
    public void Report(IReadOnlyList<string> sessions, ReportOptions? options = null) =>
        SessionReport.Write(this, sessions, options ?? new());

    /// <summary>Calculates END from a table of readings that were taken by hand or exported. It can also make a session of them.</summary>
    public AnalyseOutcome Analyse(string readingsFile, BenchSettings settings, AnalyseOptions? options = null) =>
        ReadingsAnalysis.Run(this, readingsFile, settings, options ?? new());

    /// <summary>Fits the echo model to the sessions of one receiver. What limits the fit is in its warnings, not in messages.</summary>
    public ModelFit Fit(IReadOnlyList<string> sessions, FitOptions? options = null) => SessionFit.Run(this, sessions, options ?? new());

    static Dictionary<string, string> VariablesOfThisProcess() => Environment.GetEnvironmentVariables().Cast<DictionaryEntry>()
        .ToDictionary(entry => (string)entry.Key, entry => (string?)entry.Value ?? "");
}
