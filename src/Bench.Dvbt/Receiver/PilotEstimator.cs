using System.Numerics;

namespace Bench.Dvbt;

/// <summary>Estimates the channel from the scattered pilots: linear interpolation in time, then a Wiener filter in frequency.</summary>
internal sealed class PilotEstimator : IChannelEstimator
{
    const int Period = CarrierLayout.Period;
    const int Spacing = CarrierLayout.PilotSpacing;

    readonly int pilotCount;

    // Each contains a value for every third carrier. In any one symbol, three in four of those carry data.
    readonly ComplexBuffer[] recent = new ComplexBuffer[Period];
    readonly ComplexBuffer[] earlier = new ComplexBuffer[Period];
    readonly ComplexBuffer interpolated;
    readonly ComplexBuffer toCentred;

    readonly ComplexBuffer fromCentred;
    readonly ComplexBuffer gains;

    public PilotEstimator(DvbtMode mode, Timing timing, BufferPool pool)
    {
        pilotCount = (mode.Carriers / Spacing) + 1;
        for (var i = 0; i < Period; i++)
        {
            (recent[i], earlier[i]) = (pool.TakeComplex(Simd.RoundUp(pilotCount)), pool.TakeComplex(Simd.RoundUp(pilotCount)));
        }

        (interpolated, toCentred) = (pool.TakeComplex(Simd.RoundUp(pilotCount)), pool.TakeComplex(pilotCount));
        var padded = Simd.RoundUp(mode.Carriers, WienerInterpolator.BlockCarriers);
        (fromCentred, gains) = (pool.TakeComplex(padded), pool.TakeComplex(padded));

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
        InterpolateInTime(symbol, static it => it.Span.Re);
        InterpolateInTime(symbol, static it => it.Span.Im);
        WienerInterpolator.Interpolate(interpolated.Span[..pilotCount], gains.Span);
        gains.Span.MultiplyBy(fromCentred.Span);
        return gains.Span;
    }

    // A carrier whose next pilot is n symbols ahead had its last one 4 − n symbols ago. Each buffer is zero but for its own carriers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void InterpolateInTime(int symbol, Func<ComplexBuffer, Span<float>> part)
    {
        var sum = part(interpolated).AsVectors();
        var now = part(recent[symbol % Period]).AsVectors();
        var ahead1 = part(recent[(symbol + 1) % Period]).AsVectors();
        var ahead2 = part(recent[(symbol + 2) % Period]).AsVectors();
        var ahead3 = part(recent[(symbol + 3) % Period]).AsVectors();
        var ago3 = part(earlier[(symbol + 1) % Period]).AsVectors();
        var ago2 = part(earlier[(symbol + 2) % Period]).AsVectors();
        var ago1 = part(earlier[(symbol + 3) % Period]).AsVectors();
        for (var i = 0; i < sum.Length; i++)
        {
            sum[i] = now[i] + (0.75f * (ahead1[i] + ago1[i])) + (0.5f * (ahead2[i] + ago2[i])) + (0.25f * (ahead3[i] + ago3[i]));
        }
    }
}
