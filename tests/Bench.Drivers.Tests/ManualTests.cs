using Bench.Procedures;
using static Bench.Drivers.Tests.TestSetup;

namespace Bench.Drivers.Tests;

public class ManualTests
{
    const string Enter = "Then press Enter.";

    static readonly InstrumentSettings Hand = new() { Driver = "manual" };
    static readonly InstrumentSettings Knob = Hand with { MaxDb = 100, StepDb = 0.5 };
    static readonly RackSettings AllByHand =
        new() { Modulator = Hand, EchoSimulator = Hand, NoiseAttenuator = Knob, PowerMeter = Hand, Receiver = Hand };

    [Fact]
    public async Task An_attenuator_a_meter_and_a_receiver_worked_by_hand_give_the_true_end_and_replay_without_the_operator()
    {
        var setup = new TestSetup(new() { RatioOnly = true });
        var person = await OperatorDouble.AtAsync(setup);
        var settings = RackSettings.Simulated with { NoiseAttenuator = Knob, PowerMeter = Hand, Receiver = Hand };

        var row = await setup.EndAsync(settings);

        AssertTrueEnd(row, mostU95: 0.3);
        Assert.InRange(person.Requests.Count, 20, 80);

        var clock = new VirtualClock();
        var playback = new Playback(setup.Wire, clock);
        var services = new RackServices(clock, (name, _) => playback.For(name)) { Intercept = (name, _) => playback.For(name) };
        await using var rack = await Rack.ConnectAsync(settings, services, Ct);
        var replayed = await new Runner(rack, new()).RunAsync(new("test", [new("end", Signal.Default)]), Ct);
        Assert.Equal(row.EndTotalDb, replayed.Rows[0].EndTotalDb);
    }

    [Fact]
    public async Task Each_request_is_made_once_and_what_is_left_on_is_named()
    {
        var (setup, person) = Answering("", "", "", "");
        await using var rack = await setup.ConnectAsync(AllByHand);

        await rack.Modulator.ConfigureAsync(Signal.Default, Ct);
        for (var twice = 0; twice < 2; twice++)
        {
            await rack.Modulator.SetOutputAsync(true, Ct);
            await rack.EchoSimulator.ApplyAsync(EchoProfile.Of(new Echo(new(9.874), new(-10))), Ct);
            await rack.NoiseAttenuator.SetAsync(new(3150), Ct);
        }

        await rack.MakeSafeAsync();

        Assert.Equal(
            [
                "Modulator: Switch RF off.\nModulator: Set 2k-64qam-2/3-1/32 at 666 MHz.\nModulator: Set the level to -40.00 dBm.\n"
                    + Enter,
                "Modulator: Switch RF on.\n" + Enter,
                "EchoSimulator: Set the direct path and these echoes alone:\n    9.87us:-10dB\n" + Enter,
                "NoiseAttenuator: Set 31.50 dB.\n" + Enter,
            ],
            person.Requests);
        Assert.Equal(
            [
                "Modulator (manual): Switch RF off by hand.",
                "NoiseAttenuator (manual): Set it to 100.00 dB by hand.",
            ],
            setup.Notices.Select(notice => notice.Text));
    }

    [Fact]
    public async Task A_mistyped_answer_is_asked_again()
    {
        var (setup, person) = Answering("42.8", "\u221242,8 dBm", "", "2e4", "2,1E-4", "N");
        await using var rack = await setup.ConnectAsync(AllByHand);

        Assert.Equal(new Dbm(-42.8), await rack.PowerMeter!.ReadAsync(Ct));
        Assert.Equal(new BerSample(2.1e-4), await rack.Receiver.MeasureAsync(TimeSpan.FromSeconds(1), afterChange: true, Ct));
        Assert.Equal(BerSample.Unlocked, await rack.Receiver.MeasureAsync(TimeSpan.FromSeconds(1), afterChange: false, Ct));
        Assert.StartsWith("'2e4' is not a BER.", person.Requests[4], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("\u221240 pW", -4e-11)]
    [InlineData("0,5 nW", 5e-10)]
    [InlineData("2 \u00b5W", 2e-6)]
    [InlineData("-40", 1e-7)]
    public async Task A_power_can_be_typed_in_signed_watts(string answer, double watts)
    {
        await using var rack = await Answering(answer).Item1.ConnectAsync(AllByHand);

        Assert.Equal(watts, await rack.PowerMeter!.ReadWattsAsync(Ct), 1e-15);
    }

    [Fact]
    public async Task With_no_operator_it_fails_and_does_not_wait()
    {
        await using var rack = await new TestSetup().ConnectAsync(AllByHand);

        var error = await Assert.ThrowsAsync<InstrumentException>(() => rack.PowerMeter!.ReadAsync(Ct));

        Assert.Equal("a manual instrument needs an operator, but Bench cannot read an answer from the keyboard", error.Cause);
    }

    static (TestSetup, Script) Answering(params string[] answers)
    {
        var person = new Script(new(answers));
        return (new() { Operator = person }, person);
    }

    sealed class Script(Queue<string> answers) : IOperator
    {
        public List<string> Requests { get; } = [];

        public Task<string?> AskAsync(string request, CancellationToken ct)
        {
            Requests.Add(request);
            return Task.FromResult<string?>(answers.Dequeue());
        }
    }
}
