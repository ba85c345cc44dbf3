namespace Bench.Lab;

/// <summary>One echo profile in several modes, so that a planner sees which guard interval it needs.</summary>
internal sealed class ModeComparison(ModelledReceiver receiver, EchoProfile echoes, IReadOnlyList<DvbtMode> modes)
{
    // Reed-Solomon's 16 bytes in every 204 carry no data.
    const double OuterCodeRate = 188.0 / 204;

    public IReadOnlyList<EchoModel> Models { get; } = [.. modes.Select(receiver.In)];

    /// <summary>They depend on the span of the carriers, which only the channel's width changes.</summary>
    public IEnumerable<string> Warnings =>
        modes.DistinctBy(mode => mode.Width).SelectMany(mode => ModelWarnings.For(echoes, mode)).Distinct();

    public static double MegabitsPerSecond(DvbtMode mode) => mode.ViterbiBitRate * OuterCodeRate / 1e6;

    /// <summary>The fastest mode that is received with no ISI. No guard interval helps a pre-echo, so only later echoes count.</summary>
    public DvbtMode? FastestWithoutIsi()
    {
        var later = echoes.Echoes.Where(echo => echo.Delay.Microseconds >= 0).ToList();
        return Models.Where(model => model.EndDirect(echoes) is not null && later.TrueForAll(echo => model.NoiseOf(echo).M == 0))
            .MaxBy(model => Math.Round(MegabitsPerSecond(model.Mode), 6))?.Mode;
    }
}
