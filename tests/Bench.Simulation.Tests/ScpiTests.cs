using CsCheck;

namespace Bench.Simulation.Tests;

public class ScpiTests
{
    readonly TestSetup setup = new();

    [Theory]
    [InlineData("FREQ:CW 666MHz", "FREQ?", "666000000")]
    [InlineData(":source1:frequency:cw 0.474 GHZ", "SOUR:FREQ:FIX?", "474000000")]
    [InlineData("POW -40.004", ":POW:LEV:IMM:AMPL?", "-40")]
    [InlineData("POW MAX", "POW?;POW? MIN", "20;-120")]
    [InlineData("*RST", "POW?;:NOIS:CN?;BAND?", "-99.9;20;10000000")]
    [InlineData("OUTP on", "OUTP:STAT?", "1")]
    [InlineData("DVBT:GUAR:INT G1_32", "DVBT:GUAR:INT?", "G1_3")]
    [InlineData("DVBT:CHAN:BAND BW_7", "DVBT:CHAN?", "BW_7")]
    [InlineData("NOIS ONLY", "NOISE:STAT?", "ONLY")]
    [InlineData("NOIS:CN 19.26", "NOIS:CN?", "19.3")]
    [InlineData("NOIS:COUP OFF;*WAI;BAND 7.607MHz", "NOIS:BAND?", "7607000")]
    [InlineData("FSIM:DEL:GRO2:PATH3:PROF cphase", "FSIM:DEL:GRO2:PATH3:PROF?;:FSIM:DEL:GRO:PATH:PROF?", "CPH;RAYL")]
    [InlineData("FSIM:DEL:GRO1:PATH2:ADEL 1.953E-6", "FSIM:DEL:GRO1:PATH2:ADEL?", "1.95E-06")]
    [InlineData("FSIM:CONF D30F;DEL:GRO1:PATH2:ADEL 1953ns", "FSIM:DEL:GRO1:PATH2:ADEL?", "1.953E-06")]
    [InlineData("FSIM:DEL:GRO8:BDEL 5ms", "FSIM:DEL:GRO8:BDEL?", "0.005")]
    public void The_generator_takes_a_setting_and_reads_it_back(string command, string query, string reply)
    {
        Assert.Equal(0, setup.Generator.ErrorOf(command));
        Assert.Equal(reply, setup.Generator.Ask(query));
    }

    [Theory]
    [InlineData("generator", "FREQU 1e9", -113)]
    [InlineData("generator", "FREQ 4GHz", -222)]
    [InlineData("generator", "FREQ 666 dB", -131)]
    [InlineData("generator", "FREQ high", -104)]
    [InlineData("generator", "FREQ", -109)]
    [InlineData("generator", "POW -40,5", -108)]
    [InlineData("generator", "DVBT:CONS T256", -224)]
    [InlineData("generator", "DVBT:CONS T64;OUTP ON", -113)]
    [InlineData("generator", "DVBT::CONS T64", -102)]
    [InlineData("generator", "NOIS:BAND 7.6e6", -221)]
    [InlineData("generator", "FSIM2 ON", -114)]
    [InlineData("generator", "FSIM:DEL:GRO9:PATH1:STAT ON", -114)]
    [InlineData("generator", "FSIM:DEL:GRO1:PATH6:STAT ON", -114)]
    [InlineData("generator", "FSIM:DEL:GRO2:PATH1:BDEL 1e-6", -113)]
    [InlineData("generator", "FSIM:DEL:GRO1:BDEL 1e-6", -222)]
    [InlineData("generator", "FSIM:DEL:GRO5:BDEL 1e-6", -222)]
    [InlineData("generator", "FSIM:DEL:GRO2:PATH1:ADEL 41us", -222)]
    [InlineData("generator", "*RST 1", -108)]
    [InlineData("generator", "*IDN", -113)]
    [InlineData("attenuator", "ATT1:ATT 140", -222)]
    [InlineData("attenuator", "ATT2:ATT 10", -114)]
    [InlineData("meter", "FETCH?", -230)]
    [InlineData("meter", "INIT;INIT", -213)]
    [InlineData("meter", "SENS:FUNC \"POW:AVG\"", 0)]
    [InlineData("meter", "SENS:FUNC \"a;b\"", -224)]
    [InlineData("meter", "CAL:ZERO:AUTO", -109)]
    [InlineData("receiver", "SYNC 1", -113)]
    public void A_command_gives_the_error_that_SCPI_has_for_it(string name, string command, int error) =>
        Assert.Equal(error, setup.Connect(name).ErrorOf(command));

    [Theory]
    [InlineData("DM:TRAN DVBT", -222)]
    [InlineData("NOIS:CN 20", -241)]
    [InlineData("FSIM ON", -241)]
    public void An_option_that_is_not_installed_is_refused(string command, int error) =>
        Assert.Equal(error, new TestSetup(new() { Options = "" }).Generator.ErrorOf(command));

    [Theory]
    [InlineData("*IDN?")]
    [InlineData("*OPT?")]
    public void No_query_may_follow_an_indefinite_response(string query)
    {
        var alone = setup.Generator.Ask(query);

        Assert.Equal($"1;{alone}", setup.Generator.Ask($"*OPC?;{query}"));
        Assert.Equal(0, setup.Generator.ErrorOf("*WAI"));
        Assert.Equal(alone, setup.Generator.Ask($"{query};*OPC?"));
        Assert.Equal(-440, setup.Generator.ErrorOf("*WAI"));
    }

    [Fact]
    public void A_smaller_fader_lacks_the_later_groups()
    {
        var generator = new TestSetup(new() { FaderPaths = 20 }).Generator;
        Assert.Equal(0, generator.ErrorOf("FSIM:DEL:GRO4:PATH5:STAT ON"));
        Assert.Equal(-114, generator.ErrorOf("FSIM:DEL:GRO5:PATH1:STAT ON"));
    }

    [Fact]
    public void The_error_queue_is_oldest_first_and_outlives_a_reset()
    {
        setup.Attenuator.Send("*CLS\nWHAT\nATT:ATT -1\n*RST");
        Assert.Equal("48;0", setup.Attenuator.Ask("*ESR?;*ESR?"));
        Assert.Equal("-113,\"Undefined header\",-222,\"Data out of range\"", setup.Attenuator.Ask("SYST:ERR:ALL?"));
        Assert.Equal("0,\"No error\"", setup.Attenuator.Ask("SYST:ERR?"));
    }

    [Fact]
    public void A_coarse_attenuator_rounds_with_no_error()
    {
        var attenuator = new TestSetup(new() { AttenuatorStepDb = 0.25, AttenuatorMaxDb = 90.1 }).Attenuator;
        Assert.Equal("90", attenuator.Ask("ATT:ATT?"));
        Assert.Equal(0, attenuator.ErrorOf("ATT:ATT 12.3"));
        Assert.Equal("12.25", attenuator.Ask("ATT:ATT?"));
    }

    [Fact]
    public void Every_identity_says_that_it_is_simulated() =>
        Assert.All(SimulatedRack.InstrumentNames, name => Assert.Equal("SIMULATED", setup.Connect(name).Ask("*IDN?").Split(',')[2]));

    [Fact]
    public void No_message_breaks_an_instrument()
    {
        var token = Gen.OneOf(
            Gen.OneOf("FSIM:DEL:GRO", "PATH", "LOSS", "ATT", "FREQ", "BER", "FUNC", "*", ":", ";", "?", " ", "\"", "1e308", "GHZ", "."),
            Gen.Long.Select(n => n.ToString(System.Globalization.CultureInfo.InvariantCulture)),
            Gen.Char['\0', 'ÿ'].Select(char.ToString));
        Gen.Select(Gen.OneOf(SimulatedRack.InstrumentNames.ToArray()), token.Array[0, 10]).Seeded().Sample(
            (name, tokens) =>
            {
                var port = new TestSetup().Connect(name);
                port.Send(string.Concat(tokens));
                port.Clear();
                return port.Ask("*OPC?") == "1";
            },
            iter: 3000);
    }
}
