namespace Bench.Procedures;

/// <summary>
/// A knob's settings, and what is expected of the BER as it turns. The expectation only steers a search; no result uses it.
/// </summary>
/// <param name="Knob">Which knob.</param>
/// <param name="MinDb">Its lowest setting.</param>
/// <param name="MaxDb">Its highest.</param>
/// <param name="StepDb">Its smallest change.</param>
/// <param name="DecadesPerDb">The slope of the BER against the whole of the noise.</param>
/// <param name="Share">The part of the bucket that this knob fills at the threshold.</param>
internal sealed record SweptRange(Knob Knob, double MinDb, double MaxDb, double StepDb, double DecadesPerDb, double Share)
{
    /// <summary>The article's step.</summary>
    public const double FineStepDb = 0.1;

    /// <summary>The smallest whole number of the knob's steps that makes a fine step.</summary>
    public double FineDb => Math.Ceiling((FineStepDb / StepDb) - 1e-9) * StepDb;

    public double QuietEnd => End(-1);

    public double Nearest(double settingDb)
    {
        var steps = Math.Clamp(Math.Round((settingDb - MinDb) / StepDb), 0, Math.Floor(((MaxDb - MinDb) / StepDb) + 1e-9));
        return Math.Round(MinDb + (steps * StepDb), 4);
    }

    /// <summary>The last setting towards a higher BER (+1) or a lower one (−1).</summary>
    public double End(int towardsNoise) => Nearest(towardsNoise == Knob.Noisier() ? MaxDb : MinDb);

    /// <summary>The setting so many dB towards a higher BER.</summary>
    public double Turn(double fromDb, double noisierDb) => Nearest(fromDb + (Knob.Noisier() * noisierDb));

    /// <summary>
    /// Where the bucket says to go for one BER, from a setting that gives another. BERs are in decades above the reference.
    /// </summary>
    public double Aim(double fromDb, double decadesThere, double decadesWanted) =>
        Turn(fromDb, Db.FromRatio(Filled(decadesWanted) / Filled(decadesThere)).Value);

    /// <summary>A weak echo hardly moves the errors, so its level moves by what amounts to 0.1 dB of noise.</summary>
    public double FineStep(double fromDb, int towardsNoise)
    {
        var fine = Turn(fromDb, towardsNoise * FineDb);
        var worthAsMuch = Aim(fromDb, 0, towardsNoise * FineStepDb * DecadesPerDb);
        return Knob == Knob.EchoLevel && Math.Abs(worthAsMuch - fromDb) > Math.Abs(fine - fromDb) ? worthAsMuch : fine;
    }

    double Filled(double decades) => Math.Max(Share / 4, new Db(decades / DecadesPerDb).ToRatio() - (1 - Share));
}
