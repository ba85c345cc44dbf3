namespace Bench.Streams;

/// <summary>All that can change while the software signal runs.</summary>
/// <param name="IsOn">Whether anything is sent. While it is off, the samples are zeros.</param>
/// <param name="Echoes">The echoes.</param>
/// <param name="Cn">The direct path's C/N, or null for no noise.</param>
/// <param name="Path">Whether the signal, the noise or both go out.</param>
sealed record ChannelState(bool IsOn, EchoProfile Echoes, Db? Cn, NoisePath Path)
{
    public static ChannelState Off { get; } = new(false, EchoProfile.None, null, NoisePath.Added);

    /// <summary>The noise among the carriers, as a multiple of the direct path.</summary>
    public double NoiseToSignal => Cn is { } cn && Path != NoisePath.Off ? (-cn).ToRatio() : 0;
}
