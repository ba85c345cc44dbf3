namespace Bench.Procedures;

/// <summary>A criterion in one mode, as a rate of errors. This is all that the searches and the fit know of a criterion.</summary>
internal sealed record ErrorRate(Criterion Criterion, DvbtMode Mode)
{
    // A burst of bit errors that Reed-Solomon cannot repair is spread over a few packets by the outer interleaver.
    const double TypicalPacketBurstiness = 3;

    /// <summary>A failure in no time has no rate, so a window counts as at least this long.</summary>
    public const double LeastWindowS = 1e-3;

    /// <summary>What one error counts for, so that the counts of every criterion have the same typical burstiness.</summary>
    public double Weight => Criterion.Kind switch
    {
        CriterionKind.Ber => 1,
        CriterionKind.Per => Scatter.TypicalBurstiness / TypicalPacketBurstiness,
        _ => Scatter.TypicalBurstiness,
    };

    /// <summary>How steeply a typical receiver's errors fall as the noise is reduced. It only steers a search.</summary>
    public double TypicalDecadesPerDb => Criterion.Kind switch
    {
        CriterionKind.Ber => 1,
        CriterionKind.Per => 4,
        _ => 5,
    };

    /// <summary>The longest that one reading lasts where failures are watched for.</summary>
    public TimeSpan Window => Criterion.Window ?? TimeSpan.MaxValue;

    /// <summary>The weighted errors in one second at the threshold.</summary>
    public double PerSecond => Weight * Criterion.Reference * Criterion.TestsPerSecond(Mode);

    /// <summary>How long it takes to see so many typical bursts of errors at the threshold, in whole milliseconds.</summary>
    public TimeSpan TimeFor(double bursts) =>
        TimeSpan.FromMilliseconds(Math.Ceiling(1000 * bursts * Scatter.TypicalBurstiness / PerSecond));

    /// <summary>
    /// A locked reading's count. Where the receiver gives a ratio alone, the gate's whole stream stands in for what was tested:
    /// any constant error in that ends up in the measured scatter, so the uncertainty still comes from the repeats.
    /// </summary>
    public ErrorCount? CountOf(Reading reading)
    {
        var settingDb = reading.EchoLevelDb ?? reading.AttenuationDb;
        if (Criterion.CountsFailures)
        {
            // No picture is a failure at once.
            var watchedS = reading.Failures is null ? LeastWindowS : Math.Max(LeastWindowS, reading.GateS);
            return new(settingDb, Weight * (reading.Failures ?? 1), PerSecond * watchedS, reading.TimeS);
        }

        var counted = reading.Packets ?? reading.Bits ?? 0;
        var tested = counted > 0 ? counted : reading.GateS * Criterion.TestsPerSecond(Mode);
        if (reading.Ratio is not { } ratio || tested <= 0)
        {
            return null;
        }

        return new(settingDb, Weight * ratio * tested, Weight * Criterion.Reference * tested, reading.TimeS);
    }

    public List<ErrorCount> CountsOf(IEnumerable<Reading> readings) => [.. readings.Select(CountOf).OfType<ErrorCount>()];
}
