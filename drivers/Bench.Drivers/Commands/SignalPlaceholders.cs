using Bench.Core;

namespace Bench.Drivers;

/// <summary>The placeholders whose values come from the signal.</summary>
static class SignalPlaceholders
{
    public static Placeholder[] Example { get; } = Of(Signal.Default);

    public static Placeholder[] Of(Signal signal) =>
    [
        new("hz", Math.Round(signal.FrequencyMHz * 1e6)),
        new("khz", signal.FrequencyMHz * 1e3, "0.###"),
        new("mhz", signal.FrequencyMHz),
        new("dbm", signal.Level.Value, "0.##"),
        new("occupied_hz", signal.Mode.OccupiedBandwidthHz, "0"),
        Choice("width", signal.Mode.Width, "6mhz|7mhz|8mhz"),
        Choice("fft", signal.Mode.Fft, "2k|8k"),
        Choice("constellation", signal.Mode.Constellation, "qpsk|16qam|64qam"),
        Choice("rate", signal.Mode.CodeRate, "1/2|2/3|3/4|5/6|7/8"),
        Choice("guard", signal.Mode.Guard, "1/4|1/8|1/16|1/32"),
    ];

    static Placeholder Choice<T>(string name, T value, string choices)
        where T : struct, Enum => Placeholder.Choice(name, Array.IndexOf(Enum.GetValues<T>(), value), choices);
}
