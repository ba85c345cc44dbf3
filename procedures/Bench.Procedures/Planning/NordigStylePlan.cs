namespace Bench.Procedures;

/// <summary>Tests of DVB-T in the style of NorDig's: only those whose limits have a source.</summary>
internal static class NordigStylePlan
{
    public const string Name = "nordig-style";
    public const string Description = "C/N against NorDig-style limits: Gaussian, the 0 dB echo, and echoes across the guard interval";

    const string LimitsNote =
        "The limits are second-hand, and their edition of NorDig is unknown. 18.7 dB with no echo is from the NorDig table in Sony's "
        + "CXD2880 driver. 23.2 dB with an echo is from one laboratory's public test scripts (invictus86/front_end_code), which run at "
        + "-50 dBm and do not name NorDig. Passing is no proof of compliance.";

    static readonly DvbtMode Mode = DvbtMode.Parse("8k-64qam-2/3-1/8");
    static readonly Db GaussianLimit = new(18.7), EchoLimit = new(23.2);

    // From 1.95 µs to 0.95 of the guard interval. At 0 dB a pre-echo is the same channel as an echo.
    static readonly double[] ZeroDbDelaysUs = [1.95, 10, 28, 56, 90, 106.4];
    static readonly double[] DelaysUs = [-106.4, -56, -1.95, 1.95, 56, 106.4];
    static readonly double[] LevelsDb = [-3, -6, -12, -21];

    /// <summary>The plan in its own mode, at a signal's frequency and level.</summary>
    public static Plan On(Signal given)
    {
        var signal = given with { Mode = Mode };
        Job End(double delayUs, double levelDb) =>
            new("end", signal) { Echoes = EchoProfile.Of(new Echo(new(delayUs), new(levelDb))), MaxCn = EchoLimit };

        Job[] jobs =
        [
            new("cn-ref", signal) { MaxCn = GaussianLimit },
            .. ZeroDbDelaysUs.Select(delayUs => End(delayUs, 0)),
            .. LevelsDb.SelectMany(levelDb => DelaysUs.Select(delayUs => End(delayUs, levelDb))),
        ];
        return new(Name, jobs) { LimitsNote = LimitsNote };
    }
}
