namespace Bench.Reports;

/// <summary>One receiver's result in one test, with its repeats pooled. All figures are in dB.</summary>
internal sealed class PooledResult
{
    const double NormalFactor = 1.96;

    readonly IReadOnlyList<ResultRow> rows;
    readonly List<PointResult> measured;

    public PooledResult(ComparedTest test, IReadOnlyList<PointResult> repeats)
    {
        rows = [.. repeats.Select(point => point.Row)];
        Status = rows.Select(row => row.Status).MinBy(Precedence);
        var hasFigure = Status is PointStatus.Ok or PointStatus.LosesLock;
        measured = [.. repeats.Where(point => hasFigure && point.Row.Status == Status)];

        var cnRef = test.Procedure == ProcedureName.CnRef ? Pool(row => (row.CnRefDb, row.CnRefU95Db)) : null;
        var level = test.DelayUs is not null ? Pool(row => (row.EchoLevelDb, row.EchoLevelU95Db)) : null;
        var hasEnd = test.Procedure != ProcedureName.CnRef && test.DelayUs is null;
        End = hasEnd ? Pool(row => (row.EndTotalDb, row.EndU95Db)) : null;
        Cn = test.DelayUs is null ? Pool(row => (row.CnDb, row.CnU95Db)) : null;
        Figure = End ?? cnRef ?? level;
        MaxEndDb = rows.Min(row => row.MaxEndDb);
        MaxCnDb = rows.Min(row => row.MaxCnDb);
        Verdict = rows.Count == 1 ? rows[0].Verdict : PooledVerdict();
    }

    /// <summary>The worst finding among the repeats. A repeat that could not be measured counts only if none could.</summary>
    public PointStatus Status { get; }

    /// <summary>How many repeats are in the figure.</summary>
    public int Repeats => measured.Count;

    /// <summary>The test's <see cref="ComparedTest.Quantity"/>.</summary>
    public Estimate? Figure { get; }

    /// <summary>END_total.</summary>
    public Estimate? End { get; }

    /// <summary>The C/N that the receiver needs in this test.</summary>
    public Estimate? Cn { get; }

    /// <summary>The strictest limit that any repeat had.</summary>
    public double? MaxEndDb { get; }

    public double? MaxCnDb { get; }

    public double? EndMarginDb => MaxEndDb - End?.Value;

    public double? CnMarginDb => MaxCnDb - Cn?.Value;

    public Verdict? Verdict { get; }

    /// <summary>What a reader must know beside the figure.</summary>
    public string? Note => Remarks().ToList() is [_, ..] remarks ? string.Join("; ", remarks) : null;

    bool RepeatsDisagree { get; set; }

    static int Precedence(PointStatus status) => status switch
    {
        PointStatus.NoReception => 0,
        PointStatus.LosesLock => 1,
        PointStatus.Ok => 2,
        PointStatus.Tolerates0Db => 3,
        _ => 4,
    };

    static Verdict? Against(double? limit, Estimate? figure) =>
        limit is { } most ? figure?.Against(most) ?? Core.Verdict.Inconclusive : null;

    /// <summary>
    /// The mean. Only each repeat's own counting error averages down: the reference measurement, the instruments' errors and the rest
    /// are common to the repeats, and stay whole. If the repeats scatter more than counting explains, the scatter replaces that term.
    /// </summary>
    Estimate? Pool(Func<ResultRow, (double? Value, double? U95)> figureOf)
    {
        var repeats = (
            from point in measured
            let figure = figureOf(point.Row)
            where figure.Value is not null
            let whole = figure.U95 ?? 0
            select (Value: figure.Value!.Value, Whole: whole, Own: Math.Min(whole, point.Budget?.OwnCountingU95Db ?? 0))).ToList();
        if (repeats.Count < 2)
        {
            return repeats is [var only] ? new(only.Value, only.Whole) : null;
        }

        var mean = repeats.Average(one => one.Value);
        var deviation = Math.Sqrt(repeats.Sum(one => Math.Pow(one.Value - mean, 2)) / (repeats.Count - 1));
        var wholeSquared = repeats.Average(one => one.Whole * one.Whole);
        var ownSquared = repeats.Average(one => one.Own * one.Own);

        // Repeats that differ by more than their intervals allow have no common value. The interval then covers any one of them.
        var disagree = deviation > Math.Sqrt(wholeSquared);
        RepeatsDisagree |= disagree;
        var ofOneRepeat = Math.Max(Math.Sqrt(ownSquared), NormalFactor * deviation);
        var averaged = disagree ? ofOneRepeat : ofOneRepeat / Math.Sqrt(repeats.Count);
        return new(mean, double.Hypot(Math.Sqrt(Math.Max(0, wholeSquared - ownSquared)), averaged));
    }

    Verdict? PooledVerdict()
    {
        var worstRepeat = rows.Max(row => row.Verdict);
        if (worstRepeat is null || Status != PointStatus.Ok)
        {
            return worstRepeat;
        }

        if (rows.Any(row => row.Acquired == false))
        {
            return Core.Verdict.Fail;
        }

        // A mean must not hide a repeat that failed, or one that is missing.
        var canPass = worstRepeat != Core.Verdict.Fail && measured.Count == rows.Count;
        var best = canPass ? Core.Verdict.Pass : Core.Verdict.Inconclusive;
        return new[] { best, Against(MaxEndDb, End), Against(MaxCnDb, Cn) }.Max();
    }

    IEnumerable<string> Remarks()
    {
        var others = rows.Count(row => row.Status != Status);
        if (others > 0)
        {
            yield return $"in {Numbers.Format(rows.Count - others)} of {Numbers.Format(rows.Count)} repeats";
        }

        if (RepeatsDisagree)
        {
            yield return "the repeats disagree";
        }

        if (Verdict == Core.Verdict.Inconclusive && rows.Any(row => row.Verdict == Core.Verdict.Fail))
        {
            yield return "a repeat failed";
        }

        if (rows.Any(row => row.Acquired == false))
        {
            yield return "not acquired";
        }

        if (rows.Any(row => row.CnRefSource == CnRefSource.Given && row.CnDb - (row.EndTotalDb ?? 0) - row.CnRefDb is > -1e-9 and < 1e-9))
        {
            yield return "C/N_REF was given, not measured";
        }
    }
}
