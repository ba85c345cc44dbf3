using Bench.Core;
using MathNet.Numerics.Statistics;

namespace Bench.Simulation.Tests;

public class PacketTests
{
    static readonly SimulatorSettings Fine = TestSetup.Exact with { AttenuatorStepDb = 0.01, CommandTime = TimeSpan.Zero };

    static (double Bad, double Total) Gate(TestSetup setup, double seconds)
    {
        setup.Receiver.Send("BER:RES");
        setup.Wait(seconds);
        var fields = setup.Receiver.Ask("PACK:COUN?").Split(',');
        return (TestSetup.Number(fields[0]), TestSetup.Number(fields[1]));
    }

    static double Ratio(double attenuationDb)
    {
        var (bad, total) = Gate(new TestSetup(Fine).OnAir(attenuationDb), 2000);
        return bad / total;
    }

    // EN 300 744 gives 24.13 Mbit/s for the UK mode, in packets of 188 bytes.
    [Fact]
    public void Packets_come_at_the_rate_of_the_mode() =>
        Assert.Equal(24.13e6 / (188 * 8), Gate(new TestSetup(Fine).OnAir(), 1).Total, 4.0);

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-3)]
    public void The_true_threshold_gives_its_packet_error_ratio(double ratio) =>
        Assert.Equal(Math.Log10(ratio), Math.Log10(Ratio(12 + Fine.ModelAtPer(DvbtMode.Uk, ratio).CnRef.Value)), 0.03);

    [Fact]
    public void The_true_threshold_gives_its_BER() =>
        Assert.Equal(-5, Math.Log10(new TestSetup(Fine).OnAir(12 + Fine.ModelAtBer(DvbtMode.Uk, 1e-5).CnRef.Value).Ber()), 0.01);

    [Fact]
    public void The_curve_is_four_times_as_steep_as_that_of_the_BER() =>
        Assert.Equal(
            4, Math.Log(Ratio(29.7) / Ratio(30)) / Math.Log(new TestSetup().OnAir(29.7).Ber() / new TestSetup().OnAir(30).Ber()), 0.05);

    [Fact]
    public void Bad_packets_come_in_small_bursts()
    {
        var setup = new TestSetup(Fine).OnAir(29.9);
        var (mean, variance) = Enumerable.Range(0, 5000).Select(_ => Gate(setup, 1).Bad).ToList().MeanVariance();
        Assert.Equal(3, variance / mean, 0.25);
    }

    [Fact]
    public void The_totals_run_on_and_stand_still_with_no_lock()
    {
        var setup = new TestSetup(Fine).OnAir(40);
        var total = Gate(setup, 1).Total;
        setup.Wait(100);
        setup.Counts();
        setup.Generator.Send("OUTP OFF");
        setup.Wait(10);
        Assert.Equal(101 * total, TestSetup.Number(setup.Receiver.Ask("PACK:COUN?").Split(',')[1]), 101.0);
    }
}
