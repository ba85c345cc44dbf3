namespace Bench.Reports.Tests;

/// <summary>Results as the analysis would give them for a receiver that follows the model.</summary>
static class Samples
{
    public static readonly EchoModel Model = new(DvbtMode.Uk);

    public static SessionSummary Session(params IReadOnlyList<JobResults> jobs) => new(
        "evening",
        new(2026, 3, 2, 18, 30, 0, TimeSpan.Zero),
        "0.1.0",
        SessionState.Complete,
        Simulated: true,
        new("plan", [.. jobs.Select(job => job.Job)], "Receiver 7"),
        [new(new(Role.NoiseAttenuator, "rs-rsc", "SIM::attenuator"), "Bench,Attenuator,0,0.1.0", ["B1"], true)],
        new Dictionary<string, string> { ["Search:Gate"] = "1s" },
        new(jobs, [], [], [], 10, null, 36));

    public static SessionSummary Paper() => Session(
        CnRef(), End(), EchoNoise(), EchoPair(0.53, 0.92, 1), EchoPair(9.87, 13.03, 3), Tolerance(), MultiEcho());

    public static JobResults End(EchoProfile? echoes = null, Func<ResultRow, ResultRow>? change = null)
    {
        var point = Point("end", echoes ?? BuiltInEchoes.Table2, Knob.Attenuation);
        return Job("end", [point with { Row = change?.Invoke(point.Row) ?? point.Row }]);
    }

    public static JobResults CnRef() => Job("cn-ref", [Point("cn-ref", EchoProfile.None, Knob.Attenuation)]);

    public static JobResults EchoNoise() => Job(
        "echo-noise",
        [.. BuiltInEchoes.Table1Delays.SelectMany(delay => Enumerable.Range(1, 20).Select(
            step => Point("echo-noise", EchoProfile.Of(Costing(delay.Microseconds, step / 10.0)), Knob.EchoLevel)))],
        [.. BuiltInEchoes.Table1Delays.Select(delay => (delay, Noise: Model.NoiseOf(new Echo(delay, default)))).Select(one =>
            new EchoNoiseFinding(one.delay.Microseconds, Fit(one.Noise.Enf), new(0.0093, 2e-4),
                new(one.Noise.M, 1e-3), 0.0093, one.Noise.M))]);

    public static JobResults EchoPair(double first, double second, double endDb)
    {
        var (alone1, alone2) = (Costing(first, endDb).Power, Costing(second, endDb).Power);
        List<PowerPair> pairs =
            [.. Enumerable.Range(0, 9).Select(i => new PowerPair(new(alone1 * i / 8, 0), new(alone2 * (8 - i) / 8, alone2 / 25)))];
        return Job(
            "echo-pair",
            [Point("echo-pair", EchoProfile.Of(Costing(second, endDb)), Knob.EchoLevel)],
            new EchoPairFinding(first, second, endDb, pairs, Fit(-alone2 / alone1), new(alone1, 0.01), alone1, alone2));
    }

    public static JobResults Tolerance() => Job(
        "tolerance",
        [.. new[] { 2.0, 5, 9, 12, 20, 40, 70, 80 }.Select(delay => new Echo(new(delay), Model.LargestEcho(new(delay))))
            .Select(echo => Point("tolerance", EchoProfile.Of(echo), Knob.EchoLevel))
            .Select(point => (point, Status: point.Row.EchoLevelDb < 0 ? PointStatus.Ok : PointStatus.Tolerates0Db))
            .Select(found => found.point with { Row = found.point.Row with { Status = found.Status } })],
        new ToleranceFinding(5, new(75, 5)));

    public static JobResults MultiEcho() => Job(
        "multi-echo",
        [.. BuiltInEchoes.Table2.Echoes.Select(echo => EchoProfile.Of(echo)).Append(BuiltInEchoes.Table2)
            .Select(echoes => Point("multi-echo", echoes, Knob.Attenuation))],
        new MultiEchoFinding(new(0.0049, 3e-4), new(0.00488, 1e-4), new(2e-5, 3e-4), true, 0.0049));

    /// <summary>The job at another frequency.</summary>
    public static JobResults At(double frequencyMHz, JobResults job) => job with
    {
        Job = job.Job with { Signal = job.Job.Signal with { FrequencyMHz = frequencyMHz } },
        Points = [.. job.Points.Select(point => point with { Row = point.Row with { FrequencyMhz = frequencyMHz } })],
    };

    /// <summary>A row with no figure at all.</summary>
    public static ResultRow Bare(ResultRow row, PointStatus status) => new()
    {
        Point = row.Point,
        Procedure = row.Procedure,
        Status = status,
        Echoes = row.Echoes,
        Simulated = true,
        Job = 1,
        Mode = row.Mode,
        FrequencyMhz = row.FrequencyMhz,
        LevelDbm = row.LevelDbm,
    };

    public static BerCurve Curve(double threshold, int readings = 21) => new(
        [.. Enumerable.Range(0, readings).Select(i => Math.Round(threshold, 1) - 1 + (2.0 * i / (readings - 1)))
            .Select(at => new Reading(0, at, 1, DvbtMode.ReferenceBer * Math.Pow(10, threshold - at)))],
        threshold);

    static JobResults Job(string procedure, IReadOnlyList<PointResult> points, params IReadOnlyList<Finding> findings) =>
        new(new(procedure, Signal.Default), Model, points, findings);

    static LineFit Fit(double slope) => new(new(slope, Math.Abs(slope) / 50), new(0, 1e-4), true);

    static Echo Costing(double delayUs, double endDb) => new(
        new(delayUs), Db.FromRatio(Model.A0 * (1 - new Db(-endDb).ToRatio()) / Model.NoiseOf(new Echo(new(delayUs), default)).Enf));

    static PointResult Point(string procedure, EchoProfile echoes, Knob knob)
    {
        var (enf, end) = (Model.NoiseOf(echoes).Enf, Model.EndDirect(echoes)?.Value);
        var only = echoes.Echoes is [var echo] ? echo : (Echo?)null;
        var row = new ResultRow
        {
            Point = 1,
            Procedure = procedure,
            Status = end is null ? PointStatus.NoReception : PointStatus.Ok,
            Echoes = echoes.Name,
            Simulated = true,
            Job = 1,
            Mode = DvbtMode.Uk.ToString(),
            FrequencyMhz = 666,
            LevelDbm = -40,
            DelayUs = only?.Delay.Microseconds,
            EchoLevelDb = only?.Level.Value,
            EchoLevelU95Db = knob == Knob.EchoLevel ? 0.1 : null,
            Holds = HeldLevel.Direct,
            CnRefDb = 19,
            CnRefSource = CnRefSource.Meter,
            A0 = Model.A0,
            A1 = Model.A0 - enf,
            Enf = enf,
            EnfU95 = 1e-4,
            PredictedEnf = enf,
            EndDirectDb = end,
            EndTotalDb = Model.EndTotal(echoes)?.Value,
            PredictedEndTotalDb = Model.EndTotal(echoes)?.Value,
            EndU95Db = 0.057,
            EndU95CountingDb = 0.057,
        };
        return new(row, knob, echoes, Curve(31.04 + (end ?? 0)), Curve(31.04));
    }
}
