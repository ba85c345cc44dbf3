using System.Numerics;
using MathNet.Numerics;

namespace Bench.Dvbt;

/// <summary>The direct path and its echoes as one filter. A windowed sinc places each echo between the samples.</summary>
internal sealed class ImpulseResponse
{
    // The carriers fill 83 % of the band. Over that part, these keep an echo within 0.02 % of a true delay.
    public const int SincReach = 16;
    const double KaiserBeta = 8;

    public ImpulseResponse(DvbtMode mode, EchoProfile profile)
    {
        var reached = profile.Echoes.Select(echo => (int)Math.Floor(mode.SamplesIn(EchoLimits.CheckDelay(echo.Delay.Microseconds))))
            .ToList();
        First = reached.Select(delay => delay - SincReach + 1).Append(0).Min();
        Last = reached.Select(delay => delay + SincReach).Append(0).Max();
        var taps = new Complex[Last - First + 1];
        taps[-First] = 1;
        foreach (var (echo, whole) in profile.Echoes.Zip(reached))
        {
            var gain = Complex.FromPolarCoordinates(Math.Sqrt(echo.Power), double.DegreesToRadians(echo.PhaseDegrees));
            for (var delay = whole - SincReach + 1; delay <= whole + SincReach; delay++)
            {
                taps[delay - First] += gain * WindowedSinc(delay - mode.SamplesIn(echo.Delay));
            }
        }

        Taps = taps;
    }

    /// <summary>The delay of the first tap in samples: zero or less.</summary>
    public int First { get; }

    /// <summary>The delay of the last tap in samples: zero or more.</summary>
    public int Last { get; }

    public IReadOnlyList<Complex> Taps { get; }

    static double WindowedSinc(double x) => Trig.Sinc(x)
        * SpecialFunctions.BesselI0(KaiserBeta * Math.Sqrt(Math.Max(0, 1 - Math.Pow(x / SincReach, 2))))
        / SpecialFunctions.BesselI0(KaiserBeta);
}
