namespace Bench.Procedures;

/// <summary>Names how a point's search ended, and says what to do where it gave no figure.</summary>
internal static class PointStatuses
{
    /// <summary>Noise this far below the no-echo threshold fills a hundredth of the bucket, and counts as off.</summary>
    public const double NoiseOffDb = 20;

    public static (PointStatus Status, string? Note) Of(SearchRecord search)
    {
        var setUp = search.SetUp;
        if (search.Started.IsReference ? search.Fit is null : setUp.References.Count == 0)
        {
            return WithoutReference(search.Started.IsReference ? search : setUp.FailedReference ?? search);
        }

        // The noise source may have died at any time since the last good reference.
        if (!search.Started.IsReference && search.Ended?.Outcome != SearchOutcome.Failed
            && setUp.FailedReference?.Started.TimeS > search.Started.TimeS && search.Started.TimeS > setUp.References[^1].Started.TimeS)
        {
            return (PointStatus.NoReference, "The no-echo threshold could not be found again after this point, so it is in doubt. "
                + "Check the noise source and the cabling, and measure it again with 'bench resume'.");
        }

        var quietestDb = search.Readings.Select(reading => reading.AttenuationDb).DefaultIfEmpty().Max();
        var noiseWasOff = quietestDb - setUp.References[0].AttenuationDb >= NoiseOffDb;
        return (search.Ended?.Outcome, search.Started.Knob) switch
        {
            (SearchOutcome.Found, _) when search.Fit is not null => (PointStatus.Ok, null),
            (SearchOutcome.AlwaysFails, Knob.Attenuation) when noiseWasOff =>
                (PointStatus.NoReception, "With these echoes the receiver fails even with the noise off."),
            (SearchOutcome.AlwaysFails, Knob.Attenuation) => TooMuchNoise(),
            (SearchOutcome.NeverFails, Knob.Attenuation) => TooLittleNoise(),
            (SearchOutcome.AlwaysFails, _) => (PointStatus.OutOfRange,
                "The receiver fails even with the weakest echo that the echo simulator can make. Back the noise off further."),
            (SearchOutcome.NeverFails, _) => (PointStatus.Tolerates0Db, "The receiver works with an echo as strong as the direct path."),
            (SearchOutcome.Failed, _) => (PointStatus.Failed, search.Ended?.Detail),
            _ => NoCrossing(),
        };
    }

    /// <summary>Whether a status says something of the receiver, and nothing against the measurement.</summary>
    public static bool IsResult(this PointStatus status) => status is PointStatus.Ok or PointStatus.NoReception or PointStatus.Tolerates0Db;

    static (PointStatus, string?) WithoutReference(SearchRecord reference) => reference.Ended?.Outcome switch
    {
        SearchOutcome.Failed => (PointStatus.Failed, reference.Ended.Detail),
        SearchOutcome.NeverFails => TooLittleNoise(),
        SearchOutcome.AlwaysFails when reference.Readings.Exists(reading => reading.Ber is not null) => TooMuchNoise(),
        SearchOutcome.AlwaysFails => (PointStatus.NoReference,
            "The receiver does not lock, even with no echo and the noise at full attenuation. "
            + "Check the cabling, the level and the attenuator's range; 'bench check' tries the chain."),
        _ when reference.Started.IsReference => (PointStatus.NoReference, $"With no echo: {NoCrossing().Note}"),
        _ => (PointStatus.NoReference, "There are no readings without echoes to compare with."),
    };

    static (PointStatus, string) TooMuchNoise() => (PointStatus.OutOfRange,
        "The BER is above the reference even at full attenuation. Put a fixed pad after the noise source, or raise the signal's level.");

    static (PointStatus, string) TooLittleNoise() => (PointStatus.OutOfRange,
        "The BER is below the reference even at the least attenuation. Check that the noise source is on, or lower the signal's level.");

    static (PointStatus Status, string Note) NoCrossing() => (PointStatus.NoCrossing,
        "The BER does not fall through 2e-4 as the noise is turned down. That needs a locked reading on each side of it, and a BER of 0 "
        + "does not count. Check that the receiver gives the BER before Reed-Solomon, and that a higher attenuation means less noise.");
}
