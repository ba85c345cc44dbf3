using System.Collections.Concurrent;

namespace Bench.Procedures;

/// <summary>What the bucket assumes, and the rack can check. Their keywords are the words of <c>checks_skipped</c>.</summary>
[Flags]
internal enum MethodCheck
{
    None = 0,
    FaderGain = 1,
    AttenuatorStep = 2,
    ClosingReference = 4,
    Relock = 8,
    Settling = 16,
    SystemNoise = 32,
    ErrorResponse = 64,
}

internal static class MethodChecks
{
    public const MethodCheck ByMeter = MethodCheck.FaderGain | MethodCheck.AttenuatorStep;

    static readonly ConcurrentDictionary<string, MethodCheck> Parsed = new();

    public static IReadOnlyList<MethodCheck> Each { get; } = Enum.GetValues<MethodCheck>()[1..];

    public static MethodCheck All { get; } = Each.Aggregate((a, b) => a | b);

    /// <summary>The checks that the settings ask for and the rack allows.</summary>
    public static MethodCheck PossibleOn(IRack rack, MethodSettings settings, Criterion criterion)
    {
        var checks = settings.Search.Checks switch
        {
            CheckLevel.None => MethodCheck.None,
            CheckLevel.Auto when rack.Receiver.Info.IsManual || criterion.CountsFailures => ByMeter | MethodCheck.ClosingReference,
            _ => All,
        };
        if (settings.Budget.NoiseStepChoice is { } measuresStep)
        {
            checks = measuresStep ? checks | MethodCheck.AttenuatorStep : checks & ~MethodCheck.AttenuatorStep;
        }

        var impossible = rack.PowerMeter is null ? ByMeter : MethodCheck.None;
        impossible |= rack.NoiseAttenuator is INoiseGenerator ? MethodCheck.AttenuatorStep : MethodCheck.None;
        impossible |= rack.Modulator.CanChangeLevel ? MethodCheck.None : MethodCheck.SystemNoise;
        impossible |= criterion.CountsFailures ? MethodCheck.Settling | MethodCheck.ErrorResponse : MethodCheck.None;
        return checks & ~impossible;
    }

    public static string Words(this MethodCheck checks) =>
        string.Join(' ', Each.Where(one => checks.HasFlag(one)).Select(one => one.Keyword()));

    /// <summary>The checks that a set-up's run was to make. Hand readings and journals of format 1 name none.</summary>
    public static MethodCheck ChecksMade(this SetUp setUp) => Parsed.GetOrAdd(setUp.Checks ?? "", words =>
        Each.Where(one => words.Split(' ').Contains(one.Keyword())).Aggregate(MethodCheck.None, (a, b) => a | b));
}
