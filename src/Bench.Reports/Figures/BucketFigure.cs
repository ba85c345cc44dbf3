using OxyPlot;

namespace Bench.Reports;

/// <summary>The article's Fig. 2: the noise that a receiver can take, and what fills it.</summary>
internal static class BucketFigure
{
    const string Title = "The noise bucket (Poole's Fig. 2)";

    static readonly (string Name, string Legend, OxyColor Fill)[] Parts =
    [
        ("S", "S: system", OxyColor.FromUInt32(0xFFC4CBD3)),
        ("R", "R: channel difficulty", OxyColor.FromUInt32(0xFF7FD1B9)),
        ("M", "M: intersymbol", OxyColor.FromUInt32(0xFFE69F00)),
        ("R + M", "R + M: echoes", OxyColor.FromUInt32(0xFFE69F00)),
        ("A", "A0, A1: added noise", OxyColor.FromUInt32(0xFFA9D6F2)),
    ];

    public static Figure? Of(IReadOnlyList<SourcePoint> points)
    {
        List<Bucket> buckets = [];
        var apportioned = false;
        foreach (var point in points)
        {
            var (row, source) = (point.Row, point.Source);
            if (row is not { A0: { } a0, A1: { } a1, Enf: { } enf })
            {
                continue;
            }

            var model = point.Model.NoiseOf(point.Echoes);
            var split = row is { M: { } m, R: { } r } ? new EchoNoise(m, r)
                : model.Enf > 0 ? new EchoNoise(enf * model.M / model.Enf, enf * model.R / model.Enf)
                : (EchoNoise?)null;
            apportioned |= split is not null && row is not { M: not null, R: not null };
            buckets.Add(new(source.Legend("No echo"), A: a0) { Added = "A0" });
            buckets.Add(new(source.Legend("With echoes"), R: split?.R ?? 0, M: split?.M ?? 0, Echoes: split is null ? enf : 0, A: a1));
        }

        if (buckets.Count == 0)
        {
            return null;
        }

        if (points is [{ HasEchoes: true } only])
        {
            buckets.Add(Predicted("Model", only.Model, only.Echoes));
        }

        return Figure.Of(
            Title,
            Draw(buckets, Source.Stamp(points.Select(point => point.Source)), null, points[0].Criterion),
            "The receiver fails when the bucket is full. The echoes take up part of it, so less noise can be added: R + M = A0 − A1.",
            apportioned ? "Only that sum was measured; it is split here in the model's proportion." : null,
            "The system's own noise, S, is not drawn: C/N_REF already includes it.");
    }

    public static Figure? Of(EchoModel model, EchoProfile echoes, string stamp) => Figure.Of(
        Title,
        Draw([Predicted("No echo", model, EchoProfile.None), Predicted("With echoes", model, echoes)], stamp, (-model.CnRef).ToRatio()),
        "The receiver fails when the bucket is full, at the dashed line. The echoes take up part of it, so less noise can be added.",
        model.SystemNoise > 0 ? null : "The system's own noise, S, is assumed to be included in C/N_REF.");

    static Bucket Predicted(string name, EchoModel model, EchoProfile echoes)
    {
        var noise = model.NoiseOf(echoes);
        return new(name, model.SystemNoise, noise.R, noise.M, 0, model.A0 - noise.Enf) { Added = echoes.Echoes.Count == 0 ? "A0" : "A1" };
    }

    static Chart Draw(List<Bucket> buckets, string? stamp, double? brim, Criterion? criterion = null)
    {
        var names = buckets.ConvertAll(bucket => bucket.Name);
        var chart = new Chart(new("Noise power (direct path = 1)") { From = 0 }, new("") { Rows = names })
        {
            Stamp = stamp,
            Criterion = criterion,
            Height = Math.Max(250, 70 + (30 * buckets.Count)),
        };
        var widest = buckets.Max(bucket => bucket.Powers.Sum());
        for (var part = 0; part < Parts.Length; part++)
        {
            foreach (var (row, bucket) in buckets.Index())
            {
                var (name, legend, fill) = Parts[part];
                var (from, power) = (bucket.Powers[..part].Sum(), bucket.Powers[part]);
                name = name == "A" ? bucket.Added : name;
                chart.Bar(legend, fill, row, from, from + power, power > widest * 0.045 * name.Length ? name : null);
            }
        }

        chart.RuleAtX(brim ?? double.NaN, null);
        return chart;
    }

    sealed record Bucket(string Name, double S = 0, double R = 0, double M = 0, double Echoes = 0, double A = 0)
    {
        /// <summary>The name of its added noise.</summary>
        public string Added { get; init; } = "A1";

        /// <summary>In the order of the parts. A measured ENF can be a little below zero, which no bar can show.</summary>
        public double[] Powers { get; } = Array.ConvertAll([S, R, M, Echoes, A], power => Math.Max(0, power));
    }
}
