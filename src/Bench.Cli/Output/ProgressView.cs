using Bench.Reports;
using static System.FormattableString;

namespace Bench.Cli;

/// <summary>Shows how far a run is: one line that rewrites itself on a terminal, or a plain line for each point when redirected.</summary>
internal sealed class ProgressView(Terminal terminal, TimeProvider wallClock)
{
    static readonly TimeSpan RedrawAfter = TimeSpan.FromMilliseconds(100);

    long drawnAt;
    bool lineIsOpen;

    bool IsDueForRedraw => !lineIsOpen || wallClock.GetElapsedTime(drawnAt) >= RedrawAfter;

    public void Update(RunProgress progress)
    {
        if (progress.Position is not { } position)
        {
            return;
        }

        if (progress.Observation is SearchStarted search && !terminal.Interactive)
        {
            var echoes = search.Knob == Knob.EchoLevel ? $"level at {search.Echoes.Echoes[^1].Delay}" : $"echoes {search.Echoes}";
            terminal.Note($"{Label(progress, position)}: {echoes}, {TimeLeft(position)}");
        }
        else if (progress.Observation is Reading reading && terminal.Interactive && IsDueForRedraw)
        {
            var line = $"{Label(progress, position)}  {Messages.Describe(reading)}  {TimeLeft(position)}";
            terminal.ShowStatus(line);
            drawnAt = wallClock.GetTimestamp();
            lineIsOpen = true;
        }
    }

    /// <summary>Shows a message in place of the progress line.</summary>
    public void ShowMessage(Message message)
    {
        Clear();
        terminal.Show(message);
    }

    /// <summary>Erases the line, so that something else can be written.</summary>
    public void Clear()
    {
        terminal.ClearStatus();
        lineIsOpen = false;
    }

    static string Label(RunProgress progress, PlanPosition position) =>
        Invariant($"[{position.Point}/{position.Points}] {progress.Procedure}{(progress.Search?.Point is null ? ", reference" : "")}");

    static string TimeLeft(PlanPosition position) => position.TimeLeftS switch
    {
        < 1 => "nearly done",
        < 120 and var seconds => Invariant($"about {seconds:0} s left"),
        var seconds => $"about {Show.Duration(seconds)} left",
    };
}
