using static Bench.Drivers.Tests.TestSetup;

namespace Bench.Drivers.Tests;

/// <summary>Instruments that users describe themselves, and the mistakes that they can make in doing so.</summary>
public class ProfileTests
{
    [Fact]
    public async Task A_whole_rack_can_be_described_by_its_commands()
    {
        var settings = Binder.FromJson<RackSettings>(
            """
            {
              "Modulator": { "Driver": "scpi-modulator", "Resource": "SIM::generator", "Commands": {
                "Output": "OUTPut:STATe {rf:0|1}",
                "Configure": ["DM:SOUR DTV", "DM:TRAN DVBT", "MOD ON", "FREQ {mhz}MHz", "POW {dbm} dBm", "DVBT:FFT:MODE {fft:M2K|}",
                  "DVBT:GUAR:INT G1_32", "DVBT:CONS T64", "DVBT:RATE R2_3"] } },
              "EchoSimulator": { "Driver": "scpi-echo-simulator", "Resource": "SIM::generator",
                "Fader": { "Groups": 2, "PathsPerGroup": 5, "MaxGroupDelayUs": 1000, "MaxPathDelayUs": 40 },
                "Commands": {
                  "Configure": ["FSIM ON"], "GroupDelay": "FSIM:DEL:GRO{group}:BDEL {us}us",
                  "PathState": "FSIM:DEL:GRO{group}:PATH{path}:STAT {state:OFF|ON}",
                  "Path": ["FSIM:DEL:GRO{group}:PATH{path}:PROF SPATh", "FSIM:DEL:GRO{group}:PATH{path}:LOSS {loss}",
                    "FSIM:DEL:GRO{group}:PATH{path}:ADEL {ns}ns"] } },
              "NoiseAttenuator": { "Driver": "scpi-attenuator", "Resource": "SIM::attenuator", "MaxDb": 139.9,
                "Commands": { "Set": "ATT:ATT {db}" } },
              "PowerMeter": { "Driver": "scpi-power-meter", "Resource": "SIM::meter",
                "Commands": { "Configure": ["UNIT:POW DBM"], "Trigger": "INIT", "Read": "FETC?" } },
              "Receiver": { "Driver": "scpi-receiver", "Resource": "SIM::receiver",
                "Commands": { "Tune": "FREQ {khz}kHz", "Lock": "SYNC?", "Counts": "BER:COUN?" } }
            }
            """,
            "rack");
        var setup = new TestSetup();

        AssertTrueEnd(await setup.EndAsync(settings));
        Assert.Contains(
            "no command sets the width, constellation, rate, guard", Assert.Single(setup.Notices).Text, StringComparison.Ordinal);

        await using var rack = await setup.ConnectAsync(settings);
        var error = Assert.Throws<InstrumentException>(
            () => rack.Modulator.Check(Signal.Default with { Mode = DvbtMode.Parse("8k-64qam-2/3-1/32") }));
        Assert.StartsWith("the instrument does not support the fft 8k", error.Cause, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("NoiseAttenuator", """ "Driver": "rs-rcs" """, "Did you mean 'rs-rsc'?")]
    [InlineData("NoiseAttenuator", """ "Driver": "rs-nrp" """, "'rs-nrp' is not a driver for this role")]
    [InlineData("NoiseAttenuator", """ "Driver": "scpi-attenuator", "MaxDb": 60 """, "Rack:NoiseAttenuator:Commands:Set: The driver")]
    [InlineData("NoiseAttenuator", """ "Driver": "rs-rsc", "Commands": { "Set": "ATT 10" } """, "The command has no placeholder {db}")]
    [InlineData("NoiseAttenuator", """ "Driver": "rs-rsc", "Commands": { "Set": "ATT {dbm}" } """, "Did you mean 'db'?")]
    [InlineData("NoiseAttenuator", """ "Driver": "rs-rsc", "StepDb": 0.25, "Commands": { "Set": "ATT {db:0.0}" } """, "too few digits")]
    [InlineData("NoiseAttenuator", """ "Driver": "rs-rsc", "Commands": { "Set": "ATT {db}\nOUTP ON" } """, "is not one line")]
    [InlineData("NoiseAttenuator", """ "Driver": "rs-rsc", "Commands": { "Identify": "*IDN?\rOUTP ON" } """, "is not one line")]
    [InlineData("NoiseAttenuator", """ "Driver": "rs-rsc", "Commands": { "Set": "att\u2013{db}" } """, "it has '\u2013'")]
    [InlineData("NoiseAttenuator", """ "Driver": "rs-rsc", "Identity": "(" """, "is not a regular expression")]
    [InlineData("NoiseAttenuator", """ "Driver": "rs-sfu" """, "A generator's C/N refers to its own signal")]
    [InlineData("NoiseAttenuator", """ "Driver": "manual", "MaxDb": 60 """, "Rack:NoiseAttenuator:StepDb")]
    [InlineData("Receiver", """ "Driver": "rs-etl", "AveragingTime": "1s" """, "Rack:Receiver:BerResult: The driver rs-etl needs")]
    [InlineData("Receiver", """ "Driver": "rs-etl", "AveragingTime": "1s", "BerResult": "BER;:OUTP ON" """, "is not one word")]
    [InlineData("Receiver", """ "Driver": "promax-ranger" """, "Rack:Receiver:AveragingTime")]
    [InlineData("Receiver", """ "Driver": "linux-dvb" """, "mixes simulated and real")]
    [InlineData("Receiver", """ "Driver": "scpi-receiver", "Commands": { "Lock": "ALL?", "Counts": "ALL?" } """, "Replies:Lock")]
    public async Task A_mistake_is_named_before_anything_is_sent(string role, string keys, string message)
    {
        var instrument = Binder.FromJson<InstrumentSettings>($$"""{ "Resource": "SIM::meter", {{keys}} }""", "test");
        var usual = RackSettings.Simulated with { PowerMeter = null };
        var rack = role == "Receiver" ? usual with { Receiver = instrument } : usual with { NoiseAttenuator = instrument };
        var setup = new TestSetup();

        var error = await Assert.ThrowsAsync<InputException>(() => setup.ConnectAsync(rack));

        Assert.Contains(message, error.Message, StringComparison.Ordinal);
        Assert.Empty(setup.Wire);
    }

    [Theory]
    [InlineData("SENS:AVERAGES 4", "SENS:AVERAGES?")]
    [InlineData("CAL:ZERO:AUTO ONCE", "CAL:ZERO:AUTO?")]
    public async Task A_command_or_a_read_back_that_the_instrument_lacks_is_picked_out_of_its_message(string command, string query)
    {
        var usual = RackSettings.Simulated;
        var meter = usual.PowerMeter! with { Commands = new() { Configure = ["INIT:CONT OFF", command, "SENS:AVER:STAT ON"] } };

        var error = await Assert.ThrowsAsync<InstrumentException>(() => new TestSetup().OnAirAsync(usual with { PowerMeter = meter }));

        Assert.Contains($"sent:  {query}\n", error.Message, StringComparison.Ordinal);
        Assert.Equal("the instrument does not answer this query, and reports -113,\"Undefined header\"", error.Cause);
    }

    [Fact]
    public async Task The_remedies_for_a_missing_read_back_and_a_missing_error_queue_work()
    {
        var usual = RackSettings.Simulated;
        var meter = usual.PowerMeter! with { SkipReadBack = ["CAL:ZERO"], Commands = new() { Configure = ["CAL:ZERO:AUTO ONCE"] } };
        RackSettings WithErrors(string query) => usual with
        {
            PowerMeter = meter with { Timeout = TimeSpan.FromSeconds(10) },
            Receiver = usual.Receiver with { Commands = usual.Receiver.Commands with { Errors = query } },
        };

        var error = await Assert.ThrowsAsync<InstrumentException>(() => new TestSetup().ConnectAsync(WithErrors("ERR?")));

        Assert.EndsWith("set Rack:Receiver:Commands:Errors to \"\".", error.Remedy, StringComparison.Ordinal);
        AssertTrueEnd(await new TestSetup().EndAsync(WithErrors("")));
    }

    [Fact]
    public async Task No_name_or_note_reaches_the_wire()
    {
        const string Text = "x;:POW 20\nOUTP ON";
        var setup = new TestSetup();
        await using var rack = await setup.ConnectAsync();
        var job = new Job("end", Signal.Default) { Echoes = BuiltInEchoes.Table2 with { Name = Text } };

        var results = await new Procedures.Runner(rack, new()).RunAsync(new(Text, [job], Device: Text, Notes: Text), Ct);

        AssertTrueEnd(results.Rows[0]);
        Assert.DoesNotContain(setup.Sent, message => message.Contains("POW 20", StringComparison.Ordinal) || message.Contains('\n'));
    }
}
