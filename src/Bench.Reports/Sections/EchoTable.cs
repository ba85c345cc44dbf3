namespace Bench.Reports;

/// <summary>A profile's echoes, with the noise that the model gives each, as in the article's Table 2.</summary>
internal static class EchoTable
{
    public static Html Of(EchoModel model, EchoProfile echoes)
    {
        const string Format = "0.000000";
        var phased = echoes.Echoes.Any(echo => echo.PhaseDegrees != 0);
        var rows = echoes.Echoes.Select(echo => ((Echo?)echo, model.NoiseOf(echo))).Append((null, model.NoiseOf(echoes)));
        return echoes.Echoes.Count == 0 ? Html.Empty : new Table<(Echo? Echo, EchoNoise Noise)>([.. rows])
            .Column("Delay", "µs", row => Show.Number(row.Echo?.Delay.Microseconds, "0.###") ?? Html.Of($"<b>Total</b>"))
            .Column("Level", "dB", row => Show.Decibels(row.Echo?.Level.Value))
            .Column("Phase", "degrees", row => Show.Number(phased ? row.Echo?.PhaseDegrees : null, "0.#"))
            .Column("M", null, row => Show.Number(row.Noise.M, Format))
            .Column("R", null, row => Show.Number(row.Noise.R, Format))
            .Column("ENF", null, row => Show.Number(row.Noise.Enf, Format), phased ? Layout.Extra : Layout.Number)
            .ToHtml();
    }
}
