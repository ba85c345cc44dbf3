using Microsoft.Extensions.Time.Testing;
using static Bench.Drivers.Tests.TestSetup;

namespace Bench.Drivers.Tests;

public class StoppingTests
{
    [Theory]
    [InlineData("generator", "attenuator", "Modulator (rs-sfu) at SIM::generator: could not confirm that RF is off")]
    [InlineData(
        "attenuator", "generator", "NoiseAttenuator (rs-rsc) at SIM::attenuator: could not confirm that the noise is at full attenuation")]
    public async Task An_instrument_that_hangs_for_good_holds_up_neither_the_other_nor_the_stop(string hung, string other, string warning)
    {
        var (setup, wall, hangs) = (new TestSetup(), new FakeTimeProvider(), false);
        setup.Doubles[$"SIM::{hung}"] = new InterceptingTransport(
            setup.Simulator.Open(hung), _ => hangs ? new TaskCompletionSource().Task : Task.CompletedTask);
        await using var rack = await setup.OnAirAsync(services: setup.Services with { WallClock = wall });
        await rack.NoiseAttenuator.SetAsync(new(3100), Ct);
        hangs = true;

        var stop = rack.MakeSafeAsync();

        Assert.DoesNotContain(other, setup.Simulator.Unsafe);
        Assert.False(stop.IsCompleted);
        wall.Advance(TimeSpan.FromSeconds(4.8));
        Assert.Equal([$"{warning}: the instrument did not answer in time."], await stop.WaitAsync(TimeSpan.FromSeconds(30), Ct));
    }

    [Theory]
    [InlineData("lost-reply")]
    [InlineData("cut-reply")]
    public async Task A_generator_that_listens_but_does_not_answer_is_still_switched_off(string fault)
    {
        var setup = new TestSetup(new() { Faults = new() { Lasting = $"{fault}@generator", LastingFrom = TimeSpan.FromSeconds(10) } });
        await using var rack = await setup.OnAirAsync();
        await setup.WaitAsync(10);
        await Assert.ThrowsAsync<InstrumentException>(() => rack.Modulator.VerifyAsync(Ct));

        var warnings = await rack.MakeSafeAsync();

        Assert.True(setup.Simulator.IsSafe);
        Assert.Contains("could not confirm that RF is off", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(4, true)]
    [InlineData(60, false)]
    public async Task A_link_that_is_down_is_tried_until_the_deadline_and_no_longer(int downForS, bool endsSafe)
    {
        var (setup, backAt) = (new TestSetup(), TimeSpan.Zero);
        setup.Doubles["SIM::generator"] = new InterceptingTransport(setup.Simulator.Open("generator"), _ =>
            setup.Now < backAt ? throw new TransportException(TransportFault.Disconnected, "it is away", "Wait.") : Task.CompletedTask);
        await using var rack = await setup.OnAirAsync();
        var start = setup.Now;
        backAt = start + TimeSpan.FromSeconds(downForS);

        var warnings = await rack.MakeSafeAsync();

        Assert.Equal((endsSafe, endsSafe), (setup.Simulator.IsSafe, warnings.Count == 0));
        Assert.InRange((setup.Now - start).TotalSeconds, 4, 4.8);
    }

    [Fact]
    public async Task A_stop_at_any_moment_of_connecting_and_starting_leaves_the_rack_safe()
    {
        var whole = new TestSetup();
        await using var reference = await whole.OnAirAsync();

        for (var moment = 1; moment < whole.Sent.Count(); moment++)
        {
            using var stop = new CancellationTokenSource();
            var (setup, left) = (new TestSetup(), moment);
            var services = setup.Services with
            {
                Intercept = (_, make) => new InterceptingTransport(make(), _ => --left == 0 ? stop.CancelAsync() : Task.CompletedTask),
            };
            IRack? rack = null;
            await Assert.ThrowsAnyAsync<OperationCanceledException>(async () =>
            {
                rack = await Rack.ConnectAsync(RackSettings.Simulated, services, stop.Token);
                await rack.Modulator.ConfigureAsync(Signal.Default, stop.Token);
                await rack.PowerMeter!.ConfigureAsync(Signal.Default, stop.Token);
                await rack.Receiver.TuneAsync(Signal.Default, stop.Token);
                await rack.Modulator.SetOutputAsync(true, stop.Token);
            });

            Assert.Empty(rack is null ? [] : await rack.MakeSafeAsync());
            Assert.Empty(setup.Simulator.Unsafe);
        }
    }

    [Fact]
    public async Task A_level_above_the_limit_is_never_sent()
    {
        var setup = new TestSetup();
        await using var rack = await setup.ConnectAsync();
        setup.Wire.Clear();

        var error = await Assert.ThrowsAsync<InputException>(
            () => rack.Modulator.ConfigureAsync(Signal.Default with { Level = new(-9.9) }, Ct));

        Assert.Contains("Safety:MaxLevelDbm", error.Remedy, StringComparison.Ordinal);
        Assert.Empty(setup.Wire);
    }

    [Fact]
    public async Task A_generators_own_noise_stays_under_the_limit_too()
    {
        var setup = new TestSetup();
        await using var rack = await setup.OnAirAsync(OwnNoise, setup.Services with { MaxLevel = new(-35) });

        Assert.Equal(-5, rack.NoiseAttenuator.Range.Min.Decibels);
    }

    [Fact]
    public async Task Two_runs_cannot_take_one_instrument_and_the_second_sends_nothing()
    {
        // Aliases that no other test has. They lead to the simulator, and are never opened for real.
        var prefix = $"bench-test-{Guid.NewGuid():N}-";
        InstrumentSettings At(InstrumentSettings simulated) => simulated with { Resource = simulated.Resource.Replace("SIM::", prefix) };
        var usual = RackSettings.Simulated;
        var settings = new RackSettings
        {
            Modulator = At(usual.Modulator),
            EchoSimulator = At(usual.EchoSimulator),
            NoiseAttenuator = At(usual.NoiseAttenuator),
            Receiver = At(usual.Receiver),
        };
        var setup = new TestSetup();
        var services = setup.Services with { OpenTransport = (name, _) => setup.Simulator.Open(name.Text[prefix.Length..]) };

        await using (var first = await setup.OnAirAsync(settings, services))
        {
            setup.Wire.Clear();
            var error = await Assert.ThrowsAsync<InstrumentException>(() => Rack.ConnectAsync(settings, services, Ct));
            Assert.Equal("another run of Bench on this computer is using the instrument", error.Cause);
            Assert.Empty(setup.Wire);
        }

        await using var second = await Rack.ConnectAsync(settings, services, Ct);
        Assert.NotEmpty(setup.Wire);
    }

    [Theory]
    [InlineData("TCPIP::sfu.example::5025::SOCKET", "tcpip0::SFU.example::INSTR", true)]
    [InlineData("TCPIP::sfu.example::hislip0::INSTR", "TCPIP::sfu.example::inst0", true)]
    [InlineData("TCPIP::gateway.example::gpib0,5::INSTR", "TCPIP::gateway.example::gpib0,6::INSTR", false)]
    [InlineData("GPIB0::27::INSTR", "gpib::27", true)]
    public void An_instrument_has_one_lock_by_whichever_protocol_it_is_reached(string first, string second, bool isSame) =>
        Assert.Equal(isSame, InstrumentLock.KeyOf(ResourceName.Parse(first)) == InstrumentLock.KeyOf(ResourceName.Parse(second)));
}
