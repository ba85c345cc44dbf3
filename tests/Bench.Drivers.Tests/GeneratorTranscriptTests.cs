using static Bench.Drivers.Tests.TestSetup;
using static Bench.Drivers.Tests.Transcript;

namespace Bench.Drivers.Tests;

/// <summary>What the generators' drivers say on the wire, word for word.</summary>
public class GeneratorTranscriptTests
{
    const string Sfu = "Rohde&Schwarz,SFU,100001,2.70", Smw = "Rohde&Schwarz,SMW200A,1412.0000K02/100001,5.30";

    static readonly Signal EightK = new(DvbtMode.Parse("8k-16qam-3/4-1/16-7mhz"), 177.5, new(-52.25));

    [Fact]
    public Task Sfu_modulator() => new Transcript($"""
        {Hello(Sfu)}
        {Options("SFU-K1,SFU-B30")}
        {NoOldErrors}
        {Unread("SYST:PRES")}
        {Confirmed("OUTP OFF", "0")}
        {Holds("OUTP?", "0")}
        > DM:SOUR DTV;:DM:TRAN DVBT;:FREQ:CW 177500000;:UNIT:VOLT DBM;:POW -52.25;:MOD ON;:DVBT:CHAN BW_7;:DVBT:FFT:MODE M8K
        > *WAI;:DM:SOUR?;:DM:TRAN?;:FREQ:CW?;:UNIT:VOLT?;:POW?;:MOD?;:DVBT:CHAN?;:DVBT:FFT:MODE?;:SYST:ERR?
        < DTV;DVBT;1.775E+08;DBM;-52.25;1;BW_7;M8K;0,"No error"
        > DVBT:GUAR:INT G1_16;:DVBT:HIER NONH;:DVBT:CONS T16;:DVBT:RATE R3_4;:DVBT:SOUR TEST;:DVBT:TSP H184;:DVBT:PAYL PRBS;:DVBT:PRBS P23_1
        > *WAI;:DVBT:GUAR:INT?;:DVBT:HIER?;:DVBT:CONS?;:DVBT:RATE?;:DVBT:SOUR?;:DVBT:TSP?;:DVBT:PAYL?;:DVBT:PRBS?;:SYST:ERR?
        < G1_1;NONH;T16;R3_4;TEST;H184;PRBS;P23_;0,"No error"
        > DM:SOUR?;:DM:TRAN?;:FREQ:CW?;:UNIT:VOLT?;:POW?;:MOD?;:DVBT:CHAN?;:DVBT:FFT:MODE?
        < DTV;DVBT;1.775E+08;DBM;-52.25;1;BW_7;M8K
        > DVBT:GUAR:INT?;:DVBT:HIER?;:DVBT:CONS?;:DVBT:RATE?;:DVBT:SOUR?;:DVBT:TSP?;:DVBT:PAYL?;:DVBT:PRBS?
        < G1_1;NONH;T16;R3_4;TEST;H184;PRBS;P23_
        {Holds("OUTP?;:FREQ:CW?;:POW?", "0;1.775E+08;-52.25")}
        {Confirmed("OUTP ON", "1")}
        """).PlayAsync<IModulator>(Role.Modulator, new() { Driver = "rs-sfu" }, async modulator =>
    {
        await modulator.ConfigureAsync(EightK, Ct);
        await modulator.SetOutputAsync(true, Ct);
    });

    [Fact]
    public Task Smw_modulator() => new Transcript($"""
        {Hello(Smw)}
        {NoOldErrors}
        {Unread("*RST")}
        {Confirmed("OUTP1:STAT OFF", "0")}
        {Holds("OUTP1:STAT?", "0")}
        {ConfirmedTwice(
            ["SOUR1:FREQ:CW 177500000", "SOUR1:POW:LEV:IMM:AMPL -52.25", "SOUR1:BB:DVB:STAN DVBT", "SOUR1:BB:DVB:DVBT:OFDM:BWID 7",
             "SOUR1:BB:DVB:DVBT:IINT:SYMB:TMOD T8K", "SOUR1:BB:DVB:DVBT:OFDM:GINT GI1D16", "SOUR1:BB:DVB:DVBT:OFDM:MOD QAM16",
             "SOUR1:BB:DVB:DVBT:HP:ICOD:RATE CR3D4", "SOUR1:BB:DVB:DVBT:HP:DATA PN23", "SOUR1:BB:DVB:STAT ON"])}
        """).PlayAsync<IModulator>(Role.Modulator, new() { Driver = "rs-smw" }, modulator => modulator.ConfigureAsync(EightK, Ct));

    [Fact]
    public Task Smcv_modulator() => new Transcript($"""
        {Hello("Rohde&Schwarz,SMCV100B,1432.7000K02/100001,5.20  ")}
        {NoOldErrors}
        {Unread("*RST")}
        {Confirmed("OUTP:STAT OFF", "0")}
        {Holds("OUTP:STAT?", "0")}
        {Confirmed(
            ["SOUR:FREQ:FIX 177500000", "SOUR:POW:LEV:IMM:AMPL -52.25", "SOUR1:BB:DVBT:CHAN:BAND BW_7", "SOUR1:BB:DVBT:FFT:MODE M8K"])}
        {Unread("SOUR1:BB:DVBT:GUAR:INT G1_16")}
        {Confirmed(
            ["SOUR1:BB:DVBT:HIER NONH", "SOUR1:BB:DVBT:CONS T16", "SOUR1:BB:DVBT:RATE:HIGH R3_4", "SOUR1:BB:DVBT:SOUR:HIGH TEST",
             "SOUR1:BB:DVBT:PAYL PRBS", "SOUR1:BB:DVBT:PRBS:SEQ P23_1", "SOUR1:BB:DVBT:STAT ON"])}
        > SOUR:FREQ:FIX?;:SOUR:POW:LEV:IMM:AMPL?;:SOUR1:BB:DVBT:CHAN:BAND?;:SOUR1:BB:DVBT:FFT:MODE?;:SOUR1:BB:DVBT:HIER?
          ;:SOUR1:BB:DVBT:CONS?;:SOUR1:BB:DVBT:RATE:HIGH?;:SOUR1:BB:DVBT:SOUR:HIGH?
        < 177500000;-52.25;BW_7;M8K;NONH;T16;R3_4;TEST
        > SOUR1:BB:DVBT:PAYL?;:SOUR1:BB:DVBT:PRBS:SEQ?;:SOUR1:BB:DVBT:STAT?
        < PRBS;P23_1;1
        """).PlayAsync<IModulator>(Role.Modulator, new() { Driver = "rs-smcv" }, modulator => modulator.ConfigureAsync(EightK, Ct));

    [Fact]
    public Task Sfu_fader_puts_a_long_echo_in_its_second_group() => new Transcript($"""
        {Hello(Sfu)}
        {Options("SFU-K1,SFU-B30")}
        {NoOldErrors}
        {Unread("FSIM:CONF DEL")}
        {Confirmed(
            ["FSIM:ILOS:MODE NORM", "FSIM:STAT ON", "FSIM:DEL:GRO2:PATH1:STAT OFF", "FSIM:DEL:GRO1:PATH1:PROF CPH",
             "FSIM:DEL:GRO1:PATH1:LOSS 0", "FSIM:DEL:GRO1:PATH1:ADEL 0E+0", "FSIM:DEL:GRO1:PATH1:CPH 0", "FSIM:DEL:GRO1:PATH1:STAT ON"])}
        {Holds("FSIM:STAT?;:FSIM:DEL:GRO2:PATH1:STAT?", "1;0")}
        {Confirmed(
            ["FSIM:DEL:GRO2:BDEL 5.001E-5", "FSIM:DEL:GRO2:PATH1:PROF CPH", "FSIM:DEL:GRO2:PATH1:LOSS 17",
             "FSIM:DEL:GRO2:PATH1:ADEL 0E+0", "FSIM:DEL:GRO2:PATH1:CPH 270", "FSIM:DEL:GRO2:PATH1:STAT ON"])}
        {Holds("FSIM:STAT?;:FSIM:DEL:GRO2:PATH1:LOSS?", "1;17")}
        {Confirmed(["FSIM:DEL:GRO2:PATH1:LOSS 17.1"])}
        """).PlayAsync<IEchoSimulator>(Role.EchoSimulator, TwoPaths("rs-sfu"), async fader =>
    {
        await fader.ApplyAsync(EchoProfile.Of(new Echo(new(50.01), new(-17), -90)), Ct);
        await fader.ApplyAsync(EchoProfile.Of(new Echo(new(50.01), new(-17.1), -90)), Ct);
    });

    [Fact]
    public Task Smw_fader_sets_a_groups_delay_through_its_first_path() => new Transcript($"""
        {Hello(Smw)}
        {Options("SMW-B10,SMW-B14")}
        {NoOldErrors}
        {Unread("SOUR1:FSIM:PRES")}
        {Unread("SOUR1:FSIM:CONF STAN")}
        {ConfirmedTwice(
            ["SOUR1:FSIM:ILOS:MODE NORM", "SOUR1:FSIM:DEL:STAT ON", "SOUR1:FSIM:STAT ON", "SOUR1:FSIM:DEL:GRO2:PATH1:STAT OFF",
             "SOUR1:FSIM:DEL:GRO1:PATH1:PROF CPH", "SOUR1:FSIM:DEL:GRO1:PATH1:LOSS 0", "SOUR1:FSIM:DEL:GRO1:PATH1:ADEL 0E+0",
             "SOUR1:FSIM:DEL:GRO1:PATH1:CPH 0", "SOUR1:FSIM:DEL:GRO1:PATH1:STAT ON"])}
        {Holds("SOUR1:FSIM:STAT?;:SOUR1:FSIM:DEL:GRO2:PATH1:STAT?", "1;0")}
        {Confirmed(
            ["SOUR1:FSIM:DEL:GRO2:PATH1:BDEL 3.5005E-5", "SOUR1:FSIM:DEL:GRO2:PATH1:PROF CPH", "SOUR1:FSIM:DEL:GRO2:PATH1:LOSS 24.99",
             "SOUR1:FSIM:DEL:GRO2:PATH1:ADEL 0E+0", "SOUR1:FSIM:DEL:GRO2:PATH1:CPH 45", "SOUR1:FSIM:DEL:GRO2:PATH1:STAT ON"])}
        """).PlayAsync<IEchoSimulator>(Role.EchoSimulator, TwoPaths("rs-smw"), async fader =>
    {
        var taken = await fader.ApplyAsync(EchoProfile.Of(new Echo(new(35.004), new(-24.987), 45.2)), Ct);
        Assert.Equal([new(new(35.005), new(-24.99), 45)], taken.Echoes);
    });

    [Fact]
    public Task Sfu_noise_refers_to_the_occupied_bandwidth() => new Transcript($"""
        {Hello(Sfu)}
        {Options("SFU-K1,SFU-K40")}
        {NoOldErrors}
        {Confirmed(["NOIS:STAT OFF", "NOIS:CN 60.00"])}
        {Holds("NOIS:STAT?;:NOIS:CN?", "OFF;60")}
        {Confirmed(["NOIS:COUP OFF", "NOIS:BAND 7607143", "NOIS:AWGN ON", "NOIS:STAT ADD"])}
        {Holds("NOIS:STAT?;:NOIS:CN?;:NOIS:BAND?", "ADD;60;7607100")}
        {Confirmed("NOIS:CN 19.10", "19.1")}
        """).PlayAsync<INoiseGenerator>(Role.NoiseAttenuator, new() { Driver = "rs-sfu" }, SetNoiseAsync);

    [Fact]
    public Task Smw_noise_holds_the_carrier() => new Transcript($"""
        {Hello(Smw)}
        {NoOldErrors}
        {Unread("SOUR1:AWGN:POW:MODE CN")}
        {Unread("SOUR1:AWGN:POW:RMOD CARR")}
        {Confirmed(["SOUR1:AWGN:MODE ADD", "SOUR1:AWGN:STAT OFF", "SOUR1:AWGN:CNR 45.00"])}
        {Holds("SOUR1:AWGN:MODE?;:SOUR1:AWGN:STAT?;:SOUR1:AWGN:CNR?", "ADD;0;45")}
        {Confirmed(["SOUR1:AWGN:BWID 7607143", "SOUR1:AWGN:BWID:RAT 1.5", "SOUR1:AWGN:STAT ON"])}
        {Holds("SOUR1:AWGN:MODE?;:SOUR1:AWGN:STAT?;:SOUR1:AWGN:CNR?;:SOUR1:AWGN:BWID?", "ADD;1;45;7607100")}
        {Confirmed("SOUR1:AWGN:CNR 19.10", "19.1")}
        """).PlayAsync<INoiseGenerator>(Role.NoiseAttenuator, new() { Driver = "rs-smw" }, SetNoiseAsync);

    static InstrumentSettings TwoPaths(string driver) => new() { Driver = driver, Fader = new() { Groups = 2, PathsPerGroup = 1 } };

    static async Task SetNoiseAsync(INoiseGenerator noise)
    {
        await noise.ConfigureAsync(Signal.Default, Ct);
        await noise.SetAsync(new(1910), Ct);
    }
}
