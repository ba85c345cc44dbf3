using System.Text.RegularExpressions;
using Bench.Procedures;
using Bench.Simulation;
using static System.FormattableString;

namespace Bench.Benchmarks;

/// <summary>What a run said, beside the truth.</summary>
/// <param name="Case">The rack.</param>
/// <param name="Row">The result, unless the run ended in an error.</param>
/// <param name="Messages">Its warnings, errors and notes, without those about the model, which say nothing of the rack.</param>
/// <param name="RackTimeS">The rack time from connecting to the answer.</param>
internal sealed record RackOutcome(RackCase Case, ResultRow? Row, IReadOnlyList<string> Messages, double RackTimeS)
{
    const double SlackDb = 0.05;

    static readonly TimeSpan LongestOnTheRack = TimeSpan.FromHours(4);

    /// <summary>Whether the run hung, or threw anything but one of Bench's own errors.</summary>
    public bool Crashed { get; private init; }

    public double Truth => Case.Truth.Of(Case.Figure);

    /// <summary>Whether the exit code would be 0.</summary>
    public bool Succeeded => Row is not null && Row.Status.IsResult();

    public Estimate? Figure => !Succeeded ? null : Case.Figure switch
    {
        Benchmarks.Figure.EndTotal => Of(Row!.EndTotalDb, Row.EndU95Db),
        Benchmarks.Figure.CnRef => Of(Row!.CnRefDb, Row.CnRefU95Db),
        Benchmarks.Figure.Enf => Of(Row!.Enf, Row.EnfU95),
        _ => Of(Row!.EchoLevelDb, Row.EchoLevelU95Db),
    };

    public bool HoldsTruth => Figure is { } figure && Math.Abs(figure.Value - Truth) <= figure.U95;

    /// <summary>Whether the truth is within 0.05 dB of the interval, or "no reception" is both said and true.</summary>
    public bool IsRight => Figure is { } figure
        ? Math.Abs(figure.Value - Truth) <= figure.U95 + Slack
        : Row?.Status == PointStatus.NoReception && double.IsInfinity(Truth);

    public bool NamesCause => Case.Traits.SelectMany(trait => trait.Causes)
        .Any(cause => Messages.Any(message => Regex.IsMatch(message, $@"\b{cause}", RegexOptions.IgnoreCase)));

    public bool IsSilentlyWrong => Succeeded && !IsRight && !NamesCause;

    // An ENF is given the error that would move the END by that much.
    double Slack => Case.Figure == Benchmarks.Figure.Enf ? (Row?.A1 ?? 0) * (new Db(SlackDb).ToRatio() - 1) : SlackDb;

    public static async Task<RackOutcome[]> OfAsync(IReadOnlyList<RackCase> cases)
    {
        var outcomes = new RackOutcome[cases.Count];
        await Parallel.ForAsync(0, cases.Count, async (i, _) => outcomes[i] = await OfAsync(cases[i]));
        return outcomes;
    }

    public static async Task<RackOutcome> OfAsync(RackCase rack, Action<Observation>? trace = null)
    {
        var clock = new VirtualClock();
        using var hung = new CancellationTokenSource();
        var messages = new List<string>();
        void Observe(Observation observation)
        {
            trace?.Invoke(observation);
            if (observation is Notice notice)
            {
                messages.Add(notice.Text);
            }

            if (clock.Elapsed > LongestOnTheRack)
            {
                hung.Cancel();
            }
        }

        try
        {
            var run = rack.Run with { Observer = Observe };
            var results = await run.RunAsync(new("racks", [rack.Job]), new SimulatedRack(run.Simulator, clock), hung.Token);
            var point = results.Jobs[0].Points[^1];
            var said = messages.Concat(results.Warnings).Concat(results.Errors).Append(point.Row.Note).OfType<string>();
            var aboutModel = ModelWarnings.For(point.Echoes, rack.Job.Signal.Mode);
            return new(rack, point.Row, [.. said.Except(aboutModel)], clock.Elapsed.TotalSeconds);
        }
        catch (BenchException error)
        {
            return new(rack, null, [.. messages, error.Message], clock.Elapsed.TotalSeconds);
        }
        catch (Exception error)
        {
            var what = hung.IsCancellationRequested ? "It did not end." : $"{error}";
            return new(rack, null, [what], clock.Elapsed.TotalSeconds) { Crashed = true };
        }
    }

    public string Summary()
    {
        var format = Case.Figure == Benchmarks.Figure.Enf ? "0.00000" : "0.000";
        var figure = Figure is { } given ? $"{Numbers.Format(given.Value, format)} ± {Numbers.Format(given.U95, format)}" : "no figure";
        var truth = double.IsFinite(Truth) ? Numbers.Format(Truth, format) : "no reception";
        return Invariant($"{Case.Figure.Keyword()}: truth {truth}, {figure}, {Row?.Status.Keyword() ?? "error"}, {RackTimeS:0.0} s")
            + (IsSilentlyWrong ? ", SILENTLY WRONG" : "")
            + string.Concat(Messages.Select(message => $"\n    {message.ReplaceLineEndings(" ")}"));
    }

    public override string ToString() => $"{Case}\n  {Summary()}";

    static Estimate? Of(double? value, double? u95) => value is { } known ? new(known, u95 ?? 0) : null;
}
