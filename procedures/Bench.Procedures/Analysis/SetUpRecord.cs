namespace Bench.Procedures;

/// <summary>The no-echo threshold at some moment.</summary>
/// <param name="AttenuationDb">Where it lies.</param>
/// <param name="Variance">Its variance, if errors came singly.</param>
/// <param name="SlopePerDb">The change of ln BER for one dB of noise.</param>
/// <param name="Before">The last reference search before that moment.</param>
/// <param name="After">The next one, if there is one.</param>
internal sealed record Reference(double AttenuationDb, double Variance, double SlopePerDb, SearchRecord Before, SearchRecord? After);

/// <summary>One signal on the rack: its calibration and its no-echo thresholds.</summary>
internal sealed class SetUpRecord(SetUp setUp, SetUpRecord? previous)
{
    const double MostBetterThanIdealDb = 0.5;

    readonly List<SearchRecord> references = [];

    // The echo simulator is probed once in a sitting.
    readonly HeldLevel? heldBefore = previous?.Holds;

    public SetUp SetUp => setUp;

    public Signal Signal => setUp.Signal;

    public Calibration Calibration { get; } = new(setUp);

    public HeldLevel? Holds => setUp.Holds ?? Calibration.Holds ?? heldBefore;

    /// <summary>The reference searches that found a threshold, in order.</summary>
    public IReadOnlyList<SearchRecord> References => references;

    /// <summary>The last reference search that found none.</summary>
    public SearchRecord? FailedReference { get; private set; }

    public void AddReference(SearchRecord search)
    {
        if (search.Fit is null)
        {
            FailedReference = search;
        }
        else
        {
            references.Add(search);
        }
    }

    /// <summary>The threshold at a moment: on the straight line between the references on either side, which corrects for drift.</summary>
    public Reference? ReferenceAt(double timeS)
    {
        if ((references.FindLast(search => search.Started.TimeS <= timeS) ?? references.FirstOrDefault()) is not { Fit: { } first } before)
        {
            return null;
        }

        var start = before.TrueAttenuationDb ?? first.SettingDb;
        if (references.Find(search => search.Started.TimeS > Math.Max(timeS, before.Started.TimeS)) is not { Fit: { } second } after)
        {
            return new(start, first.SettingVariance, first.SlopePerDb, before, null);
        }

        var part = Math.Clamp((timeS - first.TimeS) / (second.TimeS - first.TimeS), 0, 1);
        return new(
            double.Lerp(start, after.TrueAttenuationDb ?? second.SettingDb, part),
            (Math.Pow(1 - part, 2) * first.SettingVariance) + (part * part * second.SettingVariance),
            (first.SlopePerDb + second.SlopePerDb) / 2,
            before,
            after);
    }

    /// <summary>C/N at a no-echo threshold, as the rack can measure it, or null if it cannot.</summary>
    public (Db Cn, CnRefSource Source)? MeasuredCn(SearchRecord reference) => reference.TrueAttenuationDb switch
    {
        { } attenuation when Calibration.CnAtNoAttenuation is { } cn => (cn + new Db(attenuation), CnRefSource.Meter),
        { } attenuation when setUp.NoiseIsCn => (new Db(attenuation), CnRefSource.Generator),
        _ => null,
    };

    /// <summary>The first reference gives it, being nearest to the calibration.</summary>
    public (Db Cn, CnRefSource Source)? MeasuredCnRef => references.Count > 0 ? MeasuredCn(references[0]) : null;

    /// <summary>Whether the measured C/N_REF is one that no receiver can have, so that the calibration must be wrong.</summary>
    public bool IsBetterThanIdeal => (Signal.Mode.GaussianCn - MeasuredCnRef?.Cn)?.Value > MostBetterThanIdealDb;

    /// <summary>C/N_REF for this set-up's echo measurements.</summary>
    public (Db Cn, CnRefSource Source) CnRef(ModelSettings model) => model.CnRefDb is { } given
        ? (new(given), CnRefSource.Given)
        : MeasuredCnRef ?? (Signal.Mode.DefaultCnRef, CnRefSource.Assumed);
}
