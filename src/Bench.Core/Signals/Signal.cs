using static System.FormattableString;

namespace Bench.Core;

/// <summary>What the modulator sends.</summary>
/// <param name="Mode">The DVB-T mode.</param>
/// <param name="FrequencyMHz">The centre of the channel.</param>
/// <param name="Level">The modulator's output level.</param>
public sealed record Signal(DvbtMode Mode, double FrequencyMHz, Dbm Level)
{
    /// <summary>The UK mode at 666 MHz and −40 dBm.</summary>
    public static Signal Default { get; } = new(DvbtMode.Uk, 666, new(-40));

    /// <inheritdoc />
    public override string ToString() => Invariant($"{Mode}, {FrequencyMHz:0.###} MHz, {Level.Value:0.##} dBm");
}
