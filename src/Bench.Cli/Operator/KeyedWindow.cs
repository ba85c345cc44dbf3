using static System.FormattableString;

namespace Bench.Cli;

/// <summary>One window that the operator ends with a key. It is told of the time and the keys, and says what to show.</summary>
internal sealed class KeyedWindow(TimeSpan wait, TimeSpan window)
{
    public const string Legend = """
        Watch the picture, and press a key as soon as it fails:
          Space      a failure: blocks, a freeze, or a loss of the picture
          N          there is no picture when the window begins, at the beep
          Backspace  takes either back, within 2 s
          P          pauses, and goes on
        """;

    const int BarLength = 20;
    static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    TimeSpan waitLeft = wait;
    TimeSpan watched;
    TimeSpan graceLeft;
    FailureSample? keyed;
    bool isPaused;

    /// <summary>Null until the window is over.</summary>
    public FailureSample? Result => keyed switch
    {
        null => !IsWaiting && watched >= window ? FailureSample.Clean(window) : null,
        _ => graceLeft <= TimeSpan.Zero ? keyed : null,
    };

    /// <summary>Whether the picture is still given time to return, so that a failure does not count.</summary>
    public bool IsWaiting => waitLeft > TimeSpan.Zero;

    public string Line => this switch
    {
        { Result: { } result } => Describe(result),
        { isPaused: true } => $"Paused with {Seconds(window - watched)} left. Press P to go on.",
        { keyed: { } sample } => $"{Describe(sample)} Backspace takes it back: {Seconds(graceLeft)}",
        { IsWaiting: true } => $"Waiting for the picture: {Seconds(waitLeft)}",
        _ => $"WATCH [{Bar}] {Seconds(window - watched),4} left   Space: failure   N: no picture",
    };

    string Bar => new string('#', (int)(BarLength * (watched / window))).PadRight(BarLength, '.');

    /// <summary>The window's own time stands still during a pause and after a key, since the operator is not watching then.</summary>
    public void Advance(TimeSpan time)
    {
        if (isPaused)
        {
            return;
        }

        if (keyed is not null)
        {
            graceLeft -= time;
        }
        else if (IsWaiting)
        {
            waitLeft -= time;
        }
        else
        {
            watched = watched + time < window ? watched + time : window;
        }
    }

    public void Press(ConsoleKey key)
    {
        var isWatching = !isPaused && !IsWaiting && keyed is null;
        switch (key)
        {
            case ConsoleKey.P:
                isPaused = !isPaused;
                break;
            case ConsoleKey.Backspace or ConsoleKey.U:
                keyed = null;
                break;
            case ConsoleKey.Spacebar or ConsoleKey.N when isWatching:
                keyed = key == ConsoleKey.N ? FailureSample.NoPicture : FailureSample.FailedAfter(watched);
                graceLeft = Grace;
                break;
        }
    }

    static string Describe(FailureSample sample) => sample.Failures switch
    {
        null => "No picture.",
        0 => Invariant($"Clean for {sample.Watched.TotalSeconds:0.#} s."),
        _ => Invariant($"Failure after {sample.Watched.TotalSeconds:0.0} s."),
    };

    static string Seconds(TimeSpan time) => Invariant($"{Math.Ceiling(time.TotalSeconds):0} s");
}
