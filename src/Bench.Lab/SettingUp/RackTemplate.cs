using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Bench.Drivers;
using Bench.Visa;

namespace Bench.Lab;

/// <summary>
/// The text of a settings file for a real rack. What only the user can know is left blank, with an example beside it:
/// an example left in by mistake would be sent to an instrument, or give a wrong number.
/// </summary>
internal sealed class RackTemplate
{
    const string Socket = "TCPIP::192.0.2.1::5025::SOCKET";

    readonly StringBuilder text = new();
    readonly Criterion? criterion;
    readonly bool isScript;

    /// <param name="chosen">Gives the user's choice for a role, or null if there is none.</param>
    /// <param name="criterion">The user's criterion, if one is given.</param>
    public RackTemplate(Func<Role, InstrumentSettings?> chosen, Criterion? criterion = null)
    {
        this.criterion = criterion;
        var isProgram = chosen(Role.Receiver)?.Driver == Catalogue.Program && !CountsFailures;
        var modulator = chosen(Role.Modulator) ?? new() { Driver = isProgram ? Catalogue.Software : "rs-sfu" };
        var isSoftware = modulator.Driver == Catalogue.Software;
        var usualReceiver = (isSoftware, SoftwareRackKeys.IsSdr(modulator)) switch
        {
            (true, true) => Catalogue.LinuxDvb,
            (true, false) => Catalogue.Program,
            _ => "scpi-receiver",
        };
        InstrumentSettings Choose(Role role, string usual, bool mayShare = true)
        {
            var canShare = mayShare && Catalogue.NamesFor(role).Contains(modulator.Driver);
            var choice = chosen(role) ?? new() { Driver = canShare ? modulator.Driver : usual };
            return choice.Driver == modulator.Driver && choice.Resource == "" ? modulator : choice;
        }

        var receiver = Choose(Role.Receiver, usualReceiver, mayShare: false);
        if (isSoftware && modulator.Resource == "" && receiver.Driver == Catalogue.Program)
        {
            modulator = modulator with { Resource = Streams.StreamDrivers.ToReceiver };
        }

        var meter = Choose(Role.PowerMeter, isSoftware ? Catalogue.None : "rs-nrp", mayShare: false);
        var echoSimulator = Choose(Role.EchoSimulator, "scpi-echo-simulator");
        var attenuator = Choose(Role.NoiseAttenuator, "rs-rsc");
        isScript = receiver.Driver == Catalogue.Program && CountsFailures && modulator.Resource != Streams.StreamDrivers.ToReceiver;
        text.Append("""
            // The settings of Bench. Comments like this one are allowed, and 'bench check' tries what is written here.
            {
              // The level is the modulator's. Allow for the coupler's loss: the receiver should be far above its own noise.
              "Signal": { "Mode": "uk", "FrequencyMHz": 666, "LevelDbm": -40 },

              // No plan or flag can set the modulator above this. Keep it below what the receiver and the meter can take.
              "Safety": { "MaxLevelDbm": -10 },

              // From the data sheets, at 95 %: the error of a difference of a few dB. While they are 0, the uncertainty leaves them out.
              "Budget": { "AttenuatorDb": 0, "MeterDb": 0 },


            """);
        WriteSearch(receiver.Driver == Catalogue.Manual, attenuator.Driver == Catalogue.Manual);
        text.Append("""
              // A Resource is a VISA name: TCPIP::host::5025::SOCKET, TCPIP::host::INSTR, GPIB0::27::INSTR, ASRL3::INSTR and so on.
              "Rack": {

            """);
        Write(Role.Modulator, modulator);
        Write(Role.EchoSimulator, echoSimulator, hasMeter: meter.Driver != Catalogue.None);
        Write(Role.NoiseAttenuator, attenuator);
        Write(Role.PowerMeter, meter);
        Write(Role.Receiver, receiver);
        text.Append("  }\n}\n");
    }

    public string Text => text.ToString().ReplaceLineEndings();

    /// <summary>The keys that the user must still fill in.</summary>
    public List<string> Blanks { get; } = [];

    bool CountsFailures => criterion?.CountsFailures == true;

    /// <summary>Writes the file, but replaces one only if that is asked for.</summary>
    public void Save(Workspace workspace, string file, bool replace)
    {
        if (File.Exists(workspace.PathOf(file)) && !replace)
        {
            throw new InputException($"{file} is already there.", "Write another file with -o, or replace this one with --force.");
        }

        File.WriteAllText(workspace.PathOf(file), Text);
    }

    /// <summary>Reads <c>DRIVER</c> or <c>DRIVER=RESOURCE</c>.</summary>
    public static InstrumentSettings Parse(Role role, string choice)
    {
        var parts = choice.Split('=', 2, StringSplitOptions.TrimEntries);
        var (driver, resource) = (Catalogue.NameOf(role, parts[0]), parts.ElementAtOrDefault(1) ?? "");
        var isVisaName = resource != "" && driver != Catalogue.LinuxDvb && !Catalogue.IsStream(driver);
        return new() { Driver = driver, Resource = isVisaName ? ResourceName.Parse(resource).Text : resource };
    }

    public static string Quoted(string value) => $"\"{JsonEncodedText.Encode(value, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    public static Key Blank(string name, string hint, string value = "\"\"") => new(name, value, hint, IsBlank: true);

    static Key Command(string name, string example, bool isList = false) =>
        Blank($"Commands:{name}", $"from its manual, as in {example}", isList ? "[]" : "\"\"");

    static Key[] AddressOf(InstrumentSettings instrument) => (instrument.Driver, instrument.Resource) switch
    {
        (Catalogue.Manual or Catalogue.None, _) => [],
        (_, not "") => [new("Resource", Quoted(instrument.Resource))],
        (Catalogue.LinuxDvb, _) => [new("Resource", Quoted(Catalogue.Resolve(Role.Receiver, instrument).Resource))],
        (Catalogue.Promax, _) => [Blank("Resource", "as in TCPIP::192.0.2.1::2222::SOCKET")],
        ("minicircuits-rcdat", _) => [Blank("Resource", "as in TCPIP::192.0.2.1::23::SOCKET")],
        ("rs-nrp", _) => [Blank("Resource", "as in TCPIP::192.0.2.1::hislip0::INSTR")],
        ("rs-etl", _) => [Blank("Resource", "as in TCPIP::192.0.2.1::INSTR")],
        ("keysight-epm", _) => [Blank("Resource", "as in GPIB0::13::INSTR")],
        _ => [Blank("Resource", $"as in {Socket}")],
    };

    static Key[] KeysOf(Role role, bool hasMeter) => role switch
    {
        Role.EchoSimulator when hasMeter =>
            [new("Holds", "\"auto\"", "the meter finds out whether it keeps the direct path or the total power constant")],
        Role.EchoSimulator =>
            [Blank("Holds", "direct or total: the level that it keeps constant. A wrong guess gives a wrong END")],
        _ => [],
    };

    Key[] KeysOf(Role role, string driver)
    {
        var window = Blank("AveragingTime", "the time over which it averages its BER, as in 2s. If in doubt, give more", "null");
        var top = Blank("MaxDb", "its highest setting", "null");
        return (role, driver) switch
        {
            (_, "scpi-modulator") =>
                [Command("Output", "OUTP {rf:OFF|ON}"), Command("Configure", "\"FREQ {hz}\", \"POW {dbm}\"", isList: true)],
            (Role.Modulator, "rs-sfu" or "rs-smcv") when CountsFailures =>
                [Blank("Payload", "external or player, for a stream with a moving picture. test has no picture", "null")],
            (_, "scpi-echo-simulator") =>
            [
                Command("PathState", "PATH{path}:STAT {state:OFF|ON}"),
                Command("Path", "\"PATH{path}:DEL {s}\", \"PATH{path}:LOSS {loss}\"", isList: true),
            ],
            (_, "scpi-attenuator") => [top, Command("Set", "ATT {db}")],
            (Role.NoiseAttenuator, Catalogue.Manual) => [top, Blank("StepDb", "its smallest step", "null")],
            (_, "rs-rsc") => [new("MaxDb", "139.9", "its highest setting, which depends on the model")],
            (_, "scpi-power-meter") => [new("Unit", "\"dbm\"", "or watts"), Command("Read", "READ?")],
            (_, "scpi-receiver") when CountsFailures =>
            [
                Command("Tune", "FREQ {hz}"),
                Command("Lock", "SYNC?, which answers 1 or 0"),
                Command("Failures", "FAIL:COUN?, which answers a running count of failures"),
            ],
            (_, "scpi-receiver") =>
            [
                new("AveragingTime", "null", "only for a receiver with no counts: give this, and Ber in place of Counts"),
                Command("Tune", "FREQ {hz}"),
                Command("Lock", "SYNC?, which answers 1 or 0"),
                Command("Counts", "BER:COUN?, which answers errors,bits after Viterbi"),
            ],
            (_, "rs-etl") => [window, Blank("BerResult", "the manual's name for the BER before Reed-Solomon in CALC:DTV:RES?")],
            (_, Catalogue.Promax) => [window],
            _ => [],
        };
    }

    void WriteSearch(bool receiverIsManual, bool attenuatorIsManual)
    {
        List<Key> keys = [];
        if (criterion is not null || receiverIsManual)
        {
            var hint = receiverIsManual ? "ber: you type the BER. clean:30s or esr5: you press a key when the picture fails" : "";
            keys.Add(new("Criterion", Quoted((criterion ?? Criterion.Ber).ToString()), hint));
        }

        // With windows it is the other way round: the steps need fewer.
        if ((receiverIsManual || attenuatorIsManual) && !CountsFailures)
        {
            keys.Add(new("Method", "\"adaptive\"", "it needs far fewer prompts than step"));
        }

        if (keys.Count > 0)
        {
            text.Append("  \"Search\": {\n");
            Write([.. keys], "    ", moreFollows: false);
            text.Append("  },\n\n");
        }
    }

    void Write(Role role, InstrumentSettings instrument, bool hasMeter = true)
    {
        var driver = instrument.Driver;
        Key[] own = Catalogue.IsStream(driver)
            ? SoftwareRackKeys.Of(role, instrument, isScript)
            : [.. AddressOf(instrument), .. KeysOf(role, hasMeter), .. KeysOf(role, driver)];
        Key[] keys = [new("Driver", Quoted(driver)), .. own];
        Blanks.AddRange(keys.Where(key => key.IsBlank).Select(key => $"Rack:{role}:{key.Name}"));
        var (commands, plain) = (Array.FindAll(keys, key => key.Name.Contains(':')), Array.FindAll(keys, key => !key.Name.Contains(':')));
        text.Append(role == Role.Modulator ? "" : "\n").Append("    // ").AppendJoin(", ", Catalogue.NamesFor(role)).Append('\n');
        if (role == Role.PowerMeter && instrument.Driver != Catalogue.None)
        {
            text.Append(
                "    // It is taken to be behind a filter that is narrower than the signal. With no filter, add NoiseBandwidthMHz.\n");
        }

        text.Append("    ").Append(Quoted(role.ToString())).Append(": {\n");
        Write(plain, "      ", moreFollows: commands.Length > 0);
        if (commands.Length > 0)
        {
            text.Append("      \"Commands\": {\n");
            Write(commands, "        ", moreFollows: false);
            text.Append("      }\n");
        }

        text.Append(role == Role.Receiver ? "    }\n" : "    },\n");
    }

    void Write(Key[] keys, string indent, bool moreFollows)
    {
        foreach (var key in keys)
        {
            var comma = moreFollows || key != keys[^1] ? "," : "";
            var comment = key.Hint == "" ? "" : $" // {(key.IsBlank ? "FILL IN: " : "")}{key.Hint}";
            text.Append(indent).Append(Quoted(key.Name.Split(':')[^1])).Append(": ").Append(key.Value + comma + comment).Append('\n');
        }
    }

    public sealed record Key(string Name, string Value, string Hint = "", bool IsBlank = false);
}
