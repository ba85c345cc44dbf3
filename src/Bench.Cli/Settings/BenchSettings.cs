using System.ComponentModel.DataAnnotations;
using Bench.Drivers;
using Bench.Simulation;
using Bench.Visa;
using Serilog.Events;

namespace Bench.Cli;

/// <summary>All of the settings, by section.</summary>
internal sealed record BenchSettings
{
    public SignalSettings Signal { get; init; } = new();

    public RackSettings Rack { get; init; } = new();

    public VisaSettings Visa { get; init; } = new();

    public SimulatorSettings Simulator { get; init; } = new();

    public SearchSettings Search { get; init; } = new();

    public ModelSettings Model { get; init; } = new();

    public BudgetSettings Budget { get; init; } = new();

    public SafetySettings Safety { get; init; } = new();

    public LogSettings Serilog { get; init; } = new();

    public MethodSettings Method() => new() { Search = Search, Model = Model, Budget = Budget };
}

internal sealed record SignalSettings
{
    public DvbtMode Mode { get; init; } = Signal.Default.Mode;

    [Range(1, 100_000.0)]
    public double FrequencyMHz { get; init; } = Signal.Default.FrequencyMHz;

    [Range(-150, 40.0)]
    public double LevelDbm { get; init; } = Signal.Default.Level.Value;

    public Signal ToSignal() => new(Mode, FrequencyMHz, new(LevelDbm));
}

internal sealed record SafetySettings
{
    /// <summary>No plan or flag can set the modulator above this.</summary>
    [Range(-150, 40.0)]
    public double MaxLevelDbm { get; init; } = -10;
}

internal sealed record LogSettings
{
    /// <summary>The least level that reaches <c>bench.log</c>. Debug adds every reading, and Verbose every exchange.</summary>
    public LogEventLevel MinimumLevel { get; init; } = LogEventLevel.Information;

    /// <summary>The least level that reaches standard error.</summary>
    public LogEventLevel ConsoleLevel { get; init; } = LogEventLevel.Warning;
}
