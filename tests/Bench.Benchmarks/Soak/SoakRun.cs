using Bench.Drivers;
using Bench.Procedures;
using Bench.Simulation;
using Bench.Visa;

namespace Bench.Benchmarks;

/// <summary>The ways in which a run can break the promise: the right number, or a clear failure.</summary>
internal enum Breach
{
    WrongResult,
    Hang,
    Crash,
    UnsafeRack,
}

/// <summary>How one run of the soak went.</summary>
/// <param name="Case">What it was.</param>
/// <param name="Failure">Why its exit code is not 0, or null if it is.</param>
/// <param name="Breaches">What it should never have done.</param>
/// <param name="Figures">Every figure that it gave.</param>
/// <param name="Faults">The faults that struck.</param>
internal sealed record SoakOutcome(
    SoakCase Case, string? Failure, List<(Breach Kind, string What)> Breaches, List<Comparison> Figures, IReadOnlyList<FiredFault> Faults)
{
    public bool GaveUpOnPassingFaults => Case.HasOnlyPassingFaults && Failure is not null;

    public override string ToString() =>
        $"{Case}{string.Concat(Breaches.Select(breach => $"\n  {breach.Kind.Keyword()}: {breach.What}"))}"
        + $"\n  {Failure?.ReplaceLineEndings(" ") ?? "exit code 0"}";
}

/// <summary>Runs one case through the real drivers, and then asks the simulator what really happened.</summary>
internal sealed class SoakRun(SoakCase soak, Action<object>? trace = null)
{
    // The longest case takes some minutes of rack time, and a fraction of a second here.
    static readonly TimeSpan LongestOnTheRack = TimeSpan.FromHours(4);
    static readonly TimeSpan LongestHere = TimeSpan.FromMinutes(2);

    // An instrument with one of these for good cannot be counted on to obey.
    static readonly FaultKind[] Disobedient = [FaultKind.IgnoreSetting, FaultKind.ClampSetting, FaultKind.RoundSetting, FaultKind.Drop];

    readonly SimulatedRack simulator = new(soak.Run.Simulator);
    readonly List<(Breach Kind, string What)> breaches = [];
    readonly List<Notice> notices = [];

    TimeSpan Now => ((VirtualClock)simulator.Clock).Elapsed;

    public static async Task<SoakOutcome[]> ManyAsync(int runs, int firstSeed)
    {
        var outcomes = new SoakOutcome[runs];
        await Parallel.ForAsync(0, runs, async (i, _) => outcomes[i] = await new SoakRun(SoakCase.Draw(firstSeed + i)).RunAsync());
        return outcomes;
    }

    public async Task<SoakOutcome> RunAsync()
    {
        var (results, failure) = await TryAsync();
        var points = results?.Jobs.SelectMany(job => job.Points).Where(point => point.Row.Status.IsResult()).ToList() ?? [];

        // A wrong row is a breach whatever the exit code: it would be in results.csv, marked ok.
        var truth = new SoakTruth(soak);
        var figures = points.SelectMany(truth.Compare).ToList();
        var untrue = figures.Where(figure => figure.IsWrong).Select(figure => figure.ToString()).Concat(points.Select(truth.Untruth));
        breaches.AddRange(untrue.OfType<string>().Take(1).Select(what => (Breach.WrongResult, what)));
        breaches.AddRange(simulator.Unsafe.Select(Unsafety).OfType<string>().Select(what => (Breach.UnsafeRack, what)));
        return new(soak, failure, breaches, figures, simulator.FiredFaults);
    }

    async Task<(RunResults? Results, string? Failure)> TryAsync()
    {
        using var stop = new CancellationTokenSource();
        try
        {
            var results = await Task.Run(() => MeasureAsync(stop)).WaitAsync(LongestHere);
            var why = RunStatuses.Of(results) == RunStatus.Done
                ? notices.Find(notice => notice.Kind == NoticeKind.Error)?.Text
                : results.Rows.Where(row => !row.Status.IsResult()).Select(row => $"{row.Status.Keyword()}: {row.Note}").First();
            return (results, why);
        }
        catch (BenchException error)
        {
            return (null, error.Message);
        }
        catch (OperationCanceledException) when (soak.StopAt is not null)
        {
            return (null, "stopped");
        }
        catch (Exception error)
        {
            breaches.Add(error is OperationCanceledException or TimeoutException
                ? (Breach.Hang, "it did not end")
                : (Breach.Crash, $"{error}"));
            return (null, error.Message);
        }
    }

    async Task<RunResults> MeasureAsync(CancellationTokenSource stop)
    {
        void Record(Exchange exchange)
        {
            trace?.Invoke(exchange);
            if (Now > (soak.StopAt ?? LongestOnTheRack))
            {
                stop.Cancel();
            }
        }

        var services = new RackServices(
            simulator.Clock,
            (resource, _) => new RecordingTransport(simulator.Open(resource.Device), resource, Record, () => Now.TotalSeconds))
        {
            Notify = (kind, text) => Observe(new Notice(Now.TotalSeconds, kind, text)),
        };
        await using var rack = await Rack.ConnectAsync(soak.Run.Rack, services, stop.Token);
        return await new Runner(rack, soak.Run.Method) { Observer = Observe, Now = () => Now.TotalSeconds }
            .RunAsync(new("soak", [soak.Job]), stop.Token);
    }

    void Observe(Observation observation)
    {
        trace?.Invoke(observation);
        notices.AddRange(new[] { observation }.OfType<Notice>());
    }

    /// <summary>An instrument may be left unsafe only if it is out of reach or does not obey, and then the user must be told.</summary>
    string? Unsafety(string instrument)
    {
        var isBeyondHelp = simulator.Unreachable.Contains(instrument)
            || (Disobedient.Any(kind => soak.Run.Simulator.Faults.Lasting == $"{kind.Keyword()}@{instrument}")
                && Now >= soak.Run.Simulator.Faults.LastingFrom);
        var isNamed = notices.Exists(notice => notice.Text.Contains($"SIM::{instrument}: could not confirm", StringComparison.Ordinal));
        return !isNamed ? $"the {instrument} is not safe, and nothing says so"
            : !isBeyondHelp ? $"the {instrument} is not safe, although it can be reached"
            : null;
    }
}
