using Bench.Core;
using MathNet.Numerics;

namespace Bench.Simulation;

/// <summary>The BER before the Viterbi decoder: that of Gray-coded QAM on each carrier, averaged over the channel.</summary>
internal sealed class RawBer(EchoModel model, EchoProfile echoes)
{
    const int Samples = 128;

    // Steps of the golden ratio cover the channel evenly, and keep in step with no echo's ripple.
    readonly double[] gains =
    [
        .. Enumerable.Range(0, Samples).Select(i =>
            ChannelResponse.PowerGain(echoes, ((i * Constants.GoldenRatio % 1) - 0.5) * model.Mode.OccupiedBandwidthHz)),
    ];

    readonly double interference = model.NoiseOf(echoes).M;
    readonly double implementationLoss = (model.CnRef - model.Mode.GaussianCn).ToRatio();

    /// <summary>The BER with so much noise, relative to the direct path.</summary>
    public double At(double noise)
    {
        var bits = (int)model.Mode.Constellation;
        var points = 1 << bits;
        var signalToNoise = 1 / ((noise + interference) * implementationLoss);
        var nearestNeighbours = 2.0 / bits * (1 - (1 / Math.Sqrt(points)));
        return nearestNeighbours * gains.Average(gain => SpecialFunctions.Erfc(Math.Sqrt(1.5 * gain * signalToNoise / (points - 1))));
    }
}
