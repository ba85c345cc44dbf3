namespace Bench.Procedures;

/// <summary>A point's END, from the attenuator's move and the corrections that the rack's checks call for.</summary>
/// <param name="Search">The point's first search.</param>
/// <param name="Shift">The attenuator's move.</param>
/// <param name="Gain">The direct path's change of level. Null where hand readings leave it unknown.</param>
/// <param name="SystemNoise">S, where it is significant.</param>
internal sealed record BucketFigures(SearchRecord Search, ThresholdShift Shift, DirectGain? Gain, SystemNoise? SystemNoise)
{
    // No receiver gains more from echoes than the power that they add. This much is left for a rack's small errors.
    const double MostGainDb = 0.3;
    const double UnknownEchoesDb = 3;

    /// <summary>A1/A0 as the attenuator shows it, referred to the direct path.</summary>
    public double AddedShare => new Db(-Shift.Db - (Gain?.Db ?? 0)).ToRatio();

    /// <summary>How much more of the bucket fixed noise fills, for each unit of S, when the direct path falls.</summary>
    public double SystemNoiseGrowth => new Db(-(Gain?.Db ?? 0)).ToRatio() - 1;

    /// <summary>1 − ENF/A0: the part of the bucket that the echoes leave.</summary>
    public double Left => Math.Max(AddedShare / 2, AddedShare + (SystemNoiseGrowth * SystemNoise?.Share ?? 0));

    public double? EndDirectDb => Gain is null ? null : -Db.FromRatio(Left).Value;

    public double? EndTotalDb => Search.Echoes.ArePathsKnown() ? EndDirectDb + Db.FromRatio(1 + Search.Echoes.TotalPower).Value
        : Gain is null ? Shift.Db
        : null;

    /// <summary>With the noise off, a level has an ENF but no END.</summary>
    public bool HasEnd => Search.Started.Knob == Knob.Attenuation || Shift.Db < PointStatuses.NoiseOffDb;

    public static BucketFigures? Of(SearchRecord search, Scatter scatter, double lockVariance = 0)
    {
        var measured = SystemNoise.Of(search.SetUp, scatter);
        var systemNoise = search.Started.Corrections?.SystemNoiseShare switch
        {
            null => measured,
            > 0 and { } share => new(share, measured?.U95 ?? 0),
            _ => null,
        };
        return ThresholdShift.Of(search, lockVariance) is { } shift ? new(search, shift, search.DirectGain(), systemNoise) : null;
    }

    /// <summary>Whether the receiver seems to do better with the echoes than any can.</summary>
    public bool IsImpossible(Scatter scatter)
    {
        var endDb = EndTotalDb ?? EndDirectDb + UnknownEchoesDb;
        var marginDb = MostGainDb + scatter.U95(Shift.OwnVariance + Shift.ReferenceVariance);
        if (Search.Started.Knob == Knob.EchoLevel || !(endDb < -marginDb))
        {
            return false;
        }

        // A short echo in phase with the direct path adds more than its own power.
        var meanGain = ChannelResponse.CarrierGains(Search.Echoes, Search.SetUp.Signal.Mode).Average();
        return endDb + Math.Max(0, Db.FromRatio(meanGain / (1 + Search.Echoes.TotalPower)).Value) < -marginDb;
    }
}

internal static class PointCorrections
{
    /// <summary>Hand readings can name a profile without giving its echoes.</summary>
    public static bool ArePathsKnown(this EchoProfile echoes) => echoes.Echoes.Count > 0 || echoes == EchoProfile.None;

    /// <summary>A table of readings carries the figure itself, in place of the meter's readings.</summary>
    public static DirectGain? DirectGain(this SearchRecord search) => search.Started.Corrections?.DirectGainDb is { } givenDb
        ? new(givenDb, IsCorrected: true, givenDb)
        : search.SetUp.FaderGain.For(search.Echoes);
}
