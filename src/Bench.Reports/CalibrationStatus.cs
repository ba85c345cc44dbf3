namespace Bench.Reports;

/// <summary>An instrument's calibration, as it stood during a measurement.</summary>
/// <param name="Role">The role under which the settings give it.</param>
/// <param name="Given">What they give.</param>
/// <param name="LastValidDay">Null if they give no date.</param>
/// <param name="Doubt">Why it does not cover the measurement, or null if it does.</param>
internal sealed record CalibrationStatus(Role Role, InstrumentCalibration Given, DateOnly? LastValidDay, string? Doubt)
{
    public static IReadOnlyList<CalibrationStatus> Of(ReportSettings report, DateTimeOffset started, DateTimeOffset ended) =>
    [
        .. from role in Enum.GetValues<Role>()
           let given = report.Calibration.Of(role)
           where given is not null
           select Of(role, given, report, started, ended),
    ];

    static CalibrationStatus Of(Role role, InstrumentCalibration given, ReportSettings report, DateTimeOffset started, DateTimeOffset ended)
    {
        var lastValidDay = report.LastValidDay(given);
        var whose = $"The {Show.Role(role).ToLowerInvariant()}'s calibration";
        string? doubt = null;
        if (lastValidDay < DateOnly.FromDateTime(ended.DateTime))
        {
            doubt = $"{whose} ran out on {Show.Date(lastValidDay)}.";
        }
        else if (given.Date > DateOnly.FromDateTime(started.DateTime))
        {
            doubt = $"{whose} of {Show.Date(given.Date)} is later than the measurement.";
        }

        return new(role, given, lastValidDay, doubt);
    }
}
