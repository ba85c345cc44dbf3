using System.Numerics;
using MathNet.Numerics;

namespace Bench.Procedures;

/// <summary>The exact bit error ratio of a square, Gray-coded constellation in Gaussian noise, with hard decisions.</summary>
internal sealed class GrayQam
{
    // weights[d] multiplies the chance that noise carries a point across a boundary 2d + 1 half-spacings away.
    readonly double[] weights;
    readonly double meanPower;

    public GrayQam(Constellation constellation)
    {
        var bitsPerAxis = (int)constellation / 2;
        var levels = 1 << bitsPerAxis;
        meanPower = 2.0 * ((levels * levels) - 1) / 3;
        weights = new double[levels - 1];
        for (var sent = 0; sent < levels; sent++)
        {
            for (var beyond = sent + 1; beyond < levels; beyond++)
            {
                // Twice, for the mirror image below.
                weights[beyond - sent - 1] += 2.0 * (WrongBits(sent, beyond) - WrongBits(sent, beyond - 1)) / (levels * bitsPerAxis);
            }
        }
    }

    /// <summary>The BER at a linear ratio of a cell's mean power to the noise's.</summary>
    public double Ber(double signalToNoise)
    {
        var halfSpacing = Math.Sqrt(signalToNoise / meanPower);
        var ber = 0.0;
        for (var d = 0; d < weights.Length; d++)
        {
            ber += weights[d] * SpecialFunctions.Erfc(((2 * d) + 1) * halfSpacing) / 2;
        }

        return ber;
    }

    static int WrongBits(int sent, int decided) => BitOperations.PopCount((uint)(sent ^ (sent >> 1) ^ decided ^ (decided >> 1)));
}
