using static Bench.Drivers.Tests.TestSetup;
using static Bench.Drivers.Tests.Transcript;

namespace Bench.Drivers.Tests;

/// <summary>What the drivers of attenuators, meters and receivers say on the wire, word for word.</summary>
public class InstrumentTranscriptTests
{
    static readonly TimeSpan Short = TimeSpan.FromMilliseconds(200);

    [Fact]
    public Task Rsc() => new Transcript($"""
        {Hello("Rohde&Schwarz,RSC,100001,1.40")}
        {NoOldErrors}
        > ATT1:ATT 138.90
        > *WAI;:ATT1:ATT?;:SYST:ERR?
        < 138.9;0,"No error"
        {Confirmed("ATT1:ATT 139.90", "139.9")}
        {Holds("ATT1:ATT?", "139.9")}
        {Confirmed("ATT1:ATT 31.20", "+3.12E+01")}
        """).PlayAsync<INoiseAttenuator>(Role.NoiseAttenuator, new() { Driver = "rs-rsc" }, rsc => rsc.SetAsync(new(3120), Ct));

    [Fact]
    public Task Rcdat() => new Transcript(
        $"""
        > :MN?
        = \nMN=RCDAT-6000-90\r\n
        > :MN?
        < MN=RCDAT-6000-90
        > :SETATT=89.90
        < 1
        > :ATT?
        < 90.0
        > :SETATT=89.90
        < 1
        > :ATT?
        < 90.0
        > :SETATT=89.75
        < 1
        > :ATT?
        < 89.75
        > :SETATT=90.00
        < 1
        > :ATT?
        < 90.0
        > :ATT?
        < 90.0
        > :SETATT=12.75
        < 0
        ! clear
        > :MN?
        < MN=RCDAT-6000-90
        > :SETATT=12.75
        < 1
        > :ATT?
        < ATT=12.75
        """,
        "\r\n").PlayAsync<INoiseAttenuator>(
            Role.NoiseAttenuator, new() { Driver = "minicircuits-rcdat" }, attenuator => attenuator.SetAsync(new(1275), Ct));

    [Fact]
    public Task Nrp() => new Transcript($"""
        {Hello("ROHDE&SCHWARZ,NRP18T,100001,02.40")}
        {NoOldErrors}
        {Unread(
            "*RST", "INIT:CONT OFF", "SENS:FUNC \"POW:AVG\"", "SENS:AVER:COUN:AUTO OFF", "SENS:AVER:COUN 4", "SENS:AVER:STAT ON",
            "SENS:AVER:TCON REP", "FORMAT ASCII")}
        {Confirmed("SENS:FREQ 666000000", "6.66E+08")}
        {Unread("INIT:IMM")}
        > STAT:OPER:COND?
        < 16
        > STAT:OPER:COND?
        < 0
        > FETCH?;*OPC?
        < 1.00E-07,0,0;1
        """).PlayAsync<IPowerMeter>(Role.PowerMeter, new() { Driver = "rs-nrp" }, ReadsMinus40DbmAsync);

    [Fact]
    public Task Epm() => new Transcript($"""
        {Hello("Agilent Technologies,U2000A,MY00000001,A1.03.05")}
        {NoOldErrors}
        {Unread("*RST")}
        > INIT:CONT OFF;:UNIT:POW W;:SENS:AVER:COUN:AUTO OFF;:SENS:AVER:COUN 16;:SENS:FREQ 666000000
        > *WAI;:INIT:CONT?;:UNIT:POW?;:SENS:AVER:COUN:AUTO?;:SENS:AVER:COUN?;:SENS:FREQ?;:SYST:ERR?
        < 0;W;0;+16;+6.66000000E+008;+0,"No error"
        {Unread("INIT:IMM")}
        > FETC?;*OPC?
        < +9.91000000E+037;+1
        {Holds("SENS:FREQ?", "+6.66000000E+008")}
        {Unread("INIT:IMM")}
        > FETC?;*OPC?
        < +1.00000000E-007;+1
        """).PlayAsync<IPowerMeter>(Role.PowerMeter, new() { Driver = "keysight-epm" }, ReadsMinus40DbmAsync);

    [Fact]
    public Task Smw_ber_tester() => new Transcript($"""
        {Hello("Rohde&Schwarz,SMW200A,1412.0000K02/100001,5.30")}
        {NoOldErrors}
        {Confirmed(["BERT:SET:TYPE PRBS23", "BERT:SET:DEN HIGH", "BERT:SET:MCO 4294967295", "BERT:SET:MERR 4294967295"])}
        {Unread("BERT:STAR", "BERT:STOP;:BERT:STAR")}
        > BERT:RES?;*OPC?
        < 10000,5,5E-4,0,1,1,1;1
        > BERT:RES?;*OPC?
        < "2510000,505,5E-4,0,1,1,1";1
        > BERT:RES?;*OPC?
        < 5010000,1005,5E-4,0,1,1,1;1
        """).PlayAsync<IReceiver>(Role.Receiver, new() { Driver = "rs-smw" }, Measures(BerSample.Counted(1000, 5_000_000)));

    [Fact]
    public Task Etl() => new Transcript($"""
        {Hello("Rohde&Schwarz,ETL-3,100001/003,3.51")}
        {NoOldErrors}
        {Unread("INST CATV", "CONF:DTV:MEAS OVER")}
        > FREQ:RF 666 MHz
        > *WAI;:FREQ:CENT?;:SYST:ERR?
        < 666000000;0,"No error"
        > CALC:DTV:RES:DEM:SYNC?
        < 1
        > CALC:DTV:RES? EXAMPLE;:CALC:DTV:RES:DEM:SYNC?
        < ---;1
        > CALC:DTV:RES:DEM:SYNC?
        < 1
        > CALC:DTV:RES? EXAMPLE;:CALC:DTV:RES:DEM:SYNC?
        < 2.1E-04;1
        """).PlayAsync<IReceiver>(
            Role.Receiver, new() { Driver = "rs-etl", BerResult = "EXAMPLE", AveragingTime = Short }, Measures(new(2.1e-4)));

    [Theory]
    [InlineData("VBER=2.100E-04", 2.1e-4)]
    [InlineData("VBER<1.000E-08", 1e-8)]
    public Task Promax(string field, double ber) => new Transcript(
        $"""
        > *?NAM
        = \x11\x13\x06*NAM RANGERNeo 4\r\n\x11
        > *?NAM
        = \x13\x06*NAM RANGER
        = Neo 4\r\x11
        > *SIGNAL TYPE=DVB-T
        = \x13\x06\x11
        > *TUNE MODE=FREQ
        = \x11
        = \x13\x06
        = \x11
        > *TUNE BAND=TER FREQ=666000K
        = \x13\x06\x11
        > *?TUNE
        = \x13\x06*TUNE BAND=TER FREQ=666000K MODE=FREQ\r\x11
        > *?TUNE
        = \x13\x06*TUNE BAND=TER FREQ=666000K MODE=FREQ\r\x11
        > *?MEASURE
        = \x13\x06*MEASURE POWER=68.26 dBuV CBER=3.000E-02 LBER!0 VBER!0 LOCKED=ON\r\x11
        > *?MEASURE
        = \x13\x06*MEASURE POWER=68.26 dBuV CBER=3.000E-02 LBER!0 {field} LOCKED=ON\r\x11
        """,
        "\r").PlayAsync<IReceiver>(Role.Receiver, new() { Driver = "promax-ranger", AveragingTime = Short }, Measures(new(ber)));

    [Fact]
    public Task Linux_dvb() => new Transcript($"""
        {Hello("Linux DVB,Realtek RTL2832 (DVB-T)", "INFO?")}
        > TUNE 666000000 8000000 0 3 2 0
        < OK
        > STATUS?
        < locked errors=4800 bits=0
        > STATUS?
        < locked errors=5000 bits=1000000
        > LOCK?
        < locked
        > LOCK?
        < locked
        > STATUS?
        < locked errors=5190 bits=2000000
        > STATUS?
        < locked errors=5420 bits=3000000
        > LOCK?
        < locked
        """).PlayAsync<IReceiver>(Role.Receiver, new() { Driver = "linux-dvb", AveragingTime = Short }, Measures(new(2.1e-4)));

    [Fact]
    public Task A_receiver_from_its_commands() => new Transcript($"""
        {Hello("Maker,Model,1,1")}
        {NoOldErrors}
        > FREQ?
        < 0
        {Confirmed("FREQ 666000000", "666000000")}
        {Unread("BER:RES")}
        > BER:COUN?;:SYNC?
        < 10,50000;1
        > BER:COUN?;:SYNC?
        < 510,2550000;1
        > BER:COUN?;:SYNC?
        < 1010,5050000;1
        """).PlayAsync<IReceiver>(Role.Receiver, RackSettings.Simulated.Receiver, Measures(BerSample.Counted(1000, 5_000_000)));

    static async Task ReadsMinus40DbmAsync(IPowerMeter meter)
    {
        await meter.ConfigureAsync(Signal.Default, Ct);
        Assert.Equal(-40, (await meter.ReadAsync(Ct)).Value, 1e-4);
    }

    static Func<IReceiver, Task> Measures(BerSample expected) => async receiver =>
    {
        await receiver.TuneAsync(Signal.Default, Ct);
        Assert.Equal(expected, await receiver.MeasureAsync(Short, afterChange: true, Ct));
    };
}
