using Bench.Core;

namespace Bench.Simulation;

/// <summary>The analytic receiver's mean error ratios. All follow from its margin: the bucket over the noise that is in it.</summary>
internal sealed class ReceiverCurves(SimulatorSettings settings)
{
    // Reed-Solomon corrects nearly everything at the reference BER, and starts to lose packets about a decade above it.
    // GNU Radio's receiver then loses them on a curve four times as steep as the BER's.
    const double KneeBer = 2e-3;
    const double KneePacketErrorRatio = 1e-3;
    const double PacketSteepness = 4;

    // A search changes the noise far more often than the echoes.
    (DvbtMode? Mode, SignalPath[]? Paths, double Bucket, double EchoNoise) last;
    (DvbtMode Mode, SignalPath[] Paths, RawBer Curve)? lastRaw;

    /// <summary>The BER after Viterbi at which a share of the packets is bad.</summary>
    public static double BerAt(double packetErrorRatio) =>
        KneeBer * Math.Pow(-Math.Log(1 - packetErrorRatio) / KneePacketErrorRatio, 1 / PacketSteepness);

    /// <summary>The margin in dB at which the BER after Viterbi has a value, apart from any floor.</summary>
    public double MarginAt(double ber)
    {
        var straight = Math.Log10(DvbtMode.ReferenceBer / ber) / settings.BerSlope;
        return 2 * straight / (1 + Math.Sqrt(1 + (2 * settings.BerCurvature * straight)));
    }

    /// <summary>The margin in dB of a receiver that has settled into its usual lock.</summary>
    public double MarginDb(ChannelState channel) => MarginDb(channel, 0);

    /// <summary>The margin in dB in its present lock, settled or not.</summary>
    public double PresentMarginDb(ChannelState channel) => MarginDb(channel, channel.PenaltyDb);

    /// <summary>The BER that the receiver reports.</summary>
    public double ReportedBer(ChannelState channel)
    {
        var margin = PresentMarginDb(channel);
        var ber = settings.BerBeforeViterbi ? RawBerOf(channel) : DecodedBer(channel, margin);
        if (settings.BerFallsBelowDb is { } peak && margin < -peak)
        {
            ber = DecodedBer(channel, -peak) * Math.Pow(10, settings.BerSlope * (margin + peak));
        }

        return Math.Min(settings.BerCeiling, ber);
    }

    /// <summary>The share of the packets that Reed-Solomon cannot correct.</summary>
    public double PacketErrorRatio(ChannelState channel)
    {
        var ber = DecodedBer(channel, PresentMarginDb(channel));
        return -double.ExpM1(-KneePacketErrorRatio * Math.Pow(ber / KneeBer, PacketSteepness));
    }

    // The reference BER at no margin, and a parabola in log BER around it.
    double DecodedBer(ChannelState channel, double marginDb)
    {
        // The parabola is held at its peak, so that more noise never gives fewer errors.
        var margin = Math.Clamp(marginDb, -1 / settings.BerCurvature, 100);
        var decades = settings.BerSlope * margin * (1 + (settings.BerCurvature * margin / 2));
        var floor = channel.HasEchoes ? settings.BerFloor : 0;
        return Math.Min(0.5, (DvbtMode.ReferenceBer * Math.Pow(10, -decades)) + floor);
    }

    double MarginDb(ChannelState channel, double penaltyDb)
    {
        if (channel.Paths != last.Paths || channel.Mode != last.Mode)
        {
            var model = settings.ModelFor(channel.Mode);
            var direct = channel.Direct.Power;
            last = (channel.Mode, channel.Paths, model.A0 * direct, model.NoiseOf(channel.Echoes()).Enf * direct);
        }

        return Db.FromRatio(last.Bucket / (channel.NoisePower + last.EchoNoise)).Value - penaltyDb;
    }

    double RawBerOf(ChannelState channel)
    {
        if (lastRaw is not var (mode, paths, curve) || paths != channel.Paths || mode != channel.Mode)
        {
            curve = new RawBer(settings.ModelFor(channel.Mode), channel.Echoes());
            lastRaw = (channel.Mode, channel.Paths, curve);
        }

        return curve.At(channel.NoisePower / channel.Direct.Power * new Db(channel.PenaltyDb).ToRatio());
    }
}
