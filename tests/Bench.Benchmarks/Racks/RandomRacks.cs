using MathNet.Numerics.Random;
using static System.FormattableString;

namespace Bench.Benchmarks;

/// <summary>Draws a receiver, a rack and an echo profile. The seed decides everything.</summary>
internal static class RandomRacks
{
    const int MostTraits = 4;
    const double LeastEndDb = 0.1, MostEndDb = 5.5;

    /// <summary>A rack with one to four traits.</summary>
    public static RackCase Mixed(int seed)
    {
        var random = new Xoshiro256StarStar(~seed, threadSafe: false);
        var traits = Traits.All.ToArray();
        random.Shuffle(traits);
        return With(seed, traits[..random.Next(1, MostTraits + 1)]);
    }

    /// <summary>A rack with just these traits. With none it is sound.</summary>
    public static RackCase With(int seed, params IReadOnlyList<Trait> traits)
    {
        var random = new Xoshiro256StarStar(seed, threadSafe: false);
        var run = SoundRack(seed, random);
        var job = DrawJob(run, random);
        return new(Invariant($"seed {seed}"), traits.Aggregate(run, (rack, trait) => trait.Add(rack, random)), job, traits);
    }

    public static SearchMethod SearchOf(int seed) => seed % 2 == 0 ? SearchMethod.Step : SearchMethod.Adaptive;

    public static double Between(this Random random, double least, double most) =>
        Math.Round(least + ((most - least) * random.NextDouble()), 2);

    public static double LogBetween(this Random random, double least, double most) =>
        Math.Round(least * Math.Pow(most / least, random.NextDouble()), 2);

    public static double Signed(this Random random, double least, double most) => random.Between(least, most) * ((2 * random.Next(2)) - 1);

    public static TimeSpan Seconds(this Random random, double least, double most) => TimeSpan.FromSeconds(random.Between(least, most));

    static SimulatedRun SoundRack(int seed, Random random)
    {
        var run = new SimulatedRun().Seeded(seed).Searching(SearchOf(seed)).With(rack => rack with
        {
            CnRefDb = random.Between(17, 21),
            RPerP = random.Between(4, 15) / 1000,
            Isi = random.Next(2) == 0 ? IsiRule.Exact : IsiRule.Linear,
            SyncOffsetUs = random.Between(0, 1),
            BerSlope = random.Between(0.7, 1.6),
            Burstiness = random.Between(4, 20),
            Holds = random.Next(2) == 0 ? HeldLevel.Direct : HeldLevel.Total,
            MeterSeesRipple = true,
        });
        run = random.Next(6) == 0 ? run.WithRatioOnlyReceiver() : run;
        return random.Next(6) == 0 ? run with { Rack = run.Rack with { NoiseAttenuator = run.Rack.Modulator } } : run;
    }

    // One profile in five is the long-echo test. The others have up to four echoes, and lie within what the article tested.
    static Job DrawJob(SimulatedRun run, Random random)
    {
        var echoCount = random.Next(5);
        while (true)
        {
            var echoes = Enumerable.Range(0, echoCount)
                .Select(_ => new Echo(new(random.LogBetween(0.4, 70)), new(Math.Round(-random.Between(3, 28), 1))))
                .DistinctBy(echo => echo.Delay).OrderBy(echo => echo.Delay.Microseconds).ToList();
            var job = new Job("end", Signal.Default) { Echoes = echoCount == 0 ? BuiltInEchoes.Table2 : EchoProfile.Of(echoes) };
            var isFair = echoes.Sum(echo => Math.Sqrt(echo.Power)) <= 1
                && new RackTruth(run.Simulator, job).EndTotalDb is > LeastEndDb and < MostEndDb;
            if (echoCount == 0 || isFair)
            {
                return job;
            }
        }
    }
}
