using Bench.Simulation;
using static System.FormattableString;

namespace Bench.Drivers.Tests;

/// <summary>
/// An R&amp;S SMW200A. A path's own delay ends at 20 µs; the basic delay has the PATH node, yet is the group's;
/// the noise alone comes at the RF level, whatever the C/N;
/// and the BER tester gives bits before errors, and running counts only until the first measurement after a start has ended.
/// </summary>
sealed class SmwDouble : ScpiDouble
{
    const string Dvbt = "SOURce:BB:DVB:DVBT", Fader = "SOURce:FSIMulator", Path = $"{Fader}:DELay:GROup#:PATH#";

    bool isTesting;
    string? finalResult;

    public SmwDouble(TestSetup setup, string options = "SMW-B14", long mostBits = uint.MaxValue)
        : base(setup, "generator", "Rohde&Schwarz,SMW200A,1412.0000K02/100001,5.30.047", options)
    {
        AddModulator();
        AddFader();
        AddNoise();
        AddBerTester(mostBits);
    }

    void AddModulator()
    {
        Keep(new SwitchSetting("OUTPut:STATe"), (on, _) => $"OUTP {on}");
        Keep(new NumberSetting("SOURce:FREQuency:CW", "Hz", 1e5, 3e9, 0.001, 1e9), (hz, _) => $"FREQ {hz}");
        Keep(new NumberSetting("SOURce:POWer:LEVel:IMMediate:AMPLitude", "dBm", -120, 18, 0.01, -30), (dbm, _) => $"POW {dbm}");
        Keep(new SwitchSetting("SOURce:BB:DVB:STATe"), (on, _) => $"DM:SOUR DTV;:MOD {on}");
        Translate(new("SOURce:BB:DVB:STANdard", "DVBH", "DVBT"), "DM:TRAN", "DVBC|DVBT");
        Keep(new NumberSetting($"{Dvbt}:OFDM:BWIDth", "", 5, 8, 1, 8), (mhz, _) => $"DVBT:CHAN BW_{mhz}");
        Translate(new($"{Dvbt}:IINTerleaver:SYMBol:TMODe", "T8K", "T4K", "T2K"), "DVBT:FFT:MODE", "M8K|M4K|M2K");
        Translate(new($"{Dvbt}:OFDM:GINTerval", "GI1D4", "GI1D8", "GI1D16", "GI1D32"), "DVBT:GUAR:INT", "G1_4|G1_8|G1_16|G1_32");
        Translate(new($"{Dvbt}:OFDM:MODulation", "QPSK", "QAM16", "QAM64"), "DVBT:CONS", "T4|T16|T64");
        Translate(new($"{Dvbt}:HP:ICODer:RATE", "CR1D2", "CR2D3", "CR3D4", "CR5D6", "CR7D8"), "DVBT:RATE", "R1_2|R2_3|R3_4|R5_6|R7_8");
        Keep(new ChoiceSetting($"{Dvbt}:HP:DATA", "PAC0", "PAC1", "PN15", "PN23", "DLISt"));
    }

    void AddFader()
    {
        static string At(Suffixes at)
        {
            Require(at is { First: >= 1 and <= 4, Second: >= 1 and <= 5 }, ScpiError.SuffixOutOfRange);
            return Invariant($"FSIM:DEL:GRO{at.First}:PATH{at.Second}");
        }

        var profile = new ChoiceSetting($"{Path}:PROFile", "RAYLeigh", "SPATh", "CPHase");
        On($"{Fader}:PRESet", _ => Tell("FSIM OFF"));
        Keep(new SwitchSetting($"{Fader}:STATe"), (on, _) => $"FSIM {on}");
        Keep(new ChoiceSetting($"{Fader}:CONFiguration", "STANdard"));
        Keep(new SwitchSetting($"{Fader}:DELay:STATe"));
        Keep(new ChoiceSetting($"{Fader}:ILOSs:MODE", "LACP", "NORMal", "USER"));
        Keep(new SwitchSetting($"{Path}:STATe"), (on, at) => $"{At(at)}:STAT {on}");
        Keep(profile, (kind, at) => $"{At(at)}:PROF {profile.Word(kind)}");
        Keep(new NumberSetting($"{Path}:LOSS", "dB", 0, 50, 0.01, 10), (db, at) => $"{At(at)}:LOSS {db}");
        Keep(new NumberSetting($"{Path}:BDELay", "s", 0, 0.5, 5e-9, 0), (s, at) => $"FSIM:DEL:GRO{at.First}:BDEL {s}");
        Keep(new NumberSetting($"{Path}:ADELay", "s", 0, 20e-6, 5e-9, 0), (s, at) => $"{At(at)}:ADEL {s}");
        Keep(new NumberSetting($"{Path}:CPHase", "deg", 0, 359.9, 1, 0), (deg, at) => $"{At(at)}:CPH {deg}");
    }

    void AddNoise()
    {
        var mode = new ChoiceSetting("SOURce:AWGN:MODE", "ADD", "ONLY");
        var cn = new NumberSetting("SOURce:AWGN:CNRatio", "dB", -50, 45, 0.01, 0);
        FormattableString Noise(double modeValue, double db) => $"NOIS {mode.Word(modeValue)};:NOIS:CN {(modeValue == 0 ? db : 0)}";
        Keep(mode, (value, _) => Noise(value, Value(cn)));
        Keep(cn, (db, _) => Noise(Value(mode), db));
        Keep(new SwitchSetting("SOURce:AWGN:STATe"), (on, _) => $"NOIS:AWGN {on}");
        Keep(new ChoiceSetting("SOURce:AWGN:POWer:MODE", "SN", "CN"));
        Keep(new ChoiceSetting("SOURce:AWGN:POWer:RMODe", "NOISe", "CARRier"));
        Keep(new NumberSetting("SOURce:AWGN:BWIDth", "Hz", 1e3, 80e6, 100, 3.84e6), (hz, _) => $"NOIS:COUP OFF;:NOIS:BAND {hz}");
        Keep(new NumberSetting("SOURce:AWGN:BWIDth:RATio", "", 1, 10, 0.1, 1));
    }

    void AddBerTester(long mostBits)
    {
        var pattern = Keep(new ChoiceSetting("BERT:SETup:TYPE", "PRBS9", "PRBS15", "PRBS23"));
        var bitLimit = Keep(new NumberSetting("BERT:SETup:MCOunt", "", 0, uint.MaxValue, 1, 1e7));
        var errorLimit = Keep(new NumberSetting("BERT:SETup:MERRor", "", 0, uint.MaxValue, 1, 100));
        Keep(new ChoiceSetting("BERT:SETup:DENable", "OFF", "HIGH", "LOW"));

        On("BERT:STOP", _ => isTesting = false);
        On("BERT:STARt", _ =>
        {
            // The receiver that feeds it is tuned by hand. A start need not restart a measurement that is under way.
            Setup.Tell("receiver", Setup.Tell("receiver", "FREQ?") == "0" ? "FREQ 666MHz" : "*WAI");
            Setup.Tell("receiver", isTesting ? "*WAI" : "BER:RES");
            finalResult = isTesting ? finalResult : null;
            isTesting = true;
        });
        Answer("BERT:RESult", () =>
        {
            var (errors, bits, isLocked) = Setup.Counts();
            var limit = (long)Math.Min(mostBits, Value(bitLimit));
            var state = isTesting && isLocked && pattern.Word(Value(pattern)) == "PRBS23" ? 1 : 0;
            if (bits >= limit || errors >= Value(errorLimit))
            {
                finalResult ??= Invariant($"\"{Math.Min(bits, limit)},{(long)(errors * Math.Min(1, (double)limit / bits))},0,1,1,1,1\"");
            }

            return finalResult ?? Invariant($"\"{bits},{errors},0,0,1,1,{state}\"");
        });
    }
}

/// <summary>An R&amp;S SMCV100B. Its identity ends in spaces, and every guard interval reads back as <c>G1_</c>.</summary>
sealed class SmcvDouble : ScpiDouble
{
    const string Dvbt = "SOURce:BB:DVBT";

    public SmcvDouble(TestSetup setup)
        : base(setup, "generator", "Rohde&Schwarz,SMCV100B,1432.7000K02/100001,5.20.043  ")
    {
        Keep(new SwitchSetting("OUTPut:STATe"), (on, _) => $"OUTP {on}");
        Keep(new NumberSetting("SOURce:FREQuency:FIXed", "Hz", 4e3, 3e9, 0.001, 1e9), (hz, _) => $"FREQ {hz}");
        Keep(new NumberSetting("SOURce:POWer:LEVel:IMMediate:AMPLitude", "dBm", -120, 15, 0.01, -30), (dbm, _) => $"POW {dbm}");
        Keep(new SwitchSetting($"{Dvbt}:STATe"), (on, _) => $"DM:SOUR DTV;:DM:TRAN DVBT;:MOD {on}");
        Same(new($"{Dvbt}:CHANnel:BANDwidth", "BW_8", "BW_7", "BW_6", "BW_5"), "DVBT:CHAN");
        Same(new($"{Dvbt}:FFT:MODE", "M8K", "M4K", "M2K"), "DVBT:FFT:MODE");
        Same(new($"{Dvbt}:GUARd:INTerval", "G1_4", "G1_8", "G1_16", "G1_32") { ReplyLength = 3 }, "DVBT:GUAR:INT");
        Same(new($"{Dvbt}:CONStel", "T4", "T16", "T64"), "DVBT:CONS");
        Same(new($"{Dvbt}:RATE:HIGH", "R1_2", "R2_3", "R3_4", "R5_6", "R7_8"), "DVBT:RATE");
        Same(new($"{Dvbt}:HIERarchy", "NONHier", "A1", "A2", "A4"), "DVBT:HIER");
        Keep(new ChoiceSetting($"{Dvbt}:SOURce:HIGH", "EXTernal", "TESTsignal"));
        Keep(new ChoiceSetting($"{Dvbt}:PAYLoad", "H00", "PRBS"));
        Keep(new ChoiceSetting($"{Dvbt}:PRBS:SEQuence", "P15_1", "P23_1"));
    }

    void Same(ChoiceSetting setting, string header) => Keep(setting, (value, _) => $"{header} {setting.Word(value)}");
}
