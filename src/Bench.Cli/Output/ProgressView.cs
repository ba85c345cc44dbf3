using Bench.Reports;
using static System.FormattableString;

namespace Bench.Cli;

/// <summary>Shows how far a run is: one line that rewrites itself on a terminal, or a plain line for each step when redirected.</summary>
internal sealed class ProgressView(Terminal terminal, TimeProvider wallClock)
{
    static readonly TimeSpan RedrawAfter = TimeSpan.FromMilliseconds(100);

    long drawnAt;
    Type? drawnKind;

    public void Begin()
    {
        const string Connecting = "Connecting to the instruments, and setting them up";
        if (terminal.Interactive)
        {
            terminal.ShowStatus(Connecting);
        }
        else
        {
            terminal.Note(Connecting);
        }
    }

    public void Update(RunProgress progress)
    {
        if (!terminal.Interactive)
        {
            Log(progress);
            return;
        }

        // A simulated rack reads far faster than a person does. A step of another kind may last, so it is always drawn.
        var kind = progress.Observation.GetType();
        var isDue = kind != drawnKind || wallClock.GetElapsedTime(drawnAt) >= RedrawAfter;
        if (isDue && !terminal.IsAsking && Activity(progress.Observation) is { } activity)
        {
            terminal.ShowStatus(string.Join("  ", new[] { Label(progress), activity, Time(progress) }.OfType<string>()));
            drawnAt = wallClock.GetTimestamp();
            drawnKind = kind;
        }
    }

    static string? Activity(Observation observation) => observation switch
    {
        SetUp setUp => Invariant($"calibrating at {setUp.Signal.FrequencyMHz:0.###} MHz"),
        PowerReading power => $"power meter {new Dbm(power.PowerDbm)}",
        SearchStarted => "taking the first reading",
        Reading reading => Messages.Describe(reading),
        _ => null,
    };

    static string? Label(RunProgress progress)
    {
        var place = progress.Position is { } position ? Invariant($"[{position.Point}/{position.Points}] ") : "";
        return progress.Search is { } search ? $"{place}{progress.Procedure}{(search.Point is null ? ", reference" : "")}" : null;
    }

    /// <summary>Once a run has outlasted its estimate, only the time that it has taken is known.</summary>
    static string Time(RunProgress progress) => progress.Position?.TimeLeftS is >= 1 and var left
        ? $"about {Duration(left)} left"
        : $"{Duration(progress.Observation.TimeS)} so far";

    static string Duration(double seconds) => seconds < 120 ? Invariant($"{seconds:0}\u00A0s") : Show.Duration(seconds);

    void Log(RunProgress progress)
    {
        if (progress.Observation is SetUp setUp)
        {
            terminal.Note($"Calibrating for {setUp.Signal}");
        }
        else if (progress.Observation is SearchStarted search)
        {
            var echoes = search is { Knob: Knob.EchoLevel, Echoes.Echoes: [.., var swept] }
                ? $"level at {swept.Delay}"
                : $"echoes {search.Echoes}";
            terminal.Note($"{Label(progress)}: {echoes}, {Time(progress)}");
        }
    }
}
