using Bench.Core;
using static System.FormattableString;

namespace Bench.Drivers;

/// <summary>One path of a fader, as it is to be set.</summary>
readonly record struct FaderPath(int Group, int Path, double GroupDelayUs, double DelayUs, double LossDb, double PhaseDegrees);

/// <summary>Fits echoes to the steps of an echo simulator and to its groups of paths.</summary>
sealed class Fader(InstrumentId who, FaderSettings settings, bool isDoubled = false)
{
    const double Tolerance = 1e-9;

    readonly double maxGroupDelay = settings.MaxGroupDelayUs ?? 0;
    readonly double maxPathDelay = settings.MaxPathDelayUs ?? 1000;
    readonly double maxLoss = settings.MaxLossDb ?? 50;
    readonly double lossStep = settings.LossStepDb ?? 0.1;

    public int Groups { get; } = (settings.Groups ?? 1) * (isDoubled ? 2 : 1);

    public int PathsPerGroup { get; } = settings.PathsPerGroup ?? 6;

    public EchoRange Range => new((Groups * PathsPerGroup) - 1, new(-maxLoss), new(lossStep));

    public bool IsFixed(int group) => maxGroupDelay == 0 || (settings.FixedGroups ?? [1]).Contains(group);

    /// <summary>The nearest echoes that the instrument's steps allow.</summary>
    public EchoProfile Round(EchoProfile echoes) => echoes with { Echoes = [.. echoes.Echoes.Select(Round)] };

    /// <summary>The paths for rounded echoes, the direct one among them. A pre-echo is made by delaying all the others.</summary>
    /// <exception cref="InstrumentException">The instrument cannot make them.</exception>
    public List<FaderPath> AssignPaths(EchoProfile echoes)
    {
        CheckLevelsAndCount(echoes);
        List<Echo> waiting = [.. echoes.Echoes.Prepend(default).OrderBy(echo => echo.Delay.Microseconds)];
        var origin = waiting[0].Delay.Microseconds;
        List<FaderPath> paths = [];

        // Each group takes the earliest paths that it can reach. The groups that cannot move go first, as they can take no others.
        foreach (var group in Enumerable.Range(1, Groups).OrderBy(group => !IsFixed(group)).TakeWhile(_ => paths.Count < waiting.Count))
        {
            var start = IsFixed(group) ? 0 : Math.Min(maxGroupDelay, RoundOff(waiting[paths.Count].Delay.Microseconds - origin));
            for (var path = 1; path <= PathsPerGroup && paths.Count < waiting.Count; path++)
            {
                var echo = waiting[paths.Count];
                var delay = RoundOff(echo.Delay.Microseconds - origin - start);
                if (delay > maxPathDelay + Tolerance)
                {
                    break;
                }

                paths.Add(new(group, path, start, delay, 0 - echo.Level.Value, echo.PhaseDegrees));
            }
        }

        if (paths.Count < waiting.Count)
        {
            var limits = maxGroupDelay == 0
                ? Invariant($"the longest delay is {maxPathDelay} µs")
                : Invariant($"the instrument has {Groups} groups, each {maxPathDelay} µs wide and starting at up to {maxGroupDelay} µs");
            throw Fault(
                $"no path is left that reaches the echo at {waiting[paths.Count].Delay}: {limits}",
                "Use shorter delays, or fewer echoes that lie far apart.");
        }

        return paths;
    }

    void CheckLevelsAndCount(EchoProfile echoes)
    {
        if (echoes.Echoes.Count > Range.MostEchoes)
        {
            throw Fault(
                Invariant($"{PlainText.Quote(echoes.Name)} has {echoes.Echoes.Count} echoes, but the limit is {Range.MostEchoes}"),
                "Use fewer echoes.");
        }

        foreach (var echo in echoes.Echoes.Where(echo => !(echo.Level.Value <= 0 && echo.Level.Value >= -maxLoss - Tolerance)))
        {
            throw Fault(
                Invariant($"the echo simulator cannot make the echo {echo}: its levels range from 0 to -{maxLoss} dB"),
                "Change that echo's level.");
        }
    }

    Echo Round(Echo echo) => new(
        new(Nearest(echo.Delay.Microseconds, settings.DelayStepUs ?? 0.01)),
        new(Nearest(echo.Level.Value, lossStep)),
        RoundOff(((Nearest(echo.PhaseDegrees, settings.PhaseStepDeg ?? 0.1) % 360) + 360) % 360));

    static double Nearest(double value, double step) => RoundOff(Math.Round(value / step) * step);

    // Adding zero turns a negative zero into a plain one.
    static double RoundOff(double value) => Math.Round(value, 7) + 0.0;

    InstrumentException Fault(string cause, string remedy) => new(who, null, cause, remedy);
}
