using Bench.Drivers;
using Bench.Procedures;
using static System.FormattableString;

namespace Bench.Lab;

/// <summary>Connects to each instrument, lists its ranges, and then tests the signal path.</summary>
internal sealed class RackCheck(Workspace workspace, BenchSettings given, CheckOptions options)
{
    readonly RackConnector connector = new(workspace, given);
    readonly List<CheckStep> steps = [];
    readonly List<(InstrumentId Who, DialectFinding Finding)> dialects = [];
    string? section;

    public async Task<CheckOutcome> RunAsync(CancellationToken ct)
    {
        try
        {
            await CheckRackAsync(ct);
        }
        catch (BenchException error) when (error is not InputException)
        {
            // An instrument that could not be reached already has its step.
            if (!steps.Exists(step => step.Seen.EndsWith(error.Cause, StringComparison.Ordinal)))
            {
                Report(Failure(error));
            }
        }

        ReportDialects();
        return new(steps);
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
        IReceiver { Info.IsManual: true } => "the operator types its BER, or watches its picture with --criterion clean:30s",
        IReceiver { Outputs: ReceiverOutputs.Failures } => "reports failures of the picture",
        IReceiver { Outputs: ReceiverOutputs.Packets | ReceiverOutputs.Failures } => "counts packets, and failures of the picture",
        IReceiver { Outputs: ReceiverOutputs.Packets } => "counts packets",
        IReceiver receiver when receiver.ShortestGate > TimeSpan.Zero =>
            $"a fresh BER every {Quantities.FormatDuration(receiver.ShortestGate)}",
        _ => "counts errors",
    };

    async Task CheckRackAsync(CancellationToken ct)
    {
        var settings = connector.Settings;
        var services = connector.Services(Show) with
        {
            ReportDialect = (who, finding) => dialects.Add((who, finding)),
        };
        await using var rack = await Rack.ConnectAsync(
            settings.Rack, services, (info, error) => Report(error is null ? Reached(info) : Failure(error)), ct);
        try
        {
            section = "Ranges";
            foreach (var (instrument, (role, written)) in rack.Instruments.Zip(settings.Rack.Filled()))
            {
                Report(new(role.ToString(), CheckResult.Ok, Describe(instrument, Catalogue.Resolve(role, written), services.MaxLevel)));
            }

            rack.Modulator.Check(settings.Signal.ToSignal());
            RackChecks.CheckCriterion(rack, settings.Search.Criterion ?? Criterion.DefaultFor(rack.Receiver.Outputs));
            if (!options.NoRf)
            {
                section = $"The signal path, at {settings.Signal.ToSignal()}";
                await new SignalPathCheck(rack, settings, Report).RunAsync(ct);
            }
        }
        finally
        {
            foreach (var unconfirmed in await rack.MakeSafeAsync())
            {
                Report(new("Leaving the rack safe", CheckResult.Failed, unconfirmed, "Do this by hand."));
            }
        }
    }

    void Show(NoticeKind kind, string text) =>
        workspace.OnMessage?.Invoke(new(kind == NoticeKind.Instruction ? MessageLevel.Note : MessageLevel.Warning, text));

    void ReportDialects()
    {
        section = "Lines to add to the settings";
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
        : new("The signal path", CheckResult.Failed, error.Cause, error.Remedy);

    static string SentIn(BenchException error) =>
        string.Concat(
            error.Message.Split('\n').Where(line => line.StartsWith("  sent:", StringComparison.Ordinal)).Select(line => $"\n{line[2..]}"));

    static string Where(InstrumentId who) => who.Driver == Catalogue.Manual ? who.Driver : $"{who.Driver} at {who.Resource}";

    void Report(CheckStep step)
    {
        steps.Add(step with { Section = section });
        options.OnStep?.Invoke(steps[^1]);
    }
}
