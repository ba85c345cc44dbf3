using System.Globalization;
using Bench.Simulation;
using static System.FormattableString;

namespace Bench.Drivers.Tests;

/// <summary>A Mini-Circuits attenuator on Telnet. It greets with a line feed, answers every setting, and rounds with no error.</summary>
sealed class RcdatDouble(TestSetup setup, string model = "RCDAT-6000-90", double maxDb = 90, double stepDb = 0.25)
    : InstrumentDouble(setup, "attenuator")
{
    double attenuation;

    public override async ValueTask OpenAsync(TimeSpan timeout, CancellationToken ct)
    {
        await base.OpenAsync(timeout, ct);
        Say("\n");
    }

    protected override string Hear(string message) => message is not [.., '\r', '\n'] ? "" : message.Trim().Split('=') switch
    {
        [":MN?"] => $"MN={model}",
        [":ATT?"] => Invariant($"{attenuation:0.0#}"),
        [":SETATT", var text] when Numbers.TryParse(text, out var wanted) => Set(wanted),
        _ => "0",
    } + "\r\n";

    string Set(double wanted)
    {
        attenuation = Math.Min(maxDb, Math.Round(wanted / stepDb) * stepDb);
        Tell(Invariant($"ATT1:ATT {attenuation}"));
        return wanted > maxDb ? "2" : "1";
    }
}

/// <summary>
/// An HP E4418B under its first name. It refuses a trigger while it runs freely, and a power below zero has no value in dBm.
/// </summary>
sealed class EpmDouble : ScpiDouble
{
    public EpmDouble(TestSetup setup)
        : base(setup, "meter", "HEWLETT-PACKARD,EPM-441A,GB00000001,A1.04.00")
    {
        var continuous = Keep(new SwitchSetting("INITiate:CONTinuous", reset: true));
        var unit = Keep(new ChoiceSetting("UNIT:POWer", "DBM", "W"));
        Keep(new SwitchSetting("SENSe:AVERage:COUNt:AUTO", reset: true));
        Keep(new NumberSetting("SENSe:AVERage:COUNt", "", 1, 1024, 1, 4));
        Keep(new NumberSetting("SENSe:FREQuency", "Hz", 1e3, 1e12, 1e3, 50e6));
        On("INITiate:IMMediate", _ =>
        {
            Require(Value(continuous) == 0, ScpiError.InitIgnored);
            Tell("INIT");
        });
        Answer("FETCh", () =>
        {
            var watts = double.Parse(Tell("FETC?"), CultureInfo.InvariantCulture);
            var dbm = watts > 0 ? (10 * Math.Log10(watts)) + 30 : 9.91e37;
            return Invariant($"{(unit.Word(Value(unit)) == "W" ? watts : dbm):0.00000000E+000}");
        });
    }
}
