namespace Bench.Procedures;

/// <summary>What the model expects of the rack's two knobs.</summary>
internal static class Bucket
{
    /// <summary>The change of attenuation that shows an END_direct. Where total power is held, echoes push the direct path down.</summary>
    public static Db BackOffFor(Db endDirect, double echoPower, HeldLevel? holds) =>
        holds == HeldLevel.Total ? endDirect + Db.FromRatio(1 + echoPower) : endDirect;

    /// <summary>
    /// The power of the profile's last echo that fills the bucket when the noise is backed off. Zero or less if it is full without.
    /// </summary>
    public static double EchoPowerFor(EchoModel model, EchoProfile echoes, Db backOff, HeldLevel? holds)
    {
        var added = model.A0 / backOff.ToRatio();
        double Cost(Echo echo) => model.NoiseOf(echo).Enf + (holds == HeldLevel.Total ? added * echo.Power : 0);
        return (model.A0 - added - echoes.Echoes.SkipLast(1).Sum(Cost)) / Cost(new(echoes.Echoes[^1].Delay, default));
    }
}
