using static Bench.Drivers.Tests.TestSetup;

namespace Bench.Drivers.Tests;

/// <summary>What the method asks of the drivers beyond a plain setting and a plain BER.</summary>
public class RoleTests
{
    static readonly RackSettings Usual = RackSettings.Simulated;
    static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    [Theory]
    [InlineData("BER:COUN?", ReceiverOutputs.Ber | ReceiverOutputs.Packets)]
    [InlineData("", ReceiverOutputs.Packets)]
    public async Task Packets_are_counted_at_the_modes_rate(string counts, ReceiverOutputs outputs)
    {
        var setup = new TestSetup();
        var receiver = Usual.Receiver with { Commands = Usual.Receiver.Commands with { Counts = counts, Failures = null } };
        await using var rack = await setup.OnAirAsync(Usual with { Receiver = receiver });

        var clean = await rack.Receiver.CountPacketsAsync(Second, afterChange: true, Ct);
        await rack.NoiseAttenuator.SetAsync(Attenuation.FromDecibels(29.6), Ct);
        var noisy = await rack.Receiver.CountPacketsAsync(Second, afterChange: true, Ct);
        await rack.NoiseAttenuator.SetAsync(Attenuation.FromDecibels(20), Ct);
        var none = await rack.Receiver.CountPacketsAsync(Second, afterChange: true, Ct);

        // EN 300 744 gives the UK mode 24.13 Mbit/s, which is 16,043 packets a second.
        Assert.Equal(outputs, rack.Receiver.Outputs);
        Assert.Equal(0, clean.BadPackets);
        Assert.InRange(clean.Packets, 16_000, 16_500);
        Assert.InRange(noisy.BadPackets, 20, noisy.Packets);
        Assert.Equal(PacketSample.Unlocked, none);
    }

    [Fact]
    public async Task A_change_of_level_sends_the_level_alone()
    {
        var setup = new TestSetup();
        await using var rack = await setup.OnAirAsync();
        setup.Wire.Clear();

        await rack.Modulator.SetLevelAsync(Signal.Default with { Level = new(-43) }, Ct);

        Assert.Equal(["POW -43"], setup.Sent.Where(message => !message.Contains('?')));
        await Assert.ThrowsAsync<InputException>(() => rack.Modulator.SetLevelAsync(Signal.Default with { Level = new(0) }, Ct));
    }

    [Fact]
    public async Task The_same_tuning_is_sent_again()
    {
        var setup = new TestSetup();
        await using var rack = await setup.OnAirAsync();
        setup.Wire.Clear();

        await rack.Receiver.TuneAsync(Signal.Default, Ct);

        Assert.Equal(["FREQ 666000000"], setup.Sent.Where(message => !message.Contains('?')));
        Assert.Empty(setup.Notices);
    }

    [Theory]
    [InlineData("FSIM:DEL:GRO1:PATH2:LOSS", "27")]
    [InlineData("FSIM:DEL:GRO1:PATH2:STAT", "OFF")]
    [InlineData("FSIM:DEL:GRO4:PATH5:STAT", "ON")]
    [InlineData("DVBT:RATE", "R3_4")]
    public async Task A_change_at_the_front_panel_is_undone_and_counted(string header, string value)
    {
        var setup = new TestSetup();
        await using var rack = await setup.OnAirAsync();
        await rack.EchoSimulator.ApplyAsync(BuiltInEchoes.Table2, Ct);
        var before = setup.Tell("generator", $"{header}?");
        setup.Tell("generator", $"{header} {value}");

        await rack.Modulator.VerifyAsync(Ct);
        await rack.EchoSimulator.VerifyAsync(Ct);

        Assert.Equal((before, 1), (setup.Tell("generator", $"{header}?"), rack.EchoSimulator.Disturbances));
    }

    [Fact]
    public async Task Settings_are_read_back_many_to_a_message()
    {
        var setup = new TestSetup();
        await using var rack = await setup.OnAirAsync();
        await rack.EchoSimulator.ApplyAsync(BuiltInEchoes.Table2, Ct);
        setup.Wire.Clear();

        foreach (var instrument in rack.Instruments)
        {
            await instrument.VerifyAsync(Ct);
        }

        Assert.InRange(setup.Sent.Sum(message => message.Count(c => c == '?')) / (double)setup.Sent.Count(), 5, 8);
        Assert.Empty(setup.Notices);
    }

    [Theory]
    [InlineData("NOIS:STAT {noise:OFF|ADD}")]
    [InlineData("NOIS:STAT {noise:OFF|ADD|ONLY}")]
    public async Task A_noise_path_needs_no_word_for_the_noise_alone(string command)
    {
        var noise = OwnNoise.NoiseAttenuator with { Commands = new() { NoisePath = [command] } };
        var fader = OwnNoise.EchoSimulator with { Holds = Holding.Direct };

        AssertTrueEnd(await new TestSetup().EndAsync(OwnNoise with { NoiseAttenuator = noise, EchoSimulator = fader }));
    }
}
