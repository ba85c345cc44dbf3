using System.Globalization;

namespace Bench.Drivers.Tests;

/// <summary>Someone who does at the simulated rack's front panels what Bench asks for, and takes five seconds over each prompt.</summary>
/// <param name="setup">The rack.</param>
/// <param name="panels">The same instruments behind their own drivers, which stand for their front panels.</param>
sealed class OperatorDouble(TestSetup setup, IRack panels) : IOperator
{
    static readonly CultureInfo Plain = CultureInfo.InvariantCulture;

    public List<string> Requests { get; } = [];

    /// <summary>How the receiver shows its BER.</summary>
    public Func<double, string> Display { get; set; } = ber => ber.ToString("0.0e0", Plain);

    /// <summary>What is typed in place of the right answer, by the prompt's place in the run.</summary>
    public Dictionary<int, Func<string, string>> Slips { get; } = [];

    static CancellationToken Ct => TestSetup.Ct;

    public static async Task<OperatorDouble> AtAsync(TestSetup setup)
    {
        var unrecorded = setup.Services with { Intercept = (_, make) => make() };
        var person = new OperatorDouble(setup, await Rack.ConnectAsync(RackSettings.Simulated, unrecorded, Ct));
        setup.Operator = person;
        return person;
    }

    public async Task<string?> AskAsync(string request, CancellationToken ct)
    {
        Requests.Add(request);
        var answer = "";
        foreach (var line in request.Replace("\n    ", " ").Split('\n'))
        {
            answer = await ObeyAsync(line.TrimEnd('.').Split(' ')) ?? answer;
        }

        return Slips.TryGetValue(Requests.Count - 1, out var slip) ? slip(answer) : answer;
    }

    async Task<string?> ObeyAsync(string[] words)
    {
        switch (words)
        {
            case ["Modulator:", "Switch", "RF", var state]:
                await panels.Modulator.SetOutputAsync(state == "on", Ct);
                return null;
            case ["Modulator:", "Set", _, "at", ..]:
                await panels.Modulator.ConfigureAsync(Signal.Default, Ct);
                return null;
            case ["Modulator:", "Set", "the", "level", "to", var dbm, _]:
                return setup.Tell("generator", $"POW {dbm}");
            case ["EchoSimulator:", ..]:
                var echoes = words.Where(word => word.Contains("us:")).Select(Quantities.ParseEcho);
                await panels.EchoSimulator.ApplyAsync(EchoProfile.Of([.. echoes]), Ct);
                return null;
            case ["NoiseAttenuator:", "Set", var db, _]:
                return setup.Tell("attenuator", $"ATT1:ATT {db}");
            case ["PowerMeter:", "Set", ..]:
                return setup.Tell("meter", "UNIT:POW DBM");
            case ["Receiver:", "Tune", _, _, var mhz, ..]:
                return setup.Tell("receiver", $"FREQ {mhz}MHz");
            case ["Receiver:", "Wait", var wait, .., var window, "s"]:
                return Watch(double.Parse(wait, Plain), double.Parse(window, Plain));
            case ["Receiver:", "Watch", "the", "picture", "for", var window, "s"]:
                return Watch(0, double.Parse(window, Plain));
            default:
                return Read(words);
        }
    }

    string? Read(string[] words)
    {
        if (words is not (["PowerMeter:", "Let", ..] or ["Receiver:", "Give" or "Watch", ..] or ["Then", ..]))
        {
            return null;
        }

        setup.Clock.Advance(TimeSpan.FromSeconds(5));
        return words switch
        {
            ["Then", ..] => "",
            ["PowerMeter:", ..] => double.Parse(setup.Tell("meter", "INIT;:FETC?"), Plain).ToString("0.00", Plain),
            _ when setup.Tell("receiver", "SYNC?") != "1" => "n",
            [_, "Give", ..] => "y",
            _ => Display(double.Parse(setup.Tell("receiver", "BER?"), Plain)),
        };
    }

    string Watch(double waitS, double windowS)
    {
        const int Glances = 50;
        setup.Clock.Advance(TimeSpan.FromSeconds(waitS));
        var before = setup.Tell("receiver", "FAIL:COUN?");
        for (var glance = 0; glance < Glances; glance++)
        {
            setup.Clock.Advance(TimeSpan.FromSeconds(windowS / Glances));
            if (setup.Tell("receiver", "SYNC?") != "1")
            {
                return "n";
            }

            if (setup.Tell("receiver", "FAIL:COUN?") != before)
            {
                return (windowS * (glance + 0.5) / Glances).ToString("0.00", Plain);
            }
        }

        return "c";
    }
}
