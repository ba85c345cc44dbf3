using static System.FormattableString;

namespace Bench.Procedures;

/// <summary>Compares a measured C/N_REF with what receivers can do. The standard's figures are for a BER of 2e-4 alone.</summary>
internal static class CnRefDoubts
{
    const double MostBetterThanIdealDb = 0.5;
    const double MostWorseThanIdealDb = 6.5;

    // At a BER of 2e-4, uncoded QAM falls by about 0.7 decades for each dB, and the Viterbi decoder's output by one or more.
    const double LeastDecadesPerDb = 0.85;

    /// <summary>Whether the measured C/N_REF is one that no receiver can have, so that the calibration must be wrong.</summary>
    public static bool IsBetterThanIdeal(this SetUpRecord setUp) =>
        setUp.Rate.Criterion == Criterion.Ber && (setUp.Signal.Mode.GaussianCn - setUp.MeasuredCnRef?.Cn)?.Value > MostBetterThanIdealDb;

    /// <summary>Whether the C/N_REF is as poor as that of a receiver with no error correction. System noise is no part of that.</summary>
    public static bool IsImplausiblyPoor(this SetUpRecord setUp, Scatter scatter)
    {
        var mode = setUp.Signal.Mode;
        var mostDb = Math.Min(mode.GaussianCn.Value + MostWorseThanIdealDb, UncodedCnDb(mode) - 0.3);
        var cnDb = setUp.MeasuredCnRef?.Cn.Value - Db.FromRatio(BucketOverA0(setUp, scatter)).Value;
        return setUp.Rate.Criterion == Criterion.Ber && cnDb > mostDb;
    }

    /// <summary>Whether both the C/N_REF and the slope are those of the BER before the Viterbi decoder.</summary>
    public static bool IsBeforeViterbi(this SetUpRecord setUp, Scatter scatter) =>
        setUp.IsImplausiblyPoor(scatter) && DecadesPerDb(setUp, scatter) < LeastDecadesPerDb;

    public static string Evidence(SetUpRecord setUp, Scatter scatter) =>
        Invariant($"C/N_REF was measured as {setUp.MeasuredCnRef?.Cn.Value:0.0} dB, where the standard's ideal receiver needs ")
        + Invariant($"{setUp.Signal.Mode.GaussianCn}, and the BER falls by {DecadesPerDb(setUp, scatter):0.0} decades for each dB.");

    static double DecadesPerDb(SetUpRecord setUp, Scatter scatter) =>
        (setUp.References[^1].Fit?.SlopePerDb ?? 0) / Math.Log(10) * BucketOverA0(setUp, scatter);

    static double BucketOverA0(SetUpRecord setUp, Scatter scatter) => 1 + (SystemNoise.Of(setUp, scatter)?.Share ?? 0);

    /// <summary>The C/N at which Gray-coded QAM has a BER of 2e-4 on a Gaussian channel.</summary>
    static double UncodedCnDb(DvbtMode mode) => mode.Constellation switch
    {
        Constellation.Qpsk => 11.0,
        Constellation.Qam16 => 17.8,
        _ => 23.8,
    };
}
