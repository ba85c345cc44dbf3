namespace Bench.Core;

/// <summary>A measured figure.</summary>
/// <param name="Value">The best estimate.</param>
/// <param name="U95">The half-width of its 95 % interval.</param>
public readonly record struct Estimate(double Value, double U95)
{
    /// <summary>The verdict against an upper limit, which is passed or failed only when the whole interval says so.</summary>
    public Verdict Against(double limit) =>
        Value + U95 <= limit ? Verdict.Pass : Value - U95 > limit ? Verdict.Fail : Verdict.Inconclusive;
}

/// <summary>A straight line fitted to measured points.</summary>
/// <param name="Slope">Its slope.</param>
/// <param name="Intercept">Its value at zero.</param>
/// <param name="IsStraight">Whether the points lie on it within their errors.</param>
public sealed record LineFit(Estimate Slope, Estimate Intercept, bool IsStraight);

/// <summary>One search's readings, and the threshold in them.</summary>
/// <param name="Readings">Every reading, in order.</param>
/// <param name="ThresholdDb">The swept parameter's value at the threshold, if there is one.</param>
public sealed record BerCurve(IReadOnlyList<Reading> Readings, double? ThresholdDb);

/// <summary>A row of the results, with the readings that it comes from.</summary>
/// <param name="Row">The figures.</param>
/// <param name="Knob">The parameter that its search swept.</param>
/// <param name="Echoes">The echoes at the threshold. Empty, under a name, for hand readings of an unknown profile.</param>
/// <param name="Curve">Its own search.</param>
/// <param name="Reference">The no-echo search that came before it.</param>
public sealed record PointResult(ResultRow Row, Knob Knob, EchoProfile Echoes, BerCurve Curve, BerCurve? Reference)
{
    /// <summary>What marks the threshold in its curves.</summary>
    public Criterion Criterion { get; init; } = Criterion.Ber;

    /// <summary>The searches that found the same threshold again, each after a fresh lock.</summary>
    public IReadOnlyList<BerCurve> Repeats { get; init; } = [];

    /// <summary>The no-echo searches that came between its repeats, or next after it.</summary>
    public IReadOnlyList<BerCurve> LaterReferences { get; init; } = [];

    /// <summary>The uncertainty budget of its END, if it has one.</summary>
    public UncertaintyBudget? Budget { get; init; }
}

/// <summary>What a procedure concludes from several points.</summary>
public abstract record Finding;

/// <summary>From <c>echo-noise</c>, for one delay: ENF against echo power (the article's Figs. 5 and 7).</summary>
/// <param name="DelayUs">The delay.</param>
/// <param name="EnfAgainstPower">The fitted line. Its slope is (M + R)/P.</param>
/// <param name="RPerP">R/P, where a delay inside the guard interval was measured; zero past the equaliser limit.</param>
/// <param name="MPerP">M/P, likewise.</param>
/// <param name="PredictedRPerP">The model's R/P.</param>
/// <param name="PredictedMPerP">The model's M/P.</param>
public sealed record EchoNoiseFinding(
    double DelayUs, LineFit EnfAgainstPower, Estimate? RPerP, Estimate? MPerP, double PredictedRPerP, double PredictedMPerP) : Finding;

/// <summary>Two echo powers that together cost the END that <c>echo-pair</c> keeps constant.</summary>
/// <param name="First">The first echo's linear power.</param>
/// <param name="Second">The second echo's.</param>
public readonly record struct PowerPair(Estimate First, Estimate Second);

/// <summary>From <c>echo-pair</c>: one echo's power against the other's at a fixed END (the article's Figs. 6 and 8).</summary>
/// <param name="FirstDelayUs">The delay of the echo that is stepped.</param>
/// <param name="SecondDelayUs">The delay of the echo whose level is found.</param>
/// <param name="EndDirectDb">The END that was asked for. The pairs are scaled to it from the END achieved.</param>
/// <param name="Pairs">The measured points.</param>
/// <param name="SecondAgainstFirst">The fitted line. It is straight if the echoes' noise adds.</param>
/// <param name="TotalEchoPower">The mean of the two powers' sum.</param>
/// <param name="PredictedFirstAlone">The model's power for the first echo alone.</param>
/// <param name="PredictedSecondAlone">The model's power for the second echo alone.</param>
public sealed record EchoPairFinding(
    double FirstDelayUs,
    double SecondDelayUs,
    double EndDirectDb,
    IReadOnlyList<PowerPair> Pairs,
    LineFit SecondAgainstFirst,
    Estimate TotalEchoPower,
    double PredictedFirstAlone,
    double PredictedSecondAlone) : Finding;

/// <summary>From <c>tolerance</c>: where the curve of the article's Fig. 1 breaks.</summary>
/// <param name="Tolerates0DbUpToUs">The longest delay up to which a 0 dB echo is received.</param>
/// <param name="EqualiserLimitUs">The delay from which an echo is all noise, between the two nearest that were tried.</param>
public sealed record ToleranceFinding(double? Tolerates0DbUpToUs, Estimate? EqualiserLimitUs) : Finding;

/// <summary>From <c>multi-echo</c>: the single echoes against the whole profile (the article's Table 2).</summary>
/// <param name="SumOfEnfs">The sum of the single echoes' ENFs.</param>
/// <param name="WholeEnf">The ENF of all together.</param>
/// <param name="Difference">The sum less the whole.</param>
/// <param name="AddsUp">Whether the difference is within what the errors allow.</param>
/// <param name="PredictedEnf">The model's ENF.</param>
public sealed record MultiEchoFinding(Estimate SumOfEnfs, Estimate WholeEnf, Estimate Difference, bool AddsUp, double PredictedEnf)
    : Finding;

/// <summary>The results of one job.</summary>
/// <param name="Job">What was asked.</param>
/// <param name="Model">The model behind the predictions, at the job's C/N_REF.</param>
/// <param name="Points">Its rows.</param>
/// <param name="Findings">What the procedure concludes from them.</param>
public sealed record JobResults(Job Job, EchoModel Model, IReadOnlyList<PointResult> Points, IReadOnlyList<Finding> Findings);

/// <summary>Everything that is worked out from a run's readings.</summary>
/// <param name="Jobs">The jobs that have at least one row.</param>
/// <param name="Warnings">What the reader should know, from the analysis and from the run.</param>
/// <param name="RecoveredFaults">The faults from which the run recovered.</param>
/// <param name="Errors">The failures.</param>
/// <param name="Burstiness">The variance of an error count over its mean, as the readings show it.</param>
/// <param name="DriftDb">The largest change of the no-echo threshold within a set-up, if it was measured twice.</param>
/// <param name="RackTimeS">The whole run's time on the rack's clock.</param>
public sealed record RunResults(
    IReadOnlyList<JobResults> Jobs,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<string> RecoveredFaults,
    IReadOnlyList<string> Errors,
    double? Burstiness,
    Estimate? DriftDb,
    double RackTimeS)
{
    /// <summary>Those of the errors that say that the last run could not leave the rack safe, for example with RF off.</summary>
    public IReadOnlyList<string> SafetyErrors { get; init; } = [];

    /// <summary>Every row, in order.</summary>
    public IReadOnlyList<ResultRow> Rows => [.. Jobs.SelectMany(job => job.Points).Select(point => point.Row)];

    /// <summary>The worst of the rows' verdicts, or null if there is no limit.</summary>
    public Verdict? Verdict => Rows.Max(row => row.Verdict);
}
