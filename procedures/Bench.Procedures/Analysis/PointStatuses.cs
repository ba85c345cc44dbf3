using static System.FormattableString;

namespace Bench.Procedures;

/// <summary>Names how a point's search ended, and says what to do where it gave no figure.</summary>
internal static class PointStatuses
{
    public const string PictureRemedy =
        "Check the cabling, the level, and that the modulator sends a stream that the receiver can show (Rack:Modulator:Payload).";

    /// <summary>Noise this far below the no-echo threshold fills a hundredth of the bucket, and counts as off.</summary>
    public const double NoiseOffDb = 20;

    public static (PointStatus Status, string? Note) Of(SearchRecord search, RunRecord record)
    {
        var setUp = search.SetUp;
        var criterion = setUp.Rate.Criterion;
        if (search.Started.IsReference ? search.Fit is null : setUp.References.Count == 0)
        {
            return WithoutReference(search.Started.IsReference ? search : setUp.FailedReference ?? search, criterion);
        }

        // The noise source may have died at any time since the last good reference.
        if (!search.Started.IsReference && search.Ended?.Outcome != SearchOutcome.Failed
            && setUp.FailedReference?.Started.TimeS > search.Started.TimeS && search.Started.TimeS > setUp.References[^1].Started.TimeS)
        {
            return (PointStatus.NoReference, "The no-echo threshold could not be found again after this point, so it is in doubt. "
                + "Check the noise source and the cabling, and measure it again with 'bench resume'.");
        }

        var scatter = record.ScatterOf(setUp.Rate);
        if (setUp.IsBeforeViterbi(scatter))
        {
            return (PointStatus.Failed, $"The receiver seems to give the BER before Viterbi. {CnRefDoubts.Evidence(setUp, scatter)} "
                + "Read the BER after Viterbi, or count packets with --criterion per.");
        }

        var quietestDb = search.Readings.Select(reading => reading.AttenuationDb).DefaultIfEmpty().Max();
        var noiseWasOff = quietestDb - setUp.References[0].AttenuationDb >= NoiseOffDb;
        return (search.Ended?.Outcome, search.Started.Knob) switch
        {
            _ when search.Fit is not null => OfThreshold(search, scatter),
            (SearchOutcome.LosesLock, _) =>
                (PointStatus.LosesLock, "With a stronger echo the receiver loses lock, while its errors are still below the reference."),
            (SearchOutcome.AlwaysFails, Knob.Attenuation) when noiseWasOff =>
                (PointStatus.NoReception, "With these echoes the receiver fails even with the noise off."),
            (SearchOutcome.AlwaysFails, Knob.Attenuation) => TooMuchNoise(criterion),
            (SearchOutcome.NeverFails, Knob.Attenuation) => TooLittleNoise(criterion),
            (SearchOutcome.AlwaysFails, _) => (PointStatus.OutOfRange,
                "The receiver fails even with the weakest echo that the echo simulator can make. Back the noise off further."),
            (SearchOutcome.NeverFails, _) => (PointStatus.Tolerates0Db, "The receiver works with an echo as strong as the direct path."),
            (SearchOutcome.Failed, _) => (PointStatus.Failed, search.Ended?.Detail),
            _ => NoCrossing(criterion),
        };
    }

    /// <summary>Whether a status says something of the receiver, and nothing against the measurement.</summary>
    public static bool IsResult(this PointStatus status) =>
        status is PointStatus.Ok or PointStatus.NoReception or PointStatus.Tolerates0Db or PointStatus.LosesLock;

    /// <summary>A threshold was found, but it may not be what it seems.</summary>
    static (PointStatus, string?) OfThreshold(SearchRecord search, Scatter scatter)
    {
        if (search.Started.Knob == Knob.Attenuation && search.Locks.Any(repeat => repeat.Fit is null))
        {
            return (PointStatus.NoCrossing, "The threshold was not found again after a fresh lock, "
                + "so the receiver differs from lock to lock. Measure the point again with 'bench resume'.");
        }

        return !search.Started.IsReference && BucketFigures.Of(search, scatter) is { } figures && figures.IsImpossible(scatter)
            ? (PointStatus.Failed, Invariant($"The readings give an END of {figures.EndTotalDb ?? figures.EndDirectDb:0.0} dB, ")
                + "but no receiver does so much better with echoes than without. Check that the two were not swapped, that no level "
                + "changed between them, and that the receiver's figure is not averaged since tuning.")
            : (PointStatus.Ok, null);
    }

    static (PointStatus, string?) WithoutReference(SearchRecord reference, Criterion criterion) => reference.Ended?.Outcome switch
    {
        SearchOutcome.Failed => (PointStatus.Failed, reference.Ended.Detail),
        SearchOutcome.NeverFails => TooLittleNoise(criterion),
        SearchOutcome.AlwaysFails when criterion.CountsFailures =>
            (PointStatus.NoReference, $"There is no clean picture, even with no echo and the noise at full attenuation. {PictureRemedy}"),
        SearchOutcome.AlwaysFails when reference.Readings.Exists(reading => reading.Ratio is not null) => TooMuchNoise(criterion),
        SearchOutcome.AlwaysFails => (PointStatus.NoReference,
            "The receiver does not lock, even with no echo and the noise at full attenuation. "
            + "Check the cabling, the level and the attenuator's range; 'bench check' tries the signal path."),
        _ when reference.Started.IsReference => (PointStatus.NoReference, $"With no echo: {NoCrossing(criterion).Note}"),
        _ => (PointStatus.NoReference, "There are no readings without echoes to compare with."),
    };

    static (PointStatus, string) TooMuchNoise(Criterion criterion) => (PointStatus.OutOfRange,
        $"The {criterion.Quantity} is above the reference even at full attenuation. "
        + "Put a fixed pad after the noise source, or raise the signal's level.");

    static (PointStatus, string) TooLittleNoise(Criterion criterion) => (PointStatus.OutOfRange,
        $"The {criterion.Quantity} is below the reference even at the least attenuation. "
        + "Check that the noise source is on, or lower the signal's level.");

    static (PointStatus Status, string Note) NoCrossing(Criterion criterion) => (PointStatus.NoCrossing,
        $"The {criterion.Quantity} does not fall through {criterion.ReferenceText} as the noise is turned down. "
        + "That needs a locked reading with errors on each side of it. Check "
        + (criterion.Kind == CriterionKind.Ber ? "that the receiver gives the BER before Reed-Solomon, and " : "")
        + "that a higher attenuation means less noise.");
}
