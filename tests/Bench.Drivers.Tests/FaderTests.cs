using CsCheck;

namespace Bench.Drivers.Tests;

public class FaderTests
{
    static readonly Gen<EchoProfile> Profiles = Gen.Select(Gen.Double[-100, 300], Gen.Double[-50, 0], Gen.Double[-720, 720])
        .Select((delay, level, phase) => new Echo(new(delay), new(level), phase)).Array[0, 3].Select(echoes => EchoProfile.Of(echoes));

    [Theory]
    [InlineData("rs-sfu", 40.9, 0.01)]
    [InlineData("rs-smw", 20, 0.005)]
    public void Any_three_echoes_fit_the_instruments_limits(string driver, double longestOwnUs, double stepUs) => Profiles
        .Seeded().Sample(asked =>
    {
        var fader = FaderOf(driver);
        var paths = fader.AssignPaths(fader.Round(asked));

        Assert.All(paths, path => Assert.InRange(path.DelayUs, 0, longestOwnUs));
        Assert.All(paths, path =>
            Assert.True(path is { GroupDelayUs: >= 0, PhaseDegrees: >= 0 and < 360 } and not { Group: 1, GroupDelayUs: > 0 }));
        Assert.All(paths.GroupBy(path => path.Group), group => Assert.Single(group.DistinctBy(path => path.GroupDelayUs)));
        var delays = asked.Echoes.Select(echo => echo.Delay.Microseconds).Append(0).Order().ToList();
        var made = paths.Select(path => path.GroupDelayUs + path.DelayUs).Order();
        Assert.Equal(delays.Select(delay => delay - delays[0]), made, (a, b) => Math.Abs(a - b) <= stepUs * 1.001);
    });

    [Theory]
    [InlineData("30us:-10dB 60us:-10dB 90us:-10dB 120us:-10dB", "no path is left that reaches the echo at 120")]
    [InlineData("5us:-50.1dB", "its levels range from 0 to -50 dB")]
    public void What_it_cannot_make_is_refused(string echoes, string cause)
    {
        var error = Assert.Throws<InstrumentException>(
            () => FaderOf("rs-smw").AssignPaths(EchoProfile.Of([.. echoes.Split(' ').Select(Quantities.ParseEcho)])));

        Assert.Contains(cause, error.Cause, StringComparison.Ordinal);
    }

    static Fader FaderOf(string driver) =>
        new(new(Role.EchoSimulator, driver, "SIM::generator"), Catalogue.Resolve(Role.EchoSimulator, new() { Driver = driver }).Fader);
}
