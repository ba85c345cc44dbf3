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
    public RackCalibration Calibration { get; init; } = new();

    /// <summary>How long a calibration is valid if it has no <see cref="InstrumentCalibration.Due"/>.</summary>
    [Range(1, 240)]
    public int CalibrationMonths { get; init; } = 12;

    /// <summary>The last day on which a calibration is valid, or null if it has no date.</summary>
    public DateOnly? LastValidDay(InstrumentCalibration calibration) => calibration.Due ?? calibration.Date?.AddMonths(CalibrationMonths);
}

/// <summary>The last calibration of each instrument. One that fills several roles needs only one entry.</summary>
public sealed record RackCalibration
{
    /// <summary>The modulator's.</summary>
    public InstrumentCalibration? Modulator { get; init; }

    /// <summary>The echo simulator's.</summary>
    public InstrumentCalibration? EchoSimulator { get; init; }

    /// <summary>The noise attenuator's.</summary>
    public InstrumentCalibration? NoiseAttenuator { get; init; }

    /// <summary>The power meter's.</summary>
    public InstrumentCalibration? PowerMeter { get; init; }

    /// <summary>The entry for a role, or null.</summary>
    public InstrumentCalibration? Of(Role role) => role switch
    {
        Role.Modulator => Modulator,
        Role.EchoSimulator => EchoSimulator,
        Role.NoiseAttenuator => NoiseAttenuator,
        Role.PowerMeter => PowerMeter,
        _ => null,
    };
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
