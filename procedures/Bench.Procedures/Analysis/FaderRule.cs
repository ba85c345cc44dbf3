namespace Bench.Procedures;

/// <summary>What the meter saw when echoes were added.</summary>
/// <param name="Echoes">The echoes, at long delays.</param>
/// <param name="RiseDb">The change of the whole signal over the noise.</param>
/// <param name="SigmaDb">Its standard error.</param>
internal sealed record FaderReading(EchoProfile Echoes, double RiseDb, double SigmaDb)
{
    // A meter's linearity over a few dB, and the drift between two readings.
    const double LeastDoubtDb = 0.035;
    const double FilterWidthMHz = 4;

    /// <summary>The most that the echoes' ripples can add to or take from the power in the meter's filter.</summary>
    public double RippleDb
    {
        get
        {
            Echo[] paths = [default, .. Echoes.Echoes];
            var ripple = paths.SelectMany((first, i) => paths.Skip(i + 1).Select(second =>
                2 * Math.Sqrt(first.Power * second.Power)
                / Math.Max(1, Math.PI * FilterWidthMHz * Math.Abs(first.Delay.Microseconds - second.Delay.Microseconds))));
            return Uncertainty.Combine(ripple) / (1 + Echoes.TotalPower) / ThresholdFit.NepersPerDb;
        }
    }

    /// <summary>A departure from a rule that is smaller than this may be the meter's own.</summary>
    public double DoubtDb => Uncertainty.Combine(LeastDoubtDb, RippleDb, 3.5 * SigmaDb);
}

/// <summary>How an echo simulator scales its paths, from the meter's readings with one 0 dB echo and with one very weak echo.</summary>
internal sealed record FaderRule(FaderReading ZeroDb, FaderReading? Weak)
{
    const double NearStandardDb = 0.5;

    // Further than this from every rule, a reading shows an unknown rule and not an error in the echo's level.
    const double MostLevelResidualDb = 0.7;

    static readonly double DoublingDb = Db.FromRatio(2).Value;

    public double RiseDb => ZeroDb.RiseDb;

    /// <summary>The nearer of the two usual rules.</summary>
    public HeldLevel Nearest => RiseDb - LossPerPathDb > DoublingDb / 2 ? HeldLevel.Direct : HeldLevel.Total;

    /// <summary>Whether the fader follows that rule, as far as the meter can tell.</summary>
    public bool IsStandard => Math.Abs(DepartureDb) <= ZeroDb.DoubtDb;

    /// <summary>Whether it is near enough to that rule for a run whose checks are off.</summary>
    public bool IsNearStandard => Math.Abs(DepartureDb) <= NearStandardDb;

    /// <summary>How much stronger the echoes are than they were set, or zero if the meter shows no such error.</summary>
    public double EchoLevelErrorDb
    {
        get
        {
            var residualDb = DepartureDb - LossPerPathDb + (KeepsAmplitudeSum ? DoublingDb : 0);
            var doubtDb = Uncertainty.Combine(ZeroDb.DoubtDb, LossPerPathDb == 0 ? 0 : Weak?.DoubtDb ?? 0);
            var isLevelError = Math.Abs(residualDb) > doubtDb && Math.Abs(residualDb) < MostLevelResidualDb;
            return isLevelError ? Db.FromRatio((2 * new Db(residualDb).ToRatio()) - 1).Value : 0;
        }
    }

    double DepartureDb => RiseDb - (Nearest == HeldLevel.Direct ? DoublingDb : 0);

    bool KeepsAmplitudeSum => RiseDb < -DoublingDb * 3 / 4;

    /// <summary>The change of gain that a path makes just by being switched on.</summary>
    double LossPerPathDb
    {
        get
        {
            var lossDb = Weak is null ? 0 : Weak.RiseDb + (KeepsAmplitudeSum ? AmplitudeSumDb(Weak.Echoes) : 0);
            return Math.Abs(lossDb) > Weak?.DoubtDb / 2 ? lossDb : 0;
        }
    }

    public static double GainDb(HeldLevel? holds, EchoProfile echoes) =>
        holds == HeldLevel.Total ? -Db.FromRatio(1 + echoes.TotalPower).Value : 0;

    /// <summary>The direct path's gain that these two readings lead one to expect with other echoes.</summary>
    public double ExpectedGainDb(EchoProfile echoes) =>
        (KeepsAmplitudeSum ? -AmplitudeSumDb(echoes) : GainDb(Nearest, echoes)) + (LossPerPathDb * echoes.Echoes.Count);

    static double AmplitudeSumDb(EchoProfile echoes) => 2 * Db.FromRatio(1 + echoes.Echoes.Sum(echo => Math.Sqrt(echo.Power))).Value;
}
