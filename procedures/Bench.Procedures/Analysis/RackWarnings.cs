using static System.FormattableString;

namespace Bench.Procedures;

/// <summary>What the checks found wrong with the rack. Each warning names the cause, and says what was done about it.</summary>
internal static class RackWarnings
{
    const double NotableSystemNoise = 0.03;
    const double NotableLockSpreadDb = 0.03;

    /// <summary>At most one warning of each kind, from the first set-up or point that shows it.</summary>
    public static IEnumerable<string> Of(RunRecord record, BudgetSettings budget)
    {
        // A set-up that was abandoned says nothing about the results.
        var setUps = record.Points.Values.Select(point => point.SetUp).Distinct().ToList();
        string? First(Func<SetUpRecord, string?> warning) => setUps.Select(warning).FirstOrDefault(text => text is not null);
        string?[] warnings =
        [
            First(WrongHolds),
            FaderGain(record),
            First(EchoLevel),
            First(setUp => Attenuator(setUp, budget)),
            First(setUp => LockToLock(setUp, record)),
            First(setUp => SystemNoiseOf(setUp, record.ScatterOf(setUp.Rate))),
            First(setUp => PoorCnRef(setUp, record.ScatterOf(setUp.Rate))),
        ];
        return warnings.OfType<string>();
    }

    static string? WrongHolds(SetUpRecord setUp) => setUp is { SetUp.Holds: { } given, Holds: { } found } && given != found
        ? $"Rack:EchoSimulator:Holds is {given.Keyword()}, but the power meter shows that the echo simulator is nearer to "
            + $"{found.Keyword()}. The results use what was measured. Set it to auto."
        : null;

    static string? FaderGain(RunRecord record)
    {
        var corrected = record.Points.Values
            .Where(search => search.Fit is not null && search.Started.Corrections is null && search.DirectGain() is { IsCorrected: true })
            .Select(search => (search.Echoes, Db: search.DirectGain()?.Db ?? 0)).ToList();
        if (corrected.Count == 0)
        {
            return null;
        }

        var (echoes, gainDb) = corrected.MaxBy(point => Math.Abs(point.Db));
        return "The echo simulator keeps neither the direct path's level nor the total power constant: "
            + Invariant($"with {echoes} the direct path changes by {gainDb:+0.00;-0.00} dB. The results are corrected for that.");
    }

    static string? EchoLevel(SetUpRecord setUp) => setUp.FaderGain.Rule?.EchoLevelErrorDb is { } errorDb and not 0
        ? Invariant($"The echo simulator's echoes seem to be {Math.Abs(errorDb):0.00} dB {(errorDb > 0 ? "stronger" : "weaker")} ")
            + "than they are set. That is in the uncertainty, and is not corrected. Have its levels calibrated."
        : null;

    static string? Attenuator(SetUpRecord setUp, BudgetSettings budget)
    {
        if (setUp.AttenuatorErrors.WorstStep(budget) is not var (from, to))
        {
            return null;
        }

        var stepDb = to.SettingDb - from.SettingDb;
        var done = setUp.AttenuatorErrors.AreCorrected ? "The results use the meter's steps." : "That is not corrected.";
        return Invariant($"From {from.SettingDb:0.0#} to {to.SettingDb:0.0#} dB the attenuator should give {stepDb:0.00} dB, ")
            + Invariant($"but the power meter shows {stepDb + to.ErrorDb - from.ErrorDb:0.00} dB. {done} Have the attenuator calibrated.");
    }

    static string? LockToLock(SetUpRecord setUp, RunRecord record)
    {
        var spread = Repeatability.SharedIn(setUp, record);
        var sigmaDb = Math.Sqrt(spread.Variance);
        return spread.Chance < Repeatability.CertainBelowChance && sigmaDb > NotableLockSpreadDb
            ? Invariant($"The receiver's threshold differs from lock to lock, or wanders, with a standard deviation of {sigmaDb:0.00} dB. ")
                + "An END is the mean over its locks, and its interval covers the spread."
            : null;
    }

    static string? SystemNoiseOf(SetUpRecord setUp, Scatter scatter)
    {
        const string Remedy = "Raise Signal:LevelDbm, and check that no noise leaks round the attenuator.";
        if (SystemNoise.Of(setUp, scatter) is { Share: > NotableSystemNoise and var share })
        {
            return Invariant($"At the threshold, system noise (the receiver's own, or a leak) is {100 * share / (1 + share):0} % ")
                + $"of all the noise. C/N_REF includes it, and the ENF is corrected for it. {Remedy}";
        }

        return setUp.LowLevelSearches is [.., { Ended.Outcome: SearchOutcome.AlwaysFails, Started.LevelDropDb: { } dropDb }]
            ? Invariant($"With the signal {dropDb:0} dB lower the receiver fails with no added noise, ")
                + $"so system noise is large. It could not be measured, and the ENF is not corrected for it. {Remedy}"
            : null;
    }

    static string? PoorCnRef(SetUpRecord setUp, Scatter scatter) => setUp.IsImplausiblyPoor(scatter) && !setUp.IsBeforeViterbi(scatter)
        ? $"{CnRefDoubts.Evidence(setUp, scatter)} Check that the receiver does not give the BER before Viterbi, "
            + "and that the signal's level suits it."
        : null;
}
