using System.ComponentModel.DataAnnotations;
using Bench.Drivers;
using Bench.Simulation;
using Bench.Visa;
using Serilog.Events;

namespace Bench.Lab;

/// <summary>All of the settings, by section.</summary>
public sealed record BenchSettings
{
    /// <summary>The signal of a plan that gives none.</summary>
    public SignalSettings Signal { get; init; } = new();

    /// <summary>The instruments.</summary>
    public RackSettings Rack { get; init; } = new();

    /// <summary>When a vendor's VISA is used.</summary>
    public VisaSettings Visa { get; init; } = new();

    /// <summary>The simulated rack.</summary>
    public SimulatorSettings Simulator { get; init; } = new();

    /// <summary>How a threshold is found.</summary>
    public SearchSettings Search { get; init; } = new();

    /// <summary>The inputs of the echo model.</summary>
    public ModelSettings Model { get; init; } = new();

    /// <summary>The instruments' errors, for the uncertainty.</summary>
    public BudgetSettings Budget { get; init; } = new();

    /// <summary>The limits that protect the receiver and the meter.</summary>
    public SafetySettings Safety { get; init; } = new();

    /// <summary>What a report says of the lab, the customer and the instruments' calibration.</summary>
    public ReportSettings Report { get; init; } = new();

    /// <summary>What is logged.</summary>
    public LogSettings Serilog { get; init; } = new();

    internal MethodSettings Method() => new() { Search = Search, Model = Model, Budget = Budget };
}

/// <summary>The section <c>Signal</c>.</summary>
public sealed record SignalSettings
{
    /// <summary>The DVB-T mode.</summary>
    public DvbtMode Mode { get; init; } = Signal.Default.Mode;

    /// <summary>The channel's centre.</summary>
    [Range(1, 100_000.0)]
    public double FrequencyMHz { get; init; } = Signal.Default.FrequencyMHz;

    /// <summary>The modulator's level.</summary>
    [Range(-150, 40.0)]
    public double LevelDbm { get; init; } = Signal.Default.Level.Value;

    /// <summary>The three values, for a <see cref="Job"/>.</summary>
    public Signal ToSignal() => new(Mode, FrequencyMHz, new(LevelDbm));
}

/// <summary>The section <c>Safety</c>.</summary>
public sealed record SafetySettings
{
    /// <summary>No plan or flag can set the modulator above this.</summary>
    [Range(-150, 40.0)]
    public double MaxLevelDbm { get; init; } = -10;

    /// <summary>Whether a run refuses simulated instruments, so that a missing settings file cannot give a verdict.</summary>
    public bool RequireHardware { get; init; }
}

/// <summary>The section <c>Serilog</c>.</summary>
public sealed record LogSettings
{
    /// <summary>The least level that reaches <c>bench.log</c>. Debug adds every reading, and Verbose every exchange.</summary>
    public LogEventLevel MinimumLevel { get; init; } = LogEventLevel.Information;

    /// <summary>The least level that is passed on as a <see cref="Message"/>, which <c>bench</c> prints on standard error.</summary>
    public LogEventLevel ConsoleLevel { get; init; } = LogEventLevel.Warning;
}
