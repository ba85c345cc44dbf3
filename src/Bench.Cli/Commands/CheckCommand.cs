using System.CommandLine;
using System.Text.Json.Nodes;
using Bench.Drivers;
using static System.FormattableString;

namespace Bench.Cli;

/// <summary><c>bench check</c>: reaches each instrument, and then tries the signal path.</summary>
internal sealed class CheckCommand(Terminal terminal, RackWiring wiring, bool json)
{
    const int ResultWidth = 9, NameWidth = 28;

    readonly List<CheckStep> steps = [];
    readonly List<(InstrumentId Who, DialectFinding Finding)> dialects = [];

    public static Command Create(Host host)
    {
        var noRf = Options.Switch("--no-rf", "Reach the instruments, but leave RF off and the chain untried");
        var json = Options.Json();
        var command =
            new Command("check", "Reach each instrument and try the chain. It presets the instruments, as a run does") { noRf, json };
        var options = new SettingsOptions(command, SettingFlag.Mode);
        return command
            .WithExample("bench check", "bench check --config rack.json --no-rf")
            .Runs((parsed, ct) => new CheckCommand(host.Terminal, new(host, options.Load(parsed, host)), parsed.GetValue(json))
                .RunAsync(triesChain: !parsed.GetValue(noRf), ct));
    }

    static string Describe(IInstrument instrument, InstrumentSettings settings, Dbm maxLevel) => instrument switch
    {
        IModulator { CanChangeLevel: false } => "any mode; Signal:LevelDbm is not used",
        IModulator => (settings.MaxFrequencyMHz is { } top ? Invariant($"{settings.MinFrequencyMHz ?? 0} to {top} MHz; ") : "")
            + $"the level is limited to {maxLevel}",
        IEchoSimulator { Range: var range } =>
            Invariant($"{range.MostEchoes} echoes, down to {range.WeakestLevel} in steps of {range.LevelStep}"),
        INoiseAttenuator { Range: var range } =>
            $"{(instrument is INoiseGenerator ? "C/N " : "")}{range.Min} to {range.Max} in steps of {range.Step}",
        IPowerMeter { NoiseBandwidthHz: { } hertz } => Invariant($"with no filter, and noise {hertz / 1e6} MHz wide"),
        IPowerMeter => "taken to be behind a filter",
        IReceiver { Outputs: ReceiverOutputs.Packets } => "counts packets",
        IReceiver receiver when receiver.ShortestGate > TimeSpan.Zero =>
            $"a fresh BER every {Quantities.FormatDuration(receiver.ShortestGate)}",
        _ => "counts errors",
    };

    async Task<ExitCode> RunAsync(bool triesChain, CancellationToken ct)
    {
        try
        {
            await TryRackAsync(triesChain, ct);
        }
        catch (BenchException error) when (error is not InputException)
        {
            // An instrument that could not be reached has had its line.
            if (!steps.Exists(step => step.Seen.EndsWith(error.Cause, StringComparison.Ordinal)))
            {
                Report(Failure(error));
            }
        }

        ReportDialects();
        var failed = steps.Count(step => step.Result == CheckResult.Failed);
        if (json)
        {
            terminal.Json(new JsonObject { ["passed"] = failed == 0, ["steps"] = new JsonArray([.. steps.Select(ToJson)]) });
        }
        else
        {
            terminal.Line();
            terminal.Headline(failed > 0 ? Invariant($"{failed} of {steps.Count} checks failed. Mend the first, and check again.")
                : !triesChain ? "The instruments answer. The chain was not tried."
                : wiring.RunsInRealTime ? "The rack is ready for 'bench run end'."
                : "The simulated rack works. 'bench init' writes the settings of a real one.");
        }

        return failed > 0 ? ExitCode.MeasurementFailed : ExitCode.Done;
    }

    async Task TryRackAsync(bool triesChain, CancellationToken ct)
    {
        var (settings, services) = (wiring.Settings, wiring.Services((_, text) => terminal.Warning(text)));
        services = services with { ReportDialect = (who, finding) => dialects.Add((who, finding)) };
        await using var rack = await Rack.ConnectAsync(
            settings.Rack, services, (info, error) => Report(error is null ? Reached(info) : Failure(error)), ct);
        try
        {
            Section("Ranges");
            foreach (var (instrument, (role, given)) in rack.Instruments.Zip(settings.Rack.Filled()))
            {
                Report(new(role.ToString(), CheckResult.Ok, Describe(instrument, Catalogue.Resolve(role, given), services.MaxLevel)));
            }

            rack.Modulator.Check(settings.Signal.ToSignal());
            if (triesChain)
            {
                Section($"The chain, at {settings.Signal.ToSignal()}");
                await new ChainTrial(rack, settings, Report).RunAsync(ct);
            }
        }
        finally
        {
            foreach (var doubt in await rack.MakeSafeAsync())
            {
                Report(new("Leaving the rack safe", CheckResult.Failed, doubt, "See to it by hand."));
            }
        }
    }

    void ReportDialects()
    {
        if (dialects.Count > 0)
        {
            Section("Lines to add to the settings");
        }

        foreach (var (who, finding) in dialects)
        {
            var result = finding.IsNeeded ? CheckResult.Failed : CheckResult.Warning;
            Report(new($"{who.Role}'s dialect", result, finding.Seen, $"Add to Rack:{who.Role}: {finding.Line}"));
        }
    }

    static CheckStep Reached(InstrumentInfo info) => new(
        info.Id.Role.ToString(),
        CheckResult.Ok,
        $"{Where(info.Id)}\n{info.Identity}" + (info.Options.Count == 0 ? "" : $"\noptions {string.Join(", ", info.Options)}"));

    static CheckStep Failure(BenchException error) => error is InstrumentException { Who: var who }
        ? new(who.Role.ToString(), CheckResult.Failed, $"{Where(who)}{SentIn(error)}\n{error.Cause}", error.Remedy)
        : new("The chain", CheckResult.Failed, error.Cause, error.Remedy);

    static string SentIn(BenchException error) =>
        string.Concat(
            error.Message.Split('\n').Where(line => line.StartsWith("  sent:", StringComparison.Ordinal)).Select(line => $"\n{line[2..]}"));

    static string Where(InstrumentId who) => $"{who.Driver} at {who.Resource}";

    static JsonObject ToJson(CheckStep step) =>
        new() { ["name"] = step.Name, ["result"] = step.Result.Keyword(), ["seen"] = step.Seen, ["fix"] = step.Remedy };

    void Section(string title)
    {
        if (!json)
        {
            terminal.Headline($"\n{title}");
        }
    }

    void Report(CheckStep step)
    {
        steps.Add(step);
        if (!json)
        {
            var result = step.Result == CheckResult.Failed ? "FAILED" : step.Result.Keyword();
            var details = step.Seen.Replace("\n", "\n" + new string(' ', ResultWidth + NameWidth), StringComparison.Ordinal);
            terminal.Line(
                $"{result,-ResultWidth}{step.Name,-NameWidth}{details}"
                    + (step.Remedy is null ? "" : $"\n{"",ResultWidth}fix: {step.Remedy}"));
        }
    }
}
