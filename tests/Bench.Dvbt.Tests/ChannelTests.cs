using System.Numerics;
using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Bench.Dvbt.Tests;

public sealed class ChannelTests
{
    static readonly DvbtMode Uk = DvbtMode.Uk;

    [Theory]
    [InlineData(64)]
    [InlineData(128)]
    [InlineData(1024)]
    [InlineData(2048)]
    [InlineData(8192)]
    [InlineData(65536)]
    public void The_FFT_agrees_with_MathNet_and_inverts(int size)
    {
        var random = new Random(size);
        var values = Enumerable.Range(0, size).Select(_ => new Complex(random.NextSingle() - 0.5f, random.NextSingle() - 0.5f)).ToArray();
        var samples = Signals.Zeros(size);
        var bins = Signals.Zeros(size);
        new FunctionSource(n => values[n % size]).Read(samples);
        var fft = new Fft(size, new());

        fft.Forward(samples, bins);
        fft.Inverse(bins, samples);

        Assert.InRange(Signals.ToArray(samples).Zip(values, (actual, expected) => ((actual / size) - expected).Magnitude).Max(), 0, 1e-6);
        Fourier.Forward(values, FourierOptions.Matlab);
        var worst = Signals.ToArray(bins).Zip(values, (actual, expected) => (actual - expected).Magnitude).Max();
        Assert.InRange(worst, 0, 1e-6 * Math.Sqrt(size));
    }

    [Fact]
    public void A_tone_anywhere_in_the_band_meets_each_echo_at_its_true_delay_and_phase()
    {
        var echo = Gen.Select(
            Gen.Int[-300_000, 300_000], Gen.Int[-30, 0], Gen.Int[0, 359], (ns, db, phase) => new Echo(new(ns / 1000.0), new(db), phase));
        Gen.Select(echo.Array[1, 3], Gen.Int[-3_804_000, 3_804_000]).Seeded().Sample(
            (echoes, hertz) =>
            {
                Complex Tone(double seconds) => Complex.FromPolarCoordinates(1, Math.Tau * hertz * seconds);
                var source = new FunctionSource(n => Tone(n / Uk.SampleRateHz));
                var output = Signals.Read(EchoChannel.After(source, new(Uk, EchoProfile.Of(echoes)), new()), 20_000);

                var gain = echoes.Aggregate(Complex.One, (sum, it) =>
                    sum + (Complex.FromPolarCoordinates(Math.Sqrt(it.Power), it.PhaseDegrees * Math.PI / 180) * Tone(-it.Delay.Seconds)));
                var worst = output.Select((value, n) => (value - (gain * Tone(n / Uk.SampleRateHz))).Magnitude).Skip(3000).Max();
                Assert.InRange(worst, 0, 1e-5 + (3e-4 * echoes.Sum(it => Math.Sqrt(it.Power))));
            }, iter: 40, threads: 1);
    }

    [Fact]
    public void The_noise_is_white_circular_and_Gaussian_far_into_its_tails()
    {
        const int Count = 1 << 21;
        var samples = Signals.Zeros(Count);
        new GaussianNoise(power: 2, seed: 1).AddTo(samples);
        var (re, im) = (samples.Re.ToArray(), samples.Im.ToArray());
        var scatter = 4.5 / Math.Sqrt(Count);

        foreach (var part in new[] { re, im })
        {
            Assert.Equal(0, part.Average(), scatter);
            Assert.Equal(1, part.Average(x => (double)x * x), scatter * Math.Sqrt(2));
            foreach (var sigmas in new[] { 0.5, 1, 2, 3, 4 })
            {
                var expected = Count * SpecialFunctions.Erfc(sigmas / Math.Sqrt(2));
                Assert.Equal(expected, part.Count(x => Math.Abs(x) > sigmas), 4.5 * Math.Sqrt(expected));
            }
        }

        Assert.Equal(0, re.Zip(im, (a, b) => a * b).Average(), scatter);
        Assert.All([1, 7, 8, 16, 256], lag => Assert.Equal(0, re.Zip(re.Skip(lag), (a, b) => a * b).Average(), scatter));
    }

    // An echo of amplitude a at delay τ gives 1 + a² + 2a·cos(phase)·sinc(Bτ) over a band B.
    [Theory]
    [InlineData("none", 4, -2.79)]
    [InlineData("none", 100, 0)]
    [InlineData("0us:0dB", 100, 6.02)]
    [InlineData("50.01us:0dB", 100, 3.01)]
    [InlineData("0.125us:-6.0206dB:180deg", 4, -4.91)]
    [InlineData("table2", 100, 0.57)]
    public void The_power_behind_a_filter_is_that_of_the_paths_added_as_voltages(string echoes, double filterMHz, double expectedDb) =>
        Assert.Equal(expectedDb, new DvbtLink(Uk, Signals.Echoes(echoes)).MeasurePower(filterMHz * 1e6).Value, 0.03);
}
