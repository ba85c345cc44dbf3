namespace Bench.Core;

/// <summary>How intersymbol interference grows with an echo's delay beyond the guard interval.</summary>
public enum IsiRule
{
    /// <summary>The article's summary rule: 0.009·P for each µs, in 2K at 8 MHz.</summary>
    Linear,

    /// <summary>P·(1 − (1 − x/Tu)²).</summary>
    Exact,
}

/// <summary>The equivalent noise of an echo, as linear powers relative to the direct path.</summary>
/// <param name="M">Real noise: intersymbol interference.</param>
/// <param name="R">Virtual noise: the loss caused by an uneven frequency response.</param>
public readonly record struct EchoNoise(double M, double R)
{
    /// <summary>The equivalent noise floor, M + R.</summary>
    public double Enf => M + R;
}

/// <summary>The echo model of R. Poole, "The echo performance of DVB-T receivers", EBU Technical Review No. 288.</summary>
/// <param name="Mode">The DVB-T mode.</param>
public sealed record EchoModel(DvbtMode Mode)
{
    const double UkIsiPerMicrosecond = 0.009;
    const double UkVirtualNoise = 0.0093;

    /// <summary>What results call it, where its parameters are those of a measured receiver.</summary>
    public string? Name { get; init; }

    /// <summary>C/N_REF. If <see cref="SystemNoise"/> is given, it is that of the noise-free system.</summary>
    public Db CnRef { get; init; } = Mode.DefaultCnRef;

    /// <summary>The rule for intersymbol interference.</summary>
    public IsiRule Isi { get; init; }

    /// <summary>How much of the guard interval the receiver loses by placing its FFT window early.</summary>
    public Delay SyncOffset { get; init; }

    /// <summary>The delay past which an echo is all noise.</summary>
    public Delay EqualiserLimit { get; init; } = new(Mode.UsefulTime.Microseconds / 3);

    /// <summary>The noise of an echo past the equaliser limit, as a part of its power. The article's is 1.</summary>
    public double PastLimitNoise { get; init; } = 1;

    /// <summary>
    /// For an equaliser that fails gradually: n, where the part 1/(1 + (limit/delay)ⁿ) of an echo counts as past the limit.
    /// Null is the article's sharp limit.
    /// </summary>
    public double? EqualiserOrder { get; init; }

    /// <summary>R/P. It scales with the noise that the mode tolerates.</summary>
    public double RPerP { get; init; } = UkVirtualNoise * (DvbtMode.Uk.DefaultCnRef - Mode.DefaultCnRef).ToRatio();

    /// <summary>S, the system's own noise, linear and relative to the direct path. A measured C/N_REF already includes it.</summary>
    public double SystemNoise { get; init; }

    /// <summary>A0, the added noise that brings the receiver to the threshold when there is no echo.</summary>
    public double A0 => (-CnRef).ToRatio() - SystemNoise;

    /// <summary>The noise of one echo.</summary>
    public EchoNoise NoiseOf(Echo echo)
    {
        var delay = echo.Delay.Microseconds;
        var past = PartPastLimit(Math.Abs(delay));

        // The FFT window stays with the direct path, so a pre-echo gets no help from the guard interval.
        var beyond = delay < 0 ? -delay : Math.Max(0, delay - Mode.GuardTime.Microseconds + SyncOffset.Microseconds);
        var fraction = Math.Min(1, beyond / Mode.UsefulTime.Microseconds);
        var incoherent = Isi == IsiRule.Linear
            ? Math.Min(1, UkIsiPerMicrosecond * DvbtMode.Uk.UsefulTime.Microseconds * fraction)
            : 1 - ((1 - fraction) * (1 - fraction));
        var power = echo.Power;
        return new((((1 - past) * incoherent) + (past * PastLimitNoise)) * power, (1 - past) * RPerP * power);
    }

    /// <summary>The noise of all of a profile's echoes.</summary>
    public EchoNoise NoiseOf(EchoProfile profile) =>
        profile.Echoes.Select(NoiseOf).Aggregate(default(EchoNoise), (sum, noise) => new(sum.M + noise.M, sum.R + noise.R));

    /// <summary>END referred to the direct path, or null if the echoes alone end reception.</summary>
    public Db? EndDirect(EchoProfile profile)
    {
        var a1 = A0 - NoiseOf(profile).Enf;
        return a1 > 0 ? Db.FromRatio(A0 / a1) : null;
    }

    /// <summary>END referred to the total signal power (the article's "true" END), or null if the echoes alone end reception.</summary>
    public Db? EndTotal(EchoProfile profile) => EndDirect(profile) + Db.FromRatio(1 + profile.TotalPower);

    /// <summary>The largest single echo that can be received with no added noise, at most 0 dB.</summary>
    public Db LargestEcho(Delay delay) => Db.FromRatio(Math.Min(1, A0 / NoiseOf(new Echo(delay, default)).Enf));

    double PartPastLimit(double delayUs) => EqualiserOrder is { } order && delayUs > 0
        ? 1 / (1 + Math.Pow(EqualiserLimit.Microseconds / delayUs, order))
        : Convert.ToDouble(delayUs > EqualiserLimit.Microseconds);
}
