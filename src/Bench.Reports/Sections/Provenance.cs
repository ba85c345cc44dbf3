namespace Bench.Reports;

/// <summary>What the sessions were measured with.</summary>
internal static class Provenance
{
    /// <summary>An instrument that several sessions used has one row.</summary>
    public static Html Instruments(IReadOnlyList<Source> sources)
    {
        var rows = sources.SelectMany(source => InstrumentsOf(source).Select(instrument => (source, instrument)))
            .GroupBy(use => use.instrument, use => use.source).OrderBy(same => same.Key.Role).ToList();
        var anyCalibration = rows.Exists(row => row.Key.Calibration is not null);
        return new Table<IGrouping<Instrument, Source>>(rows)
            .Column("Role", null, row => Show.Role(row.Key.Role), Layout.Words)
            .Column("Identity", null, row => Identity(row.Key), Layout.Words)
            .Column("Connection", null, row => Connection(row.Key.Id), Layout.Words | Layout.Extra)
            .Column("Calibration", null, row => anyCalibration ? Calibration(row.Key) : null, Layout.Words)
            .Varying("Sessions", null, row => row.Count() == sources.Count ? "all" : Source.Letters(row), Layout.Words)
            .ToHtml();
    }

    /// <summary>When and which session, for the head of the page and the foot of each printed sheet.</summary>
    public static string Summary(SessionSummary session) =>
        $"{(session.ReadingsFile is null ? "Measured" : "Analysed")} {Show.Time(session.Started)}"
        + $"{(session.Name.Length == 0 ? "" : $" · session {session.Name}")}";

    public static string Summary(IReadOnlyList<SessionSummary> sessions)
    {
        var days = sessions.Select(session => DateOnly.FromDateTime(session.Started.DateTime)).ToList();
        var when = days.Min() == days.Max() ? Show.Date(days[0]) : $"{Show.Date(days.Min())} to {Show.Date(days.Max())}";
        return $"{Show.Count(sessions.Count, "session")} compared test by test · {when}";
    }

    static IEnumerable<Instrument> InstrumentsOf(Source source)
    {
        var used = source.Session.Instruments;
        if (used.Count == 0)
        {
            return source.Calibrations.Select(status => new Instrument(status.Role, null, "", "", false, status));
        }

        // One generator can fill several roles, and has one certificate.
        CalibrationStatus? StatusOf(InstrumentInfo info) => used
            .Where(other => other == info || (!info.IsManual && info.Id.Resource.Length > 0 && other.Id.Resource == info.Id.Resource))
            .OrderBy(other => other != info)
            .SelectMany(other => source.Calibrations.Where(status => status.Role == other.Id.Role)).FirstOrDefault();
        return used.Select(info =>
            new Instrument(info.Id.Role, info.Id, info.Identity, string.Join(", ", info.Options), info.Simulated, StatusOf(info)));
    }

    static Html Identity(Instrument instrument) => Html.Join(
        Html.Trusted(((Html)instrument.Identity).ToString().Replace(",", ",<wbr/>", StringComparison.Ordinal)),
        instrument.Simulated ? Badges.Of("simulated", "Simulated") : Html.Empty,
        instrument.Options.Length == 0 ? Html.Empty : Html.Of($"<small class=\"screen\">Options: {instrument.Options}</small>"));

    static string? Connection(InstrumentId? id) => id switch
    {
        null => null,
        { Driver: "manual" } or { Resource: "" } => id.Driver,
        _ => $"{id.Driver}, {id.Resource}",
    };

    static Html Calibration(Instrument instrument)
    {
        if (instrument.Calibration is not { } status)
        {
            return instrument.Role == Role.Receiver ? null : "not given";
        }

        string?[] parts =
        [
            Show.Date(status.Given.Date),
            status.LastValidDay is null ? null : $"valid to {Show.Date(status.LastValidDay)}",
            string.IsNullOrEmpty(status.Given.Certificate) ? null : $"certificate {status.Given.Certificate}",
        ];
        var flag = status.Doubt is null ? Html.Empty : Badges.Of("bad", "Not valid");
        return Html.Join(string.Join(", ", parts.OfType<string>()), flag);
    }

    sealed record Instrument(Role Role, InstrumentId? Id, string Identity, string Options, bool Simulated, CalibrationStatus? Calibration);
}
