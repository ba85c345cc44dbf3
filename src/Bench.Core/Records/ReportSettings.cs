using System.ComponentModel.DataAnnotations;

namespace Bench.Core;

/// <summary>The section <c>Report</c>: who measured, for whom, and when the instruments were calibrated. No figure depends on it.</summary>
public sealed record ReportSettings
{
    /// <summary>The laboratory's name, and its address if wanted.</summary>
    public string? Lab { get; init; }

    /// <summary>Who measured.</summary>
    public string? Operator { get; init; }

    /// <summary>Whom the report is for.</summary>
    public string? Customer { get; init; }

    /// <summary>The report's number.</summary>
    public string? Number { get; init; }

    /// <summary>Each instrument's last calibration, by its role.</summary>
    public IReadOnlyDictionary<Role, InstrumentCalibration>? Calibration { get; init; }

    /// <summary>How long a calibration is valid if it has no <see cref="InstrumentCalibration.Due"/>.</summary>
    [Range(1, 240)]
    public int CalibrationMonths { get; init; } = 12;

    /// <summary>The last day on which a calibration is valid, or null if it has no date.</summary>
    public DateOnly? LastValidDay(InstrumentCalibration calibration) => calibration.Due ?? calibration.Date?.AddMonths(CalibrationMonths);
}

/// <summary>One instrument's last calibration.</summary>
public sealed record InstrumentCalibration
{
    /// <summary>The day of the calibration.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>The last day on which it is valid.</summary>
    public DateOnly? Due { get; init; }

    /// <summary>The certificate's number.</summary>
    public string? Certificate { get; init; }
}
