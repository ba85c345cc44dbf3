namespace Bench.Procedures;

/// <summary>Finds which checks a row lacks: the settings turned them off, the rack cannot make them, or the run ended first.</summary>
internal static class SkippedChecks
{
    const MethodCheck OfReference = MethodCheck.AttenuatorStep | MethodCheck.SystemNoise | MethodCheck.ErrorResponse;

    // A signal that is made in software has its levels by construction.
    const MethodCheck NeedlessInSoftware = MethodChecks.ByMeter | MethodCheck.SystemNoise;

    public static MethodCheck Of(SearchRecord search, BucketFigures? figures, LockSpread lockSpread)
    {
        var setUp = search.SetUp;
        var wanted = search.Started.IsReference ? OfReference : MethodChecks.All;
        wanted &= setUp.SetUp.ConverterFloorDb is null ? MethodChecks.All : ~NeedlessInSoftware;
        var made = setUp.SetUp.ChecksMade();
        if (search.Fit is null)
        {
            return wanted & ~made;
        }

        var errors = setUp.AttenuatorErrors;
        var readOwnStep = figures?.HasEnd == false || errors.Near(search.AttenuationDb) is not null;
        var readReferenceStep = figures?.Shift.References.Exists(source => errors.Near(source.Search.AttenuationDb) is not null) ?? true;
        var gainIsKnown = figures?.Gain?.MeasuredDb is not null || search.Echoes == EchoProfile.None
            || (made.HasFlag(MethodCheck.FaderGain) && setUp.FaderGain.Rule is { IsStandard: true });
        made &= MethodCheck.Settling | MethodCheck.ErrorResponse;
        made |= If(gainIsKnown, MethodCheck.FaderGain);
        made |= If(readOwnStep && readReferenceStep, MethodCheck.AttenuatorStep);
        made |= If(figures?.Shift.Locks.Last().Reference.After is not null, MethodCheck.ClosingReference);
        made |= If(lockSpread.Freedom >= 1, MethodCheck.Relock);
        made |= If(setUp.LowLevelSearches.Count > 0, MethodCheck.SystemNoise);
        return wanted & ~made;
    }

    static MethodCheck If(bool wasMade, MethodCheck check) => wasMade ? check : MethodCheck.None;
}
