using Bench.Procedures;
using Bench.Reports;
using static System.FormattableString;

namespace Bench.Cli;

/// <summary>Shows how far a run is: one line that rewrites itself on a terminal, or a plain line for each point when redirected.</summary>
internal sealed class ProgressView(Terminal terminal, Plan plan, MethodSettings settings, TimeProvider wallClock)
{
    const int LongestLine = 79;
    static readonly TimeSpan RedrawAfter = TimeSpan.FromMilliseconds(100);

    readonly List<(int Job, double Seconds)> estimates = [.. RackTime.Of(plan, settings).Select(point => (point.Job, point.Seconds))];
    (int Index, double TimeS)? first;
    string point = "";
    double endsAtS;
    long drawnAt;
    bool lineIsOpen;

    // A line that reaches the last column wraps, and a carriage return then no longer finds its start.
    int Width => Math.Clamp(terminal.Width - 1, 1, LongestLine);

    bool IsDueForRedraw => !lineIsOpen || wallClock.GetElapsedTime(drawnAt) >= RedrawAfter;

    public static string Describe(Reading reading) =>
        (reading.EchoLevelDb is { } level ? $"echo {new Db(level)}" : $"att {new Db(reading.AttenuationDb)}")
        + (reading.Ratio is { } ratio ? $", {(reading.Packets is null ? "BER" : "PER")} {Numbers.Format(ratio, "0.0e0")}" : ", no lock");

    public void Observe(Observation observation)
    {
        if (observation is SearchStarted search)
        {
            Begin(search);
            if (!terminal.Interactive)
            {
                var echoes = search.Knob == Knob.EchoLevel ? $"level at {search.Echoes.Echoes[^1].Delay}" : $"echoes {search.Echoes}";
                terminal.Note($"{point}: {echoes}, {Left(search.TimeS)}");
            }
        }
        else if (observation is Reading reading && terminal.Interactive && IsDueForRedraw)
        {
            var line = $"{point}  {Describe(reading)}  {Left(reading.TimeS)}";
            terminal.Errors.Write($"\r{line.PadRight(LongestLine)[..Width]}\r");
            (drawnAt, lineIsOpen) = (wallClock.GetTimestamp(), true);
        }
    }

    /// <summary>Takes the line away, so that something else can be written.</summary>
    public void Clear()
    {
        terminal.Errors.Write(lineIsOpen ? $"\r{new string(' ', Width)}\r" : "");
        lineIsOpen = false;
    }

    string Left(double timeS) => (endsAtS - timeS) switch
    {
        < 1 => "nearly done",
        < 120 and var seconds => Invariant($"about {seconds:0} s left"),
        var seconds => $"about {Show.Duration(seconds)} left",
    };

    void Begin(SearchStarted search)
    {
        var procedure = plan.Jobs[search.Job].Procedure;
        if (search.Point is null && first is not null)
        {
            point = $"{point.Split(' ')[0]} {procedure}, reference";
            return;
        }

        var index = Math.Min(estimates.Count(estimate => estimate.Job < search.Job) + (search.Point ?? 0), estimates.Count - 1);
        first ??= (index, search.TimeS);

        // The estimate is for an ideal receiver. As points finish, it is scaled by how this one has compared.
        var planned = estimates[first.Value.Index..Math.Max(first.Value.Index, index)].Sum(estimate => estimate.Seconds);
        var pace = (search.TimeS - first.Value.TimeS + 60) / (planned + 60);
        var ahead = estimates[index..].Sum(estimate => estimate.Seconds);
        endsAtS = planned > 0 ? search.TimeS + (pace * ahead) : first.Value.TimeS + ahead;
        point = Invariant($"[{index + 1}/{estimates.Count}] {procedure}{(search.Point is null ? ", reference" : "")}");
    }
}
