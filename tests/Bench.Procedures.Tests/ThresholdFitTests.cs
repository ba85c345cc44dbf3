using CsCheck;

namespace Bench.Procedures.Tests;

public class ThresholdFitTests
{
    const double Bits = 26.18e6;

    [Fact]
    public void A_noiseless_curve_gives_its_own_threshold_between_the_steps() =>
        Gen.Select(Gen.Double[5, 100], Gen.Double[0.3, 3], Gen.Int[1, 8]).Seeded().Sample(
            (thresholdDb, decadesPerDb, steps) =>
            {
                var readings = Enumerable.Range(-steps, steps + 1).Select(step => (Math.Floor(thresholdDb * 10) + 1 + step) / 10)
                    .Select(setting => At(setting, 2e-4 * Math.Pow(10, decadesPerDb * (thresholdDb - setting))));

                // This curve is straight in dB, and the fit is a parabola in power. They part most where the curve is flat.
                Assert.Equal(thresholdDb, ThresholdFit.Of(Knob.Attenuation, [.. readings])!.SettingDb, 0.0025 / Math.Min(1, decadesPerDb));
            },
            iter: 500);

    [Fact]
    public void One_second_at_the_threshold_fixes_it_to_19_thousandths_of_a_dB()
    {
        // 5,236 errors in bursts of 10: the square root of 10/5236, over ln 10.
        var fit = ThresholdFit.Of(Knob.Attenuation, [At(30, 2e-4), At(29.1, 2e-4 * Math.Pow(10, 0.9))])!;

        Assert.Equal(0.019, Math.Sqrt(10 * fit.SettingVariance), 0.0005);
    }

    [Fact]
    public void A_gate_that_is_spoilt_is_left_out()
    {
        List<ErrorCount> readings =
            [.. Enumerable.Range(0, 10).Select(step => 29.5 + (step / 10.0)).Select(db => At(db, 2e-4 * Math.Pow(10, 30 - db)))];
        readings[5] = At(30, 6e-4);

        var fit = ThresholdFit.Of(Knob.Attenuation, readings)!;

        Assert.Equal(30, fit.SettingDb, 0.005);
        Assert.Equal(1, fit.LeftOut);
    }

    [Fact]
    public void Readings_that_only_point_towards_the_threshold_are_not_sound() =>
        Assert.False(ThresholdFit.Of(Knob.Attenuation, [At(29.3, 1e-3), At(29.4, 8e-4), At(29.5, 6.3e-4)])!.IsSound);

    [Fact]
    public void A_BER_that_rises_with_the_attenuation_has_no_threshold() =>
        Assert.Null(ThresholdFit.Of(Knob.Attenuation, [At(30, 1e-4), At(30.1, 2e-4), At(30.2, 3e-4)]));

    [Fact]
    public void Any_readings_give_finite_figures_or_none() =>
        Gen.Select(Gen.Int[0, 40], Gen.Double[-9, 0]).Select((step, exponent) => At(step / 4.0, exponent < -8 ? 0 : Math.Pow(10, exponent)))
            .List[0, 12].Select(Gen.Enum<Knob>()).Seeded().Sample(
                (readings, knob) => ThresholdFit.Of(knob, readings) is not { IsSound: true } fit
                    || (double.IsFinite(fit.SettingDb) && double.IsFinite(fit.SettingVariance) && fit.SettingVariance > 0),
                iter: 5000);

    [Theory]
    [InlineData(1, 12.706)]
    [InlineData(10, 2.228)]
    [InlineData(5000, 1.960)]
    public void The_interval_is_widened_by_Students_factor(double freedom, double factor) =>
        Assert.Equal(factor, Scatter.Factor95(freedom), 3);

    static ErrorCount At(double settingDb, double ber) => new(settingDb, ber * Bits, 2e-4 * Bits, 0);
}
