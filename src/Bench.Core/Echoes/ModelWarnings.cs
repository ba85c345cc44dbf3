using static System.FormattableString;

namespace Bench.Core;

/// <summary>Says where a profile lies outside what the article tested.</summary>
public static class ModelWarnings
{
    const double MostRippleErrorDb = 0.05;

    /// <summary>One warning for each way in which the profile is outside the tested range.</summary>
    public static IEnumerable<string> For(EchoProfile profile, DvbtMode mode)
    {
        var amplitudes = profile.Echoes.Sum(echo => Math.Sqrt(echo.Power));
        if (amplitudes > 1 + 1e-9)
        {
            yield return Invariant($"The echoes' amplitudes add up to {amplitudes:0.00} times the direct path's, ")
                + "which is outside what the article tested. For strong many-path profiles the model can say \"no reception\" "
                + "where real receivers work.";
        }

        var error = Db.FromRatio(ChannelResponse.CarrierGains(profile, mode).Average() / (1 + profile.TotalPower)).Value;
        if (Math.Abs(error) > MostRippleErrorDb)
        {
            var worst = profile.Echoes.MaxBy(echo => RippleError(echo, mode));
            var nearest = ChannelResponse.NearestWholeRipples(worst.Delay, mode).Microseconds;
            yield return Invariant($"The mean power of the carriers is {error:+0.00;-0.00} dB from 1 + ΣP, because the delays do not give ")
                + "a whole number of ripples across the channel. "
                + Invariant($"The nearest delay to {worst.Delay} that does is {nearest:0.###} µs.");
        }

        if (profile.Echoes.Any(echo => echo.Delay.Microseconds < 0))
        {
            yield return "The article did not test pre-echoes. The model keeps the FFT window with the direct path, "
                + "so all of a pre-echo's delay counts as beyond the guard interval.";
        }
    }

    static double RippleError(Echo echo, DvbtMode mode) =>
        Math.Abs(ChannelResponse.CarrierGains(EchoProfile.Of(echo), mode).Average() - 1 - echo.Power);
}
