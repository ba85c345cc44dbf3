using MathNet.Numerics;

namespace Bench.Streams;

/// <summary>Turns samples into the numbers that a program or an SDR takes, and knows what that costs.</summary>
/// <param name="Format">How each sample is written.</param>
/// <param name="FullScale">The number at which I and Q clip.</param>
/// <param name="Bits">The bits that reach the output, or null for floats that are neither clipped nor rounded.</param>
/// <param name="GivenBackOffDb">How far the user wants the direct path below full scale, if at all.</param>
sealed record Converter(SampleFormat Format, double FullScale, int? Bits, double? GivenBackOffDb)
{
    // The rounding of a 24-bit mantissa, with a few dB for the sums before it.
    static readonly Db FloatFloor = new(-130);

    public int BytesPerSample => Format switch { SampleFormat.Cf32 => 8, SampleFormat.Cs16 => 4, _ => 2 };

    /// <summary>
    /// The floor is lowest with the whole signal 10 dB below full scale for 8 bits, and 12 dB for more. The default leaves room for a
    /// 0 dB echo beside that, since the direct path must not move when echoes are added.
    /// </summary>
    public Db BackOff => new(GivenBackOffDb ?? (Bits <= 8 ? 13 : 16));

    public static Converter ForProgram(SampleFormat format, double? backOffDb) => format switch
    {
        SampleFormat.Cf32 => new(format, 1, null, backOffDb),
        SampleFormat.Cs16 => new(format, 1 << 15, 16, backOffDb),
        _ => new(format, 1 << 7, 8, backOffDb),
    };

    /// <param name="samples">A multiple of 16 samples.</param>
    /// <param name="directPower">The mean power of their direct path.</param>
    /// <param name="output">Takes <see cref="BytesPerSample"/> for each.</param>
    public void Write(ComplexSpan samples, double directPower, Span<byte> output)
    {
        var gain = (float)(FullScale * Math.Sqrt((-BackOff).ToRatio() / directPower));
        switch (Format)
        {
            case SampleFormat.Cf32:
                // Some SDR modules multiply and cast with no check, so full scale itself would wrap round.
                SamplePairs.WriteFloats(samples, gain, Bits is null ? float.MaxValue : (float)(0.99 * FullScale), output);
                break;
            case SampleFormat.Cs16:
                SamplePairs.WriteShorts(samples, gain, (float)FullScale - 1, output);
                break;
            default:
                SamplePairs.WriteBytes(samples, gain, (float)FullScale - 1, output);
                break;
        }
    }

    /// <summary>The noise of rounding and clipping among the carriers, relative to the direct path. I and Q are Gaussian.</summary>
    /// <param name="mode">The DVB-T mode.</param>
    /// <param name="totalPower">The power of the signal, its echoes and the noise, relative to the direct path.</param>
    public Db Floor(DvbtMode mode, double totalPower)
    {
        if (Bits is not { } bits)
        {
            return FloatFloor;
        }

        var rounding = 2 * BackOff.ToRatio() / (3 * Math.Pow(4, bits));
        var deviations = Math.Sqrt(2 * BackOff.ToRatio() / totalPower);
        var tail = SpecialFunctions.Erfc(deviations / Constants.Sqrt2) / 2;
        var density = Math.Exp(-deviations * deviations / 2) / Constants.Sqrt2Pi;
        var clipping = (2 * (((1 + (deviations * deviations)) * tail) - (deviations * density))) - (4 * tail * tail);
        return Db.FromRatio((rounding + (Math.Max(0, clipping) * totalPower)) * mode.Carriers / mode.FftPoints);
    }
}
