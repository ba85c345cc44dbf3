namespace Bench.Core.Tests;

public class DvbtModeTests
{
    [Theory]
    [InlineData("uk", 224, 7, 24.128)]
    [InlineData("8K-QPSK-1/2-1/32-8MHz", 896, 28, 6.032)]
    [InlineData("8k-16qam-3/4-1/32-7mhz", 1024, 32, 15.834)]
    public void Times_and_rates_are_the_standards(string name, double usefulUs, double guardUs, double usefulMbitPerS)
    {
        var mode = DvbtMode.Parse(name);

        Assert.Equal((usefulUs, guardUs), (mode.UsefulTime.Microseconds, mode.GuardTime.Microseconds));
        Assert.Equal(usefulMbitPerS, mode.ViterbiBitRate * 188 / 204 / 1e6, 3);
    }

    [Fact]
    public void Every_mode_reads_back_from_its_name() =>
        Assert.All(DvbtMode.All, mode => Assert.Equal(mode, DvbtMode.Parse(mode.ToString())));

    [Fact]
    public void A_misspelt_mode_is_given_the_nearest() =>
        Assert.Contains("'8k-64qam-2/3-1/4'", Assert.Throws<InputException>(() => DvbtMode.Parse("8k-64qm-2/3-1/4")).Remedy);
}
