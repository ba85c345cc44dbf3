namespace Bench.Reports;

/// <summary>A session, with the name and the colour that distinguish it from the others in the report.</summary>
internal sealed class Source
{
    Source(SessionSummary session, int index, string name, bool isCompared)
    {
        (Session, Index, Name, IsCompared) = (session, index, name, isCompared);
        Points = [.. session.Results.Jobs.SelectMany(job => job.Points.Select(point => new SourcePoint(this, job, point)))];
        Criteria = [.. Points.Select(point => point.Criterion).Distinct()];
        Headline = Reports.Headline.Of(Points);
        Report = ReportSettingsOf(session);
        var ended = session.Started.AddSeconds(session.Simulated ? 0 : session.Results.RackTimeS);
        var roles = session.Instruments.Select(instrument => instrument.Id.Role).ToList();
        Calibrations = [.. CalibrationStatus.Of(Report, session.Started, ended).Where(one => roles.Count == 0 || roles.Contains(one.Role))];
    }

    public SessionSummary Session { get; }

    public int Index { get; }

    public string Name { get; }

    public bool IsCompared { get; }

    public IReadOnlyList<SourcePoint> Points { get; }

    public ReportSettings Report { get; }

    /// <summary>The calibrations that the settings give for its instruments.</summary>
    public IReadOnlyList<CalibrationStatus> Calibrations { get; }

    /// <summary>The point that the report opens with, if the session has one.</summary>
    public SourcePoint? Headline { get; }

    /// <summary>Whether its jobs use different signals, so that each result must name its own.</summary>
    public bool HasSeveralSignals => Session.Results.Jobs.Select(job => job.Job.Signal).Distinct().Skip(1).Any();

    /// <summary>The criteria of its points, in the order of their first use.</summary>
    public IReadOnlyList<Criterion> Criteria { get; }

    public string Letter => LetterOf(Index);

    public string? Device => string.IsNullOrWhiteSpace(Session.Plan.Device) ? null : Session.Plan.Device;

    /// <summary>A session is named after its device if no other session has that device. Otherwise it keeps its own name.</summary>
    /// <returns>The sessions in the natural order of those names.</returns>
    public static IReadOnlyList<Source> All(IReadOnlyList<SessionSummary> sessions)
    {
        var byDevice = sessions.ToLookup(session => session.Plan.Device);
        string NameOf(SessionSummary session) =>
            session.Plan.Device is { } device && device.Trim().Length > 0 && byDevice[device].Count() == 1 ? device : session.Name;
        var ordered = sessions.OrderBy(NameOf, NaturalOrder.Comparer);
        return [.. ordered.Select((session, i) => new Source(session, i, NameOf(session), sessions.Count > 1))];
    }

    /// <summary>What marks a plot or a page that shows these sessions; null if all were measured on real racks.</summary>
    public static string? Stamp(IEnumerable<Source> sources)
    {
        var all = sources.Distinct().ToList();
        var simulated = all.FindAll(source => source.Session.Simulated);
        if (simulated.Count == 0)
        {
            return null;
        }

        return simulated.Count == all.Count ? "SIMULATED" : $"SIMULATED: {Letters(simulated)}";
    }

    /// <summary>The sessions' letters. Four or more in a row are written as a range.</summary>
    public static string Letters(IEnumerable<Source> sources) => string.Join(", ", sources
        .OrderBy(source => source.Index).Index().GroupBy(one => one.Item.Index - one.Index, one => one.Item.Letter)
        .Select(run => run.Count() > 3 ? $"{run.First()} to {run.Last()}" : string.Join(", ", run)));

    /// <summary>Each of the sessions' texts once. One that does not apply to all of them says to which it does.</summary>
    public static List<string> Pooled(IReadOnlyList<Source> sources, Func<Source, IEnumerable<string>> texts) =>
    [
        .. from source in sources
           from text in texts(source).Distinct()
           group source by text into same
           select same.Count() == sources.Count ? same.Key : $"{Letters(same)}: {same.Key}",
    ];

    /// <summary>A text about this session, with its name if there are others.</summary>
    public string Named(string text) => IsCompared ? $"{Legend()}. {text}" : text;

    /// <summary>The legend of the session's only series in a plot.</summary>
    public string Legend() => IsCompared ? $"{Letter}: {Name}" : "Measured";

    /// <summary>The legend of one of its several series.</summary>
    public string Legend(string series) => IsCompared ? $"{Letter}: {series}" : series;

    /// <summary>The pen of the session's only series in a plot.</summary>
    public Pen Pen() => Reports.Pen.Numbered(Index, Index);

    /// <summary>In a comparison the marker belongs to the series, and the colour and the filling to the session.</summary>
    public Pen Pen(int series) => Reports.Pen.Numbered(IsCompared ? Index : series, series) with { Hollow = Index % 2 == 1 };

    /// <summary>Each session has a model of its own, since the model takes the session's C/N_REF.</summary>
    public Pen ModelPen => IsCompared ? Pen() : Reports.Pen.Model;

    static ReportSettings ReportSettingsOf(SessionSummary session)
    {
        const string Section = "Report:";
        var values = session.Settings.Where(setting => setting.Key.StartsWith(Section, StringComparison.Ordinal))
            .Select(setting => KeyValuePair.Create(setting.Key[Section.Length..], (string?)setting.Value));
        return Binder.FromFlat<ReportSettings>(values, session.Name);
    }

    /// <summary>A to Z and then AA, as a spreadsheet names its columns.</summary>
    static string LetterOf(int index) => (index < 26 ? "" : LetterOf((index / 26) - 1)) + (char)('A' + (index % 26));
}

/// <summary>A job's results, and the session that they come from.</summary>
internal sealed record SourceJob(Source Source, JobResults Results)
{
    public Criterion Criterion => Results.Points.Count > 0 ? Results.Points[0].Criterion : Criterion.Ber;
}

/// <summary>A point, and the session and the job that it comes from.</summary>
internal sealed record SourcePoint(Source Source, JobResults Job, PointResult Result)
{
    public ResultRow Row => Result.Row;

    public EchoProfile Echoes => Result.Echoes;

    public EchoModel Model => Job.Model;

    public string SignalText => Show.Signal(Job.Job.Signal.Mode, Row.FrequencyMhz, Row.LevelDbm);

    public Criterion Criterion => Result.Criterion;

    /// <summary>Some statuses are findings about the receiver. Any other lack of a figure is the measurement's fault.</summary>
    public bool IsUnmeasured =>
        Row.Status is not (PointStatus.Ok or PointStatus.NoReception or PointStatus.Tolerates0Db or PointStatus.LosesLock);

    /// <summary>Hand readings may name a profile without giving its echoes. The model then has nothing to say.</summary>
    public bool HasEchoes => Echoes.Echoes.Count > 0;

    /// <summary>The same for the same echoes, whatever their order and their profile's name.</summary>
    public string Paths => HasEchoes
        ? string.Join(' ', Echoes.Echoes.Select(echo => echo.ToString()).Order(StringComparer.Ordinal))
        : Echoes.Name;
}
