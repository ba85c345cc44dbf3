using Bench.Drivers;

namespace Bench.Cli;

/// <summary>The person at the keyboard, who works the manual instruments and watches the picture.</summary>
internal sealed class TerminalOperator(Terminal terminal, TimeProvider wallClock) : IOperator
{
    const char Beep = '\a';
    static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(20);

    // After a longer gap between two polls the process was stopped, and nobody could press a key.
    static readonly TimeSpan LongestTick = TimeSpan.FromMilliseconds(500);

    bool hasShownLegend;

    public bool TimesWindows => terminal.ReadKey is not null;

    public Task<string?> AskAsync(string request, CancellationToken ct) => WhileAskingAsync(() =>
    {
        terminal.Note($"\n{request}");
        return terminal.ReadLineAsync(ct);
    });

    public Task<FailureSample?> WatchAsync(string instructions, TimeSpan wait, TimeSpan window, CancellationToken ct) =>
        WhileAskingAsync(async () =>
        {
            try
            {
                await InstructAsync(instructions, ct);
                return (FailureSample?)await TimeAsync(new(wait, window), ct);
            }
            catch (Exception error) when (error is IOException or InvalidOperationException)
            {
                // The terminal has been closed.
                return null;
            }
        });

    async Task<T> WhileAskingAsync<T>(Func<Task<T>> ask)
    {
        terminal.IsAsking = true;
        try
        {
            terminal.KeepStatus();
            return await ask();
        }
        finally
        {
            terminal.IsAsking = false;
        }
    }

    async Task InstructAsync(string instructions, CancellationToken ct)
    {
        string[] paragraphs = [hasShownLegend ? "" : KeyedWindow.Legend + "\n", instructions];
        hasShownLegend = true;
        if (string.Concat(paragraphs) == "")
        {
            return;
        }

        // A key that was pressed before the instructions were shown does not confirm them.
        _ = KeysWaiting().Count();
        terminal.Note($"\n{string.Join('\n', paragraphs.Where(text => text != ""))}\nThen press Enter.");
        while (!KeysWaiting().Contains(ConsoleKey.Enter))
        {
            await Task.Delay(Poll, wallClock, ct);
        }
    }

    async Task<FailureSample> TimeAsync(KeyedWindow window, CancellationToken ct)
    {
        var shown = "";
        var lastPoll = wallClock.GetTimestamp();
        while (true)
        {
            if (window.Line != shown)
            {
                terminal.ShowStatus(shown = window.Line);
            }

            if (window.Result is { } result)
            {
                return result;
            }

            await Task.Delay(Poll, wallClock, ct);
            var tick = wallClock.GetElapsedTime(lastPoll);
            lastPoll = wallClock.GetTimestamp();
            var wasWaiting = window.IsWaiting;
            KeysWaiting().ToList().ForEach(window.Press);
            window.Advance(tick < LongestTick ? tick : LongestTick);
            if (wasWaiting && !window.IsWaiting)
            {
                terminal.Errors.Write(Beep);
            }
        }
    }

    IEnumerable<ConsoleKey> KeysWaiting()
    {
        while (terminal.ReadKey?.Invoke() is { } key)
        {
            yield return key;
        }
    }
}
