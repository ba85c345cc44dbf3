using Bench.Dvbt;

namespace Bench.Benchmarks;

/// <summary>The article's model against both bit-true receivers, in the UK mode.</summary>
internal static class ModelBenchmark
{
    const long Bits = 400_000_000;

    public static Task RunAsync(string[] args)
    {
        var profiles = BuiltInEchoes.All.Select(entry => entry.Profile).Where(it => it.Name.StartsWith("table1", StringComparison.Ordinal));
        var receivers = Enum.GetValues<ReceiverKind>().Select(kind => (Kind: kind, CnRefDb: Find(EchoProfile.None, kind))).ToList();
        var model = new EchoModel(DvbtMode.Uk);
        var references = receivers.Select(it => $"{it.Kind.Keyword()} {new Db(it.CnRefDb)}");
        Console.WriteLine($"C/N_REF: model {model.CnRef}, {string.Join(", ", references)}\n");
        Console.WriteLine(
            "| Echoes | END_total, dB: model | `pilots` | `ideal` | ENF/ΣP: model | `pilots` | `ideal` |\n|---|---|---|---|---|---|---|");
        foreach (var profile in profiles.Append(BuiltInEchoes.Table2))
        {
            var found = receivers.Select(it => (it.CnRefDb, CnDb: Find(profile, it.Kind))).ToList();
            var gainDb = Db.FromRatio(1 + profile.TotalPower).Value;
            var ends = found.Select(it => it.CnDb - it.CnRefDb + gainDb).Prepend(model.EndTotal(profile)?.Value ?? double.NaN);
            var floors = found.Select(it => new Db(-it.CnRefDb).ToRatio() - new Db(-it.CnDb).ToRatio()).Prepend(model.NoiseOf(profile).Enf);
            var cells = ends.Select(end => $"{end:0.00}").Concat(floors.Select(enf => $"{enf / profile.TotalPower:0.0000}"));
            Console.WriteLine($"| {(profile.Echoes is [var echo] ? echo : profile)} | {string.Join(" | ", cells)} |");
        }

        return Task.CompletedTask;
    }

    static double Find(EchoProfile echoes, ReceiverKind kind) => Threshold.Find(new(DvbtMode.Uk, echoes, kind), Bits);
}
