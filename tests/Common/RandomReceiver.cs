using Bench.Simulation;

namespace Bench.Testing;

/// <summary>A prediction of a fitted model beside the simulator's truth.</summary>
/// <param name="ErrorDb">The predicted END less the true one.</param>
/// <param name="U95Db">The stated uncertainty; null where the interval reaches to no reception.</param>
/// <param name="Held">Whether the true END lies between the two ends of the interval.</param>
internal sealed record PredictionError(double ErrorDb, double? U95Db, bool Held);

/// <summary>A simulated receiver with random parameters, and what <c>characterise</c> made of it.</summary>
internal sealed record RandomReceiver(EchoModel Truth, ModelFit Fit, double RackTimeS)
{
    public static SimulatorSettings Draw(int seed)
    {
        var random = new Random(seed);
        double Between(double least, double most) => least + ((most - least) * random.NextDouble());
        return new()
        {
            Seed = seed,
            CnRefDb = Between(17, 23),
            RPerP = Between(0.002, 0.02),
            SyncOffsetUs = Between(0, 2),
            EqualiserLimitUs = Between(35, 100),
            Isi = random.Next(2) == 0 ? IsiRule.Exact : IsiRule.Linear,
            Holds = random.Next(2) == 0 ? HeldLevel.Direct : HeldLevel.Total,
            Burstiness = Between(5, 20),
            BerSlope = Between(0.8, 1.5),
        };
    }

    public static async Task<RandomReceiver> CharacteriseAsync(SimulatedRun run, DvbtMode? mode = null)
    {
        var signal = Signal.Default with { Mode = mode ?? DvbtMode.Uk };
        var results = await run.RunAsync(new Job("characterise", signal));
        return new(run.Truth(signal.Mode), results.Jobs[0].Findings.OfType<ModelFit>().Single(), results.RackTimeS);
    }

    /// <summary>Predictions for random profiles of one to five echoes, whose true END_direct is from 0.1 to 3 dB.</summary>
    public List<PredictionError> Predict(int seed, int profiles)
    {
        var random = new Random(~seed);
        return [.. Enumerable.Range(0, profiles).Select(_ => ErrorOf(DrawProfile(random)))];
    }

    public PredictionError ErrorOf(EchoProfile echoes)
    {
        var prediction = Fit.Receiver.Predict(echoes);
        var truth = Truth.EndTotal(echoes)?.Value ?? double.NaN;
        var held = prediction.LeastEndTotal?.Value <= truth && !(prediction.MostEndTotal?.Value < truth);
        return new(prediction.EndTotal?.Value - truth ?? double.PositiveInfinity, prediction.U95Db, held);
    }

    EchoProfile DrawProfile(Random random)
    {
        var (guard, useful) = (Truth.Mode.GuardTime.Microseconds, Truth.Mode.UsefulTime.Microseconds);
        while (true)
        {
            // Half of the echoes are near the guard interval, where R/P and the sync offset decide.
            var echoes = Enumerable.Range(0, random.Next(1, 6))
                .Select(_ => new Echo(new(random.NextDouble() * (random.Next(2) == 0 ? 2 * guard : guard + (useful / 2))), default))
                .Select(echo => echo with { Level = Db.FromRatio(random.NextDouble() / Truth.NoiseOf(echo).Enf) }).ToList();
            var share = 1 - new Db(-0.1 - (2.9 * random.NextDouble())).ToRatio();
            var scale = Db.FromRatio(share / Truth.ShareOf(EchoProfile.Of(echoes)));
            echoes = echoes.ConvertAll(echo => echo with { Level = echo.Level + scale });
            if (echoes.Sum(echo => Math.Sqrt(echo.Power)) <= 1)
            {
                return EchoProfile.Of(echoes);
            }
        }
    }
}
