using System.CommandLine;
using Bench.Reports;

namespace Bench.Cli;

/// <summary><c>bench predict</c>: the echo model alone, with no rack.</summary>
internal sealed class PredictCommand
{
    static readonly SettingFlag SyncOffset =
        new("--sync-offset", "Model:SyncOffsetUs", "TIME", "How much of the guard interval the receiver loses, such as 0.5us");

    static readonly SettingFlag EqualiserLimit =
        new("--equaliser-limit", "Model:EqualiserLimitUs", "TIME", "The delay past which an echo is all noise; by default Tu/3");

    static readonly SettingFlag[] Parameters =
    [
        SettingFlag.CnRef,
        SettingFlag.Isi,
        new("--r-per-p", "Model:RPerP", "RATIO", "An echo's virtual noise over its power; by default 0.0093 in the UK mode"),
        SyncOffset,
        EqualiserLimit,
        new("--past-limit-noise", "Model:PastLimitNoise", "RATIO", "An echo's noise past that limit over its power; by default 1"),
        new("--equaliser-order", "Model:EqualiserOrder", "N", "How steeply the equaliser fails; by default its limit is sharp"),
    ];

    readonly Option<string> receiverFile =
        Options.Text("--receiver", "FILE", "A measured receiver's model from 'bench fit', in place of the article's");
    readonly Option<string> systemNoise =
        Options.Text("--system-noise", "DBC", "The system's own noise, such as -30dBc, if C/N_REF leaves it out");
    readonly Option<bool> tolerance = Options.Switch("--tolerance", "Show the largest tolerable echo against delay (Fig. 1)");
    readonly Option<bool> ripples = Options.Switch("--ripples", "Show the nearest delays that give a whole number of ripples");
    readonly Option<string> delays = Options.Text("--delays", "LIST", "The delays of --tolerance and --ripples, such as 0.53us,9.87us");
    readonly Option<string> modes = Options.Text("--modes", "guards|all|LIST", "Compare several modes; guards is every guard in 2K and 8K");
    readonly Option<bool> simulateR = Options.Switch("--simulate-r", "Run the article's per-carrier simulation of R");
    readonly Option<string> rawBer = Options.Text("--raw-ber", "BER", "The BER before Viterbi that --simulate-r aims at; by default 5e-2");
    readonly Option<string> report = new("--report", "-o") { HelpName = "FILE", Description = "Also write an HTML report" };
    readonly Option<bool> json = Options.Json();
    readonly Host host;
    readonly EchoOptions echoes;
    readonly SettingsOptions settings;

    PredictCommand(Command command, Host host)
    {
        this.host = host;
        echoes = new(command, BuiltInEchoes.Table2);
        settings = new(command, [SettingFlag.Mode, .. Parameters]);
        command.AddOptions(receiverFile, systemNoise, tolerance, ripples, delays, modes, simulateR, rawBer, report, json);
    }

    public static Command Create(Host host)
    {
        var command = new Command("predict", "Calculate ENF and END from the echo model alone");
        return command.Runs(new PredictCommand(command, host).Run).WithExample(
            "bench predict",
            "bench predict --echo 9.87us:-10dB --echo 50us:-22dB --cn-ref 18.5",
            "bench predict --receiver receiver.json --echo 2us:-3dB",
            "bench predict --echoes table2 --modes guards",
            "bench predict --tolerance --equaliser-limit 60us",
            "bench predict --simulate-r --raw-ber 2e-2",
            "bench predict --echoes f1 -o f1.html");
    }

    ExitCode Run(ParseResult parsed)
    {
        RefuseIfUnused(parsed, delays, tolerance, ripples);
        RefuseIfUnused(parsed, rawBer, simulateR);
        RefuseWithReceiver(parsed, modes, "A fitted model is for one mode.");
        RefuseWithReceiver(parsed, systemNoise, "A fitted model's C/N_REF already includes the system's noise.");
        var fitted = parsed.GetValue(receiverFile) is { } name ? new ReceiverFile(host.Workspace, name) : null;
        var loaded = fitted?.LoadForPrediction(settings.Read(parsed)) ?? settings.Load(parsed, host);
        var given = echoes.Read(parsed, host);
        var noise = parsed.Read<Db?>(systemNoise, text => Quantities.ParseDb(text));
        var receiver = new ModelledReceiver(loaded.Model, loaded.Signal.Mode, noise, fitted?.Receiver);
        var profile = new ProfileView(receiver, given ?? BuiltInEchoes.Table2);
        var views = Views(parsed, receiver, given).ToList();
        if (parsed.GetValue(report) is { } file)
        {
            host.Workspace.WriteHtml(file, HtmlReport.RenderPrediction(receiver.Model, profile.Echoes, receiver.Fitted));
        }

        if (parsed.GetValue(json))
        {
            var answer = profile.ToJson();
            views.ForEach(view => answer[view.Key] = view.ToJson());
            host.Terminal.Json(answer);
            return ExitCode.Done;
        }

        if (views.Count == 0)
        {
            profile.Show(host.Terminal);
        }

        foreach (var (i, view) in views.Index())
        {
            host.Terminal.Output.Write(i == 0 ? "" : Environment.NewLine);
            view.Show(host.Terminal);
        }

        return ExitCode.Done;
    }

    IEnumerable<IPredictionView> Views(ParseResult parsed, ModelledReceiver receiver, EchoProfile? given)
    {
        var profile = given ?? BuiltInEchoes.Table2;
        var chosenDelays = parsed.Read(delays, Quantities.ParseDelays) ?? given?.Echoes.Select(echo => echo.Delay).ToList();
        if (given is { Echoes: [] } && new[] { tolerance, ripples, simulateR }.FirstOrDefault(parsed.GetValue) is { } unused)
        {
            throw new InputException($"{unused.Name} has no echo to work on.", "Give at least one, or leave out --echoes.");
        }

        if (parsed.Read(modes, text => ModesView.ParseModes(text, receiver.Model.Mode)) is { } chosenModes)
        {
            yield return new ModesView(receiver, profile, chosenModes);
        }

        if (parsed.GetValue(tolerance))
        {
            yield return new ToleranceView(receiver, chosenDelays ?? receiver.ToleranceDelays());
        }

        if (parsed.GetValue(ripples))
        {
            yield return new RipplesView(receiver.Model.Mode, chosenDelays ?? [.. profile.Echoes.Select(echo => echo.Delay)]);
        }

        if (parsed.GetValue(simulateR))
        {
            var chosenBer = parsed.Read<double?>(rawBer, text => SimulationView.ParseRawBer(text));
            yield return new SimulationView(new(receiver, given, chosenBer));
        }
    }

    void RefuseWithReceiver(ParseResult parsed, Option<string> option, string why)
    {
        if (parsed.GetValue(option) is not null && parsed.GetValue(receiverFile) is not null)
        {
            throw new InputException($"{option.Name} cannot be used with {receiverFile.Name}. {why}", "Leave one of them out.");
        }
    }

    static void RefuseIfUnused(ParseResult parsed, Option<string> option, params Option<bool>[] users)
    {
        if (parsed.GetValue(option) is not null && !users.Any(parsed.GetValue))
        {
            throw new InputException(
                $"{option.Name} does nothing on its own.", $"Add {string.Join(" or ", users.Select(user => user.Name))}.");
        }
    }
}
