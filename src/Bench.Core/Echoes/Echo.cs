namespace Bench.Core;

/// <summary>
/// One path beside the direct one. It multiplies the signal by amplitude·exp(j·phase)·exp(−j2πf·delay), f from the centre.
/// </summary>
/// <param name="Delay">How much later than the direct path it arrives.</param>
/// <param name="Level">Its power relative to the direct path: 0 dB or less.</param>
/// <param name="PhaseDegrees">Its phase at the centre of the channel.</param>
public readonly record struct Echo(Delay Delay, Db Level, double PhaseDegrees = 0)
{
    /// <summary>P, the linear power relative to the direct path.</summary>
    public double Power => Level.ToRatio();

    /// <summary>The echo as it is written after <c>--echo</c>.</summary>
    public override string ToString() =>
        $"{Numbers.Format(Delay.Microseconds, "0.######")}us:{Numbers.Format(Level.Value, "0.###")}dB"
        + (PhaseDegrees == 0 ? "" : $":{Numbers.Format(PhaseDegrees, "0.##")}deg");
}
