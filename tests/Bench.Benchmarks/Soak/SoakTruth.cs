using static System.FormattableString;

namespace Bench.Benchmarks;

/// <summary>One figure of a result beside the simulator's own.</summary>
internal sealed record Comparison(int Point, string Column, double Measured, double U95, double Truth)
{
    const double MostUncertainties = 3;

    public bool IsHeld => Math.Abs(Measured - Truth) <= U95;

    public bool IsWrong => !(Math.Abs(Measured - Truth) <= MostUncertainties * U95);

    public override string ToString() => Invariant($"point {Point}: {Column} is {Measured:0.000} ± {U95:0.000}, and truly {Truth:0.000}");
}

/// <summary>Holds a run's rows against what the simulated receiver really does.</summary>
internal sealed class SoakTruth(SoakCase soak)
{
    // "No reception" and "tolerates 0 dB" have no uncertainty of their own, so this close to the edge either answer will do.
    const double EdgeDb = 0.1;

    readonly EchoModel model = soak.Run.Truth(soak.Job.Signal.Mode);

    public IEnumerable<Comparison> Compare(PointResult point)
    {
        var row = point.Row;
        if (row.CnRefDb is { } cnRef)
        {
            yield return new(row.Point, "cn_ref_db", cnRef, row.CnRefU95Db ?? 0, model.CnRef.Value);
        }

        if (row.EndTotalDb is { } end)
        {
            // Echoes that were meant to stay as they are count as they were asked for, whatever the run believes it set.
            var echoes = soak.Job.Procedure == "end" ? soak.Job.Echoes! : point.Echoes;
            yield return new(row.Point, "end_total_db", end, row.EndU95Db ?? 0, model.EndTotal(echoes)?.Value ?? double.PositiveInfinity);
        }
        else if (row is { Status: PointStatus.Ok, EchoLevelDb: { } level, DelayUs: { } delay })
        {
            yield return new(row.Point, "echo_level_db", level, row.EchoLevelU95Db ?? 0, model.LargestEcho(new(delay)).Value);
        }
    }

    /// <summary>What is untrue in a row, apart from its figures.</summary>
    public string? Untruth(PointResult point)
    {
        var row = point.Row;
        var noise = model.NoiseOf(point.Echoes).Enf + (point.Knob == Knob.EchoLevel ? AddedNoise(point) : 0);
        var marginDb = Db.FromRatio(model.A0 / noise).Value;
        return row.Holds is { } holds && holds != soak.Run.Simulator.Holds ? $"the fader is said to hold {holds.Keyword()}"
            : (row.Status == PointStatus.NoReception && marginDb > EdgeDb) || (row.Status == PointStatus.Tolerates0Db && marginDb < -EdgeDb)
                ? Invariant($"point {row.Point}: {row.Status.Keyword()}, but the true margin is {marginDb:0.00} dB")
                : null;
    }

    double AddedNoise(PointResult point)
    {
        var backOff = new Db(point.Curve.Readings[^1].AttenuationDb - point.Row.A0AttenuationDb ?? double.PositiveInfinity);
        return model.A0 / backOff.ToRatio() * (soak.Run.Simulator.Holds == HeldLevel.Total ? 1 + point.Echoes.TotalPower : 1);
    }
}
