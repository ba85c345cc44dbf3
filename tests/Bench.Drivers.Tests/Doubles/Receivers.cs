using System.Globalization;
using Bench.Simulation;
using static System.FormattableString;

namespace Bench.Drivers.Tests;

/// <summary>
/// An R&amp;S ETL. It shows <c>---</c> while it has no result. The name of its BER result is made up, as the real one is not known.
/// </summary>
sealed class EtlDouble : ScpiDouble
{
    public const string ResultName = "EXAMPLE";

    int results;

    public EtlDouble(TestSetup setup)
        : base(setup, "receiver", "Rohde&Schwarz,ETL-3,100001/003,3.51")
    {
        Keep(new ChoiceSetting("INSTrument", "SANalyzer", "CATV"));
        Keep(new ChoiceSetting("CONFigure:DTV:MEASurement", "MERRors", "OVERview"));
        On("FREQuency:RF", frequency => Tell($"FREQ {frequency}"));
        Answer("FREQuency:CENTer", () => Tell("FREQ?"));
        Answer("CALCulate:DTV:RESult:DEModulation:SYNC", () => Tell("SYNC?"));
        Answer("CALCulate:DTV:RESult", name =>
        {
            Require(name == ResultName, ScpiError.IllegalValue);
            return Tell("SYNC?") == "0" || ++results % 5 == 0 ? "---" : Tell("BER?");
        });
    }
}

/// <summary>A Promax Ranger Neo: Telnet offers, XOFF, ACK or NAK, a line, XON; and XON each second while it is idle.</summary>
sealed class PromaxDouble(TestSetup setup) : InstrumentDouble(setup, "receiver")
{
    const string Xon = "\u0011", Xoff = "\u0013", Ack = "\u0006", Nak = "\u0015";

    string standard = "ANALOG";
    string kilohertz = "474000";

    /// <summary>Whether it only idles, and answers nothing.</summary>
    public bool IsDeaf { get; set; }

    public override async ValueTask OpenAsync(TimeSpan timeout, CancellationToken ct)
    {
        await base.OpenAsync(timeout, ct);
        Say("\u00FF\u00FB\u0018\u00FF\u00FD\u0022" + Xon);
    }

    protected override string Idle(TimeSpan timeout)
    {
        Setup.Clock.Advance(TimeSpan.FromSeconds(1));
        return Xon;
    }

    protected override string Hear(string message)
    {
        var line = IsDeaf || !message.EndsWith('\r') ? null : Obey(message[..^1]);
        return IsDeaf ? "" : Xon + Xoff + (line is null ? Nak : line == "" ? Ack : $"{Ack}{line}\r\n") + Xon;
    }

    string? Obey(string command)
    {
        switch (command.Split(' ', '='))
        {
            case ["*?NAM"]:
                return "*NAM RANGERNeo 4";
            case ["*SIGNAL", "TYPE", var type]:
                standard = type;
                return "";
            case ["*TUNE", "MODE", "FREQ"]:
                return "";
            case ["*TUNE", "BAND", "TER", "FREQ", [.. var khz, 'K']]:
                return Tell($"FREQ {kilohertz = khz}kHz");
            case ["*?TUNE"]:
                return $"*TUNE BAND=TER FREQ={kilohertz}K MODE=FREQ";
            case ["*?MEASURE"]:
                var ber = double.Parse(Tell("BER?"), CultureInfo.InvariantCulture);
                var isLocked = standard == "DVB-T" && Tell("SYNC?") == "1";
                var shown = !isLocked ? "!0" : ber < 1e-8 ? "<1.000E-08" : Invariant($"={ber:0.000E+00}");
                return $"*MEASURE POWER=68.26 dBuV MER=19.9 dB CBER=3.100E-02 LBER!0 VBER{shown} "
                    + $"LOCKED={(isLocked ? "ON" : "OFF")} LM=1.8 dB";
            default:
                return null;
        }
    }
}

/// <summary>An AF9033 behind <see cref="DvbTransport"/>. Each reading of its status adds its last whole window to the counters.</summary>
sealed class Af9033Double(TestSetup setup) : InstrumentDouble(setup, "receiver")
{
    public const long WindowBits = 10_000 * 204 * 8;

    long errors;
    long bits;

    protected override string Hear(string message) => message.TrimEnd().Split(' ') switch
    {
        ["INFO?"] => "Linux DVB,Afatech AF9033 (DVB-T)",
        ["TUNE", var hertz, ..] => Tell($"FREQ {hertz}") + "OK",
        _ => ReadStatus(),
    } + "\n";

    string ReadStatus()
    {
        if (Tell("SYNC?") == "0")
        {
            return "unlocked";
        }

        errors += (long)(WindowBits * double.Parse(Tell("BER?"), CultureInfo.InvariantCulture));
        bits += WindowBits;
        return Invariant($"locked errors={errors} bits={bits}");
    }
}
