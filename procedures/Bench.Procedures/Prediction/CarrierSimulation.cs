using MathNet.Numerics.RootFinding;

namespace Bench.Procedures;

/// <summary>What the simulation gives for one channel. The last three are null if no C/N reaches the raw BER.</summary>
/// <param name="FlatCn">The C/N for the raw BER with no echo.</param>
/// <param name="EndDirect">How much more the echoes need, referred to the direct path.</param>
/// <param name="R">The virtual noise that this END amounts to.</param>
/// <param name="RPerP">R over the echoes' power.</param>
internal sealed record SimulatedR(Db FlatCn, Db? EndDirect, double? R, double? RPerP);

/// <summary>
/// The article's computer simulation of virtual noise: each carrier gets its |H|², and the C/N is found at which the carriers' mean BER
/// is the raw reference. As in the article, there is no Viterbi decoder in it, and no intersymbol interference.
/// </summary>
internal static class CarrierSimulation
{
    /// <summary>The BER before the Viterbi decoder that the article takes to give 2e-4 after it, at rate 2/3.</summary>
    public const double ArticleRawBer = 5e-2;

    const double LowestCnDb = -40;
    const double HighestCnDb = 100;

    public static SimulatedR Run(EchoModel model, EchoProfile echoes, double rawBer)
    {
        var qam = new GrayQam(model.Mode.Constellation);
        var flat = CnFor(qam, [1], rawBer) ?? throw new ArgumentOutOfRangeException(nameof(rawBer), rawBer, "No C/N gives this BER.");
        var end = CnFor(qam, ChannelResponse.CarrierGains(echoes, model.Mode), rawBer) - flat;

        // The article's footnote 3: the bucket is the real receiver's, not that of the simulation's ideal one.
        var r = (1 - (-end)?.ToRatio()) / model.CnRef.ToRatio();
        return new(flat, end, r, r / echoes.TotalPower);
    }

    static Db? CnFor(GrayQam qam, double[] gains, double rawBer)
    {
        return Excess(LowestCnDb) > 0 && Brent.TryFindRoot(Excess, LowestCnDb, HighestCnDb, 1e-11, 200, out var root) ? new Db(root) : null;

        double Excess(double cnDb)
        {
            var cn = new Db(cnDb).ToRatio();
            return gains.Average(gain => qam.Ber(gain * cn)) - rawBer;
        }
    }
}
