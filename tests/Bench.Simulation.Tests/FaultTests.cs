using Bench.Core;
using Bench.Visa;

namespace Bench.Simulation.Tests;

public class FaultTests
{
    const double BitRate = 1512 * 4 / 231e-6;

    // A rack that is set up in peace, and whose fault has just begun.
    static TestSetup With(string lasting)
    {
        var setup = new TestSetup(TestSetup.Exact with { Faults = new() { Lasting = lasting, LastingFrom = TimeSpan.FromSeconds(10) } })
            .OnAir(31.2);
        setup.Wait(10);
        return setup;
    }

    static TransportFault FaultOf(Action act) => Assert.Throws<TransportException>(act).Fault;

    static string AllThatComes(Port port)
    {
        var text = "";
        Assert.Equal(TransportFault.Timeout, FaultOf(() =>
        {
            while (true)
            {
                text += port.ReadPiece().Text + "|";
            }
        }));
        return text;
    }

    [Theory]
    [InlineData("lost-reply", "^$")]
    [InlineData("hang", "^$")]
    [InlineData("cut-reply", @"^(3|31|31\.)\|$")]
    [InlineData("pieces", @"^3\|?1\|?\.\|?2\|\n\|$")]
    [InlineData("terminator", @"^31\.2(\r\n|\r|\n\r|)\|$")]
    [InlineData("stray-bytes", @"^([^ -~]+31\.2\n|31\.2\n[^ -~]+)\|$")]
    [InlineData("echo", @"^ATT:ATT\?\n\|31\.2\n\|$")]
    [InlineData("prompt", @"^31\.2\n\|(SCPI)?> ?\|$")]
    [InlineData("not-a-number", @"^(-?9\.91?E\+?37|NAN)\n\|$")]
    [InlineData("unit-suffix", @"^31\.2 ?dB\n\|$")]
    [InlineData("silent-reset", @"^139\.9\n\|$")]
    [InlineData("all@meter", @"^31\.2\n\|$")]
    public void Each_fault_corrupts_a_reply_in_its_own_way(string fault, string pattern)
    {
        var setup = With(fault);
        for (var i = 0; i < 20; i++)
        {
            setup.Attenuator.Send("ATT:ATT?");
            Assert.Matches(pattern, AllThatComes(setup.Attenuator));
        }
    }

    [Fact]
    public void A_late_reply_outlives_a_clear_and_answers_the_next_query()
    {
        var attenuator = With("late-reply").Attenuator;
        Assert.Equal(TransportFault.Timeout, FaultOf(() => attenuator.Ask("ATT:ATT?")));
        attenuator.Clear();
        attenuator.Send("*IDN?");
        Assert.Equal("31.2\n", attenuator.ReadPiece(seconds: 4).Text);
    }

    [Fact]
    public void A_greeting_comes_before_anything_is_asked() => Assert.EndsWith("\n|", AllThatComes(With("greeting").Connect("meter")));

    [Fact]
    public void A_dropped_connection_is_noticed_at_the_next_operation_and_can_be_made_again()
    {
        var generator = With("drop").Generator;
        generator.Send("*IDN?");
        Assert.Equal(TransportFault.Disconnected, FaultOf(() => generator.ReadPiece()));
        generator.Open();
    }

    [Fact]
    public void A_link_that_stays_down_leaves_its_instrument_unsafe()
    {
        var setup = With("link-down@generator");
        Assert.Equal(TransportFault.Disconnected, FaultOf(() => setup.Generator.Send("OUTP OFF")));
        setup.Wait(1000);
        Assert.Equal(TransportFault.Disconnected, FaultOf(setup.Generator.Open));
        setup.Attenuate(139.9);
        Assert.Equal(["generator"], setup.Rack.Unsafe);
        Assert.Equal(["generator"], setup.Rack.Unreachable);
        Assert.Equal(("generator", FaultKind.LinkDown), setup.Rack.FiredFaults.Select(fault => (fault.Instrument, fault.Kind)).Single());
    }

    [Fact]
    public void A_passing_reboot_ends_every_connection_and_brings_the_defaults_back()
    {
        var setup = new TestSetup(TestSetup.Exact with { Faults = new() { Passing = "reboot@attenuator", Rate = 0.01 } });
        var other = setup.Connect("attenuator");
        Assert.Equal(TransportFault.Disconnected, FaultOf(() => Enumerable.Range(0, 10_000).ToList().ForEach(_ => setup.Attenuate(10))));
        Assert.Equal(TransportFault.Disconnected, FaultOf(other.Clear));
        setup.Wait(2.4);
        Assert.Equal(TransportFault.Disconnected, FaultOf(other.Open));
        setup.Wait(2.6);
        other.Open();
        Assert.Equal("139.9;128", other.Ask("ATT:ATT?;*ESR?"));
    }

    [Theory]
    [InlineData("old-errors")]
    [InlineData("endless-errors")]
    public void The_error_queue_contains_errors_that_no_command_caused(string fault) =>
        Assert.NotEqual(0, With(fault).Meter.ErrorOf("*CLS"));

    [Theory]
    [InlineData("round-setting", "45")]
    [InlineData("clamp-setting", "28")]
    [InlineData("ignore-setting", "31.2")]
    public void Only_the_read_back_shows_a_setting_that_was_not_taken(string fault, string taken) =>
        Assert.Equal($"0,\"No error\";{taken}", With(fault).Attenuator.Ask("ATT:ATT 45.3;:SYST:ERR?;:ATT:ATT?"));

    [Fact]
    public void The_meter_gives_watts_for_dBm() => Assert.Equal(5.3e-8, With("watts").Dbm(), 1e-9);

    [Fact]
    public void The_receiver_gives_a_negative_ratio() => Assert.StartsWith("-", With("negative-ber").Receiver.Ask("BER?"));

    [Fact]
    public void An_unlocked_receiver_counts_bits_with_no_errors()
    {
        var setup = With("zero-ber");
        setup.Attenuate(0);
        Assert.Equal(0, setup.Ber(1));
    }

    [Fact]
    public void The_receiver_keeps_its_old_value_after_a_change()
    {
        var setup = With("stale-value");
        var old = setup.Gate(1);
        setup.Attenuate(40);
        Assert.Equal(old, setup.Gate(1));
    }

    [Fact]
    public void A_dropout_costs_the_lock_time_and_adds_a_burst_of_errors()
    {
        var setup = With("lock-drop");
        setup.Attenuate(40);
        var (errors, bits) = setup.Gate(2);
        Assert.Equal(1.5, bits / BitRate, 0.01);
        Assert.Equal(BitRate * 0.001 / 2, errors, 2.0);
    }

    [Theory]
    [InlineData("counter-reset")]
    [InlineData("counter-wrap")]
    public void The_counters_fall(string fault)
    {
        var setup = With(fault);
        var bits = Enumerable.Range(0, 20).Select(_ =>
        {
            setup.Wait(0.2);
            return setup.Counts().Bits;
        }).ToList();
        Assert.Contains(bits.Zip(bits.Skip(1)), pair => pair.Second < pair.First);
    }

    [Fact]
    public void Passing_faults_occur_at_their_rate_and_the_seed_fixes_when()
    {
        static IReadOnlyList<FiredFault> Run()
        {
            var setup = new TestSetup(TestSetup.Exact with { Faults = new() { Passing = "Not A Number @ Attenuator", Rate = 0.1 } });
            Enumerable.Range(0, 5000).ToList().ForEach(_ => setup.Attenuator.Ask("ATT:ATT?"));
            return setup.Rack.FiredFaults;
        }

        Assert.InRange(Run().Count, 430, 570);
        Assert.Equal(Run(), Run());
    }

    [Theory]
    [InlineData("late-repy", "'late-reply'")]
    [InlineData("hang@metre", "'meter'")]
    [InlineData("watts@receiver", "watts@meter")]
    public void A_wrong_list_of_faults_says_what_was_meant(string list, string remedy)
    {
        var error = Assert.Throws<InputException>(() => new SimulatedRack(new() { Faults = new() { Passing = list } }));
        Assert.StartsWith("Simulator:Faults:Passing: ", error.Cause);
        Assert.Contains(remedy, error.Remedy);
    }
}
