using System.Numerics;

namespace Bench.Dvbt;

/// <summary>Estimates the channel from the scattered pilots: linear interpolation in time, then a Wiener filter in frequency.</summary>
internal sealed class PilotEstimator : IChannelEstimator
{
    const int Period = CarrierLayout.Period;
    const int Spacing = CarrierLayout.PilotSpacing;

    readonly int pilotCount;

    // Each holds a value for every third carrier. In any one symbol, three in four of those carry data.
    readonly ComplexBuffer[] recent = new ComplexBuffer[Period];
    readonly ComplexBuffer[] earlier = new ComplexBuffer[Period];
    readonly ComplexBuffer interpolated;
    readonly ComplexBuffer toCentred;

    readonly ComplexBuffer fromCentred;
    readonly ComplexBuffer gains;

    public PilotEstimator(DvbtMode mode, Timing timing, Workspace workspace)
    {
        pilotCount = (mode.Carriers / Spacing) + 1;
        for (var i = 0; i < Period; i++)
        {
            (recent[i], earlier[i]) = (workspace.TakeComplex(Simd.RoundUp(pilotCount)), workspace.TakeComplex(Simd.RoundUp(pilotCount)));
        }

        (interpolated, toCentred) = (workspace.TakeComplex(Simd.RoundUp(pilotCount)), workspace.TakeComplex(pilotCount));
        var padded = Simd.RoundUp(mode.Carriers, WienerInterpolator.BlockCarriers);
        (fromCentred, gains) = (workspace.TakeComplex(padded), workspace.TakeComplex(padded));

        // With the range of delays centred on zero, the filter's coefficients are real, which halves its work.
        var turn = Complex.FromPolarCoordinates(1, -Math.Tau * (timing.PassbandCentre + timing.Advance) / mode.FftPoints);
        var signs = CarrierLayout.Of(mode).ReferenceSigns;
        var from = fromCentred.Span;
        var to = toCentred.Span;
        var phase = Complex.One;
        for (var k = 0; k < mode.Carriers; k++, phase *= turn)
        {
            from[k] = phase;
            if (k % Spacing == 0)
            {
                to[k / Spacing] = Complex.Conjugate(phase) * (signs[k] / CarrierLayout.PilotBoost);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Observe(int symbol, ComplexSpan carriers)
    {
        var phase = symbol % Period;
        (earlier[phase], recent[phase]) = (recent[phase], earlier[phase]);
        var pilots = recent[phase].Span;
        var factors = toCentred.Span;
        for (var i = phase; i < pilotCount; i += Period)
        {
            var (re, im) = (carriers.Re[Spacing * i], carriers.Im[Spacing * i]);
            pilots.Re[i] = (re * factors.Re[i]) - (im * factors.Im[i]);
            pilots.Im[i] = (re * factors.Im[i]) + (im * factors.Re[i]);
        }
    }

    public ComplexSpan Estimate(int symbol)
    {
        var sum = interpolated.Span;
        recent[symbol % Period].Span.CopyTo(sum);
        for (var ahead = 1; ahead < Period; ahead++)
        {
            var phase = (symbol + ahead) % Period;
            AddBetween(recent[phase].Span.Re, earlier[phase].Span.Re, (float)ahead / Period, sum.Re);
            AddBetween(recent[phase].Span.Im, earlier[phase].Span.Im, (float)ahead / Period, sum.Im);
        }

        WienerInterpolator.Interpolate(sum[..pilotCount], gains.Span);
        gains.Span.MultiplyBy(fromCentred.Span);
        return gains.Span;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    static void AddBetween(Span<float> start, Span<float> end, float fraction, Span<float> sum)
    {
        var from = start.AsVectors();
        var to = end.AsVectors();
        var total = sum.AsVectors();
        for (var i = 0; i < total.Length; i++)
        {
            total[i] += Simd.MultiplyAdd(to[i] - from[i], Vector256.Create(fraction), from[i]);
        }
    }
}
