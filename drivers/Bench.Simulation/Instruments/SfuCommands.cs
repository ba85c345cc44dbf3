namespace Bench.Simulation;

/// <summary>
/// The R&amp;S SFU's commands, as public drivers use them. Where a reset value is not known, it is one that gives no reception,
/// so that a driver cannot rely on it.
/// </summary>
internal static class SfuCommands
{
    public const string DvbtOption = "SFU-K1", NoiseOption = "SFU-K40", FaderOption = "SFU-B30", FineDelayOption = "SFU-K30";

    const string Dvbt = "[SOURce]:[IQCoder]:DVBT", Noise = "[SOURce]:NOISe", Fader = "[SOURce]:FSIMulator";
    const string Group = $"{Fader}:DELay:GROup#", Path = $"{Group}:PATH#";

    public static readonly NumberSetting Frequency = new("[SOURce]:FREQuency:[CW|FIXed]", "Hz", 300e3, 3e9, 0.1, 1e9);
    public static readonly NumberSetting Level = new("[SOURce]:POWer:[LEVel]:[IMMediate]:[AMPLitude]", "dBm", -120, 20, 0.01, -99.9);
    public static readonly NumberSetting LevelLimit = new("[SOURce]:POWer:LIMit:[AMPLitude]", "dBm", -120, 20, 0.01, 20);
    public static readonly SwitchSetting Output = new("OUTPut:[STATe]");
    public static readonly SwitchSetting Modulation = new("[SOURce]:MODulator|MODulation:[STATe]");
    public static readonly ChoiceSetting SignalSource = new("[SOURce]:DM:SOURce", "ATV", "DTV");
    public static readonly ChoiceSetting Standard = new("[SOURce]:DM:TRANsmission:[STANdard]", "DVBC", "DVBT");

    public static readonly ChoiceSetting Width = new($"{Dvbt}:CHANnel:[BANDwidth]", "BW_8", "BW_7", "BW_6", "BW_5") { Option = DvbtOption };
    public static readonly ChoiceSetting Fft = new($"{Dvbt}:FFT:MODE", "M8K", "M2K", "M4K") { Option = DvbtOption };
    public static readonly ChoiceSetting Guard =
        new($"{Dvbt}:GUARd:INTerval", "G1_4", "G1_8", "G1_16", "G1_32") { Option = DvbtOption, ReplyLength = 4 };
    public static readonly ChoiceSetting Cells = new($"{Dvbt}:CONStel|CONStellation", "T4", "T16", "T64") { Option = DvbtOption };
    public static readonly ChoiceSetting Rate = new($"{Dvbt}:RATE:[HIGH]", "R1_2", "R2_3", "R3_4", "R5_6", "R7_8") { Option = DvbtOption };
    public static readonly ChoiceSetting Hierarchy = new($"{Dvbt}:HIERarchy", "NONHier", "A1", "A2", "A4") { Option = DvbtOption };

    public static readonly ChoiceSetting NoiseRoute = new($"{Noise}:[STATe]", "OFF", "ADD", "ONLY") { Option = NoiseOption };
    public static readonly SwitchSetting Awgn = new($"{Noise}:AWGN:[STATe]") { Option = NoiseOption };
    public static readonly NumberSetting CarrierToNoise = new($"{Noise}:CN", "dB", -35, 60, 0.1, 20) { Option = NoiseOption };
    public static readonly SwitchSetting Coupling = new($"{Noise}:COUPling", reset: true) { Option = NoiseOption };
    public static readonly NumberSetting NoiseBandwidth = new($"{Noise}:BANDwidth", "Hz", 1e6, 80e6, 1, 10e6) { Option = NoiseOption };

    public static readonly SwitchSetting Fading = new($"{Fader}:[STATe]") { Option = FaderOption };
    public static readonly ChoiceSetting Configuration =
        new($"{Fader}:CONFiguration", "DELay", "D30Fine", "D50Fine") { Option = FaderOption };
    public static readonly SwitchSetting PathState = new($"{Path}:STATe") { Option = FaderOption };
    public static readonly ChoiceSetting Profile =
        new($"{Path}:PROFile", "RAYLeigh", "SPATh", "CPHase", "PDOPpler", "RICE") { Option = FaderOption };
    public static readonly NumberSetting Loss = new($"{Path}:LOSS", "dB", 0, 50, 0.1, 10) { Option = FaderOption };
    public static readonly NumberSetting BasicDelay = new($"{Group}:BDELay", "s", 0, 5.24287e-3, 10e-9, 0) { Option = FaderOption };
    public static readonly NumberSetting AddedDelay = new($"{Path}:ADELay", "s", 0, 40.9e-6, 10e-12, 0) { Option = FaderOption };
    public static readonly NumberSetting Phase = new($"{Path}:CPHase", "deg", 0, 359.9, 0.1, 0) { Option = FaderOption };

    /// <summary>The settings that shape the output.</summary>
    public static readonly Setting[] Effective =
    [
        Frequency, Level, LevelLimit, Output, Modulation, SignalSource, Standard, Width, Fft, Guard, Cells, Rate, Hierarchy,
        NoiseRoute, Awgn, CarrierToNoise, Coupling, NoiseBandwidth,
        Fading, Configuration, PathState, Profile, Loss, BasicDelay, AddedDelay, Phase,
    ];

    /// <summary>The settings that are only checked, kept and read back.</summary>
    public static readonly Setting[] Inert =
    [
        new ChoiceSetting("UNIT:VOLTage", "DBM"),
        new ChoiceSetting("OUTPut:AMODe", "AUTO", "FIXed", "NORMal", "HPOWer"),
        new ChoiceSetting($"{Dvbt}:SOURce:[HIGH]", "TSPLayer", "TESTsignal", "EXTernal") { Option = DvbtOption },
        new ChoiceSetting($"{Dvbt}:TSPacket", "H184", "S187") { Option = DvbtOption },
        new ChoiceSetting($"{Dvbt}:PAYLoad", "PRBS", "H00", "HFF") { Option = DvbtOption },
        new ChoiceSetting($"{Dvbt}:PRBS:[SEQuence]", "P23_1", "P15_1") { Option = DvbtOption },
        new ChoiceSetting($"{Fader}:ILOSs:MODE", "NORMal", "LACP", "USER") { Option = FaderOption },
        new NumberSetting($"{Fader}:ILOSs:[LOSS]", "dB", -3, 30, 0.1, 18) { Option = FaderOption },
    ];
}
