using System.ComponentModel;

namespace Bench.Streams;

/// <summary>The receiver's program: packets or text from its standard output, and perhaps samples to its standard input.</summary>
sealed class ProgramFeed : PacketFeed
{
    const string TryByHand = "Run Rack:Receiver:Command by hand, and read its messages.";

    static readonly TimeSpan ExitTime = TimeSpan.FromSeconds(3);

    readonly IReadOnlyList<string> command;
    readonly string folder;
    readonly TimeSpan timeout;
    Started? running;

    /// <param name="who">Names it in errors.</param>
    /// <param name="settings">The receiver's.</param>
    /// <param name="workingDirectory">What a relative <c>Folder</c> starts from.</param>
    public ProgramFeed(InstrumentId who, InstrumentSettings settings, string workingDirectory)
        : base(who with { Resource = Describe(settings.Command ?? []) })
    {
        if (settings.Command is not [{ Length: > 0 }, ..] || (string.Concat(settings.Command) + settings.Folder).Contains('\0'))
        {
            throw settings.Missing(Role.Receiver, "Command", """Give a list of words, as in ["python3", "receiver.py", "{mode}"].""");
        }

        command = settings.Command;
        folder = Path.GetFullPath(Path.Combine(workingDirectory, settings.Folder ?? ""));
        timeout = settings.Timeout ?? DefaultTimeout;
    }

    /// <summary>Takes the output of a program that prints text in place of packets, on the reading thread.</summary>
    public Action<ReadOnlySpan<byte>>? TextHandler { get; set; }

    /// <summary>How often the program has been started.</summary>
    public int Starts { get; private set; }

    /// <summary>A command on one line, for people to read.</summary>
    public static string Describe(IEnumerable<string> command) =>
        PlainText.Clean(string.Join(' ', command.Select(word => word == "" || word.Contains(' ') ? $"\"{word}\"" : word)));

    public override string Identify()
    {
        FindProgram();
        return $"the program {Who.Resource}";
    }

    public override async Task StartAsync(Signal signal, CancellationToken ct)
    {
        List<string> arguments = [.. command.Skip(1).Select(word => Fill(word, signal))];
        if (running?.Mode == signal.Mode && running.Arguments.SequenceEqual(arguments) && !HasReportedFailure)
        {
            return;
        }

        await DisposeAsync();
        ForgetFailure();
        Framer.Restart();
        try
        {
            var process = new ChildProcess(FindProgram(), arguments, folder, printsText: TextHandler is not null);
            var stop = new CancellationTokenSource();
            var reading = OnOwnThread(() => Read(process.Output));
            running = new(process, signal.Mode, arguments, stop, reading, WatchAsync(process, stop.Token));
            Starts++;
        }
        catch (Win32Exception error)
        {
            throw Fault(
                $"the program cannot be started: {error.Message}", "For a script, give its interpreter as the first word of the Command.");
        }
    }

    /// <summary>Returns when the program has taken the samples.</summary>
    public async Task WriteAsync(ReadOnlyMemory<byte> samples, CancellationToken ct)
    {
        ThrowIfFailed();
        var started = running!;
        var process = started.Process;
        try
        {
            // On Windows a write to a pipe cannot be cancelled. It ends when the program does.
            await process.Input.WriteAsync(samples, CancellationToken.None).AsTask().WaitAsync(timeout, ct);
        }
        catch (TimeoutException)
        {
            Fail(
                $"the program has read no samples for {Quantities.FormatDuration(timeout)}{StandardErrorOf(process)}",
                "Check that the program reads samples from its standard input. If it is only slow, raise Rack:Receiver:Timeout.");
        }
        catch (IOException)
        {
            await FailUnlessEndedAsync(started, "has closed its standard input", ct);
        }

        ThrowIfFailed();
    }

    /// <summary>Throws as soon as the program can print no more, for a program whose silence is a result.</summary>
    public async Task ThrowIfEndedAsync(CancellationToken ct)
    {
        if (running is { } started && (started.Reading.IsCompleted || started.Process.HasExited))
        {
            await FailUnlessEndedAsync(started, "has closed its standard output", ct);
        }

        ThrowIfFailed();
    }

    public override async ValueTask DisposeAsync()
    {
        if (running is not { } ending)
        {
            return;
        }

        running = null;
        await ending.Stop.CancelAsync();
        await ending.Watching.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await ending.Process.DisposeAsync();
        await ending.Reading.WaitAsync(ExitTime).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        ending.Stop.Dispose();
    }

    static string StandardErrorOf(ChildProcess process) =>
        process.LastErrors is { Count: > 0 } lines ? string.Join("\n    ", lines.Prepend(". Its standard error ends:")) : "";

    string FindProgram()
    {
        if (!Directory.Exists(folder))
        {
            throw Fault($"the program's folder, {PlainText.Clean(folder)}, does not exist", "Correct Rack:Receiver:Folder.");
        }

        return ChildProcess.Find(command[0], folder) ?? throw Fault(
            $"the program {PlainText.Quote(command[0])} was not found, on PATH or in {PlainText.Clean(folder)}",
            command[0].Contains(' ')
                ? "Give each word of Rack:Receiver:Command as its own item of the list: no shell splits them."
                : "Install it, or give its path as the first word of Rack:Receiver:Command.");
    }

    // If it has ended, its exit code is the better message.
    async Task FailUnlessEndedAsync(Started started, string what, CancellationToken ct)
    {
        await started.Watching.WaitAsync(ExitTime, ct).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        ct.ThrowIfCancellationRequested();
        Fail($"the program {what}{StandardErrorOf(started.Process)}", TryByHand);
    }

    async Task WatchAsync(ChildProcess process, CancellationToken stop)
    {
        var code = await process.WaitForExitAsync(stop);
        Fail($"the program ended, with exit code {Numbers.Format(code)}{StandardErrorOf(process)}", TryByHand);
    }

    void Read(Stream output)
    {
        var buffer = new byte[64 * 1024];
        var take = TextHandler ?? Framer.Push;
        while (output.Read(buffer) is > 0 and var count)
        {
            take(buffer.AsSpan(0, count));
        }
    }

    sealed record Started(
        ChildProcess Process, DvbtMode Mode, List<string> Arguments, CancellationTokenSource Stop, Task Reading, Task Watching);
}
