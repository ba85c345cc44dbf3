namespace Bench.Core;

/// <summary>A setting of the noise attenuator. It is whole hundredths of a dB, so that steps add up exactly.</summary>
/// <param name="Hundredths">The setting in units of 0.01 dB.</param>
public readonly record struct Attenuation(int Hundredths)
{
    /// <summary>The setting in dB.</summary>
    public double Decibels => Hundredths / 100.0;

    /// <summary>The setting nearest to a figure in dB.</summary>
    public static Attenuation FromDecibels(double decibels) => new(checked((int)Math.Round(decibels * 100)));

    /// <inheritdoc />
    public override string ToString() => $"{Numbers.Format(Decibels, "0.00")} dB";
}

/// <summary>The settings that an attenuator has.</summary>
/// <param name="Min">The least attenuation: the most noise.</param>
/// <param name="Max">The most attenuation: the least noise.</param>
/// <param name="Step">The smallest change.</param>
public sealed record AttenuationRange(Attenuation Min, Attenuation Max, Attenuation Step)
{
    /// <summary>The existing setting nearest to a figure in dB.</summary>
    public Attenuation Nearest(double decibels)
    {
        var steps = Math.Round(((decibels * 100) - Min.Hundredths) / Step.Hundredths);
        var lastStep = (Max.Hundredths - Min.Hundredths) / Step.Hundredths;
        return new(Min.Hundredths + ((int)Math.Clamp(steps, 0, lastStep) * Step.Hundredths));
    }
}
