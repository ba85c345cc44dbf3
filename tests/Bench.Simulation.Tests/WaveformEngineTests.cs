namespace Bench.Simulation.Tests;

/// <summary>The rack on the bit-true modem. At 31 dB of attenuation its C/N is 19 dB.</summary>
public sealed class WaveformEngineTests
{
    static readonly SimulatorSettings Waveform = TestSetup.Exact with { Engine = SimulatorEngine.Waveform };

    [Fact]
    public void The_meter_reads_a_short_echo_as_it_adds_to_the_direct_path()
    {
        var setup = new TestSetup(Waveform).OnAir(attenuationDb: 100);
        var alone = setup.Dbm();

        setup.AddEcho(group: 2, delayUs: 0.13, lossDb: 6);
        setup.Wait(1);

        // Over the filter's 4 MHz: 1 + a² + 2a·sinc(0.52), where adding the powers would give 0.97 dB.
        Assert.Equal(-40 - 2.79, alone, 0.03);
        Assert.Equal(2.70, setup.Dbm() - alone, 0.03);
    }

    [Theory]
    [InlineData(29, "1")]
    [InlineData(24, "0")]
    [InlineData(0, "0")]
    public void The_receiver_holds_lock_a_little_below_its_threshold_and_no_further(double attenuationDb, string locked) =>
        Assert.Equal(locked, new TestSetup(Waveform).OnAir(attenuationDb).Receiver.Ask("SYNC?"));

    [Fact]
    public void A_seed_repeats_its_counts_and_each_gate_has_fresh_noise()
    {
        static long[] Errors(int seed)
        {
            var setup = new TestSetup(Waveform with { Seed = seed }).OnAir(attenuationDb: 29);
            return [setup.Gate(0.05).Errors, setup.Gate(0.05).Errors];
        }

        var errors = Errors(1);

        Assert.Equal(errors, Errors(1));
        Assert.Distinct(errors.Concat(Errors(2)));
    }
}
