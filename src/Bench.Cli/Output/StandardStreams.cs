using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Bench.Cli;

/// <summary>The process's standard output and error. Writing to standard error, where a run reports, never blocks.</summary>
internal sealed class StandardStreams : IDisposable
{
    const int ErrorDescriptor = 2;

    static readonly TimeSpan PatienceBeforeOutput = TimeSpan.FromSeconds(1);
    static readonly TimeSpan PatienceAtExit = TimeSpan.FromSeconds(5);
    static readonly TimeSpan BetweenWidthChecks = TimeSpan.FromMilliseconds(250);

    readonly QueuedWriter errors;

    public StandardStreams()
    {
        // Windows consoles default to a code page that has no µ or ±.
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        errors = new(OpenErrors());

        // The console's own writer makes a system call for every 256 characters.
        var output = Console.IsOutputRedirected
            ? new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 16) { AutoFlush = true }
            : Console.Out;
        Console.SetOut(new OrderedWriter(output, errors));
    }

    public Terminal CreateTerminal()
    {
        var interactive = !Console.IsOutputRedirected && !Console.IsErrorRedirected;
        var terminal = new Terminal(Console.Out, errors, new(() => Console.In), interactive)
        {
            ReadKey = ConsoleKeys.AreAvailable ? ConsoleKeys.TryRead : null,
            FitsOutput = !Console.IsOutputRedirected,
            FitsErrors = !Console.IsErrorRedirected,
        };
        if ((terminal.FitsOutput || terminal.FitsErrors) && TryReadWidth(terminal))
        {
            new Thread(() => FollowWidth(terminal)) { IsBackground = true, Name = nameof(FollowWidth) }.Start();
        }

        return terminal;
    }

    /// <summary>Waits for the last messages. A person will release a console, but a pipe may never be read.</summary>
    public void Dispose() => errors.Drain(Console.IsErrorRedirected ? PatienceAtExit : TimeSpan.MaxValue);

    // A console that is paused may not answer this question either, so the run does not ask it.
    static void FollowWidth(Terminal terminal)
    {
        do
        {
            Thread.Sleep(BetweenWidthChecks);
        }
        while (TryReadWidth(terminal));
    }

    static bool TryReadWidth(Terminal terminal)
    {
        try
        {
            var columns = Console.WindowWidth;
            terminal.Width = columns > 0 ? columns : terminal.Width;
            return columns > 0;
        }
        catch (IOException)
        {
            // The window is closed.
            return false;
        }
    }

    // Outside Windows, a write through Console holds a lock that standard output also needs.
    // A file never blocks, and only Console shares its offset with standard output.
    static TextWriter OpenErrors()
    {
        if (OperatingSystem.IsWindows())
        {
            return Console.Error;
        }

        try
        {
            var stream = new FileStream(new SafeFileHandle(ErrorDescriptor, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            return stream.CanSeek ? Console.Error : new StreamWriter(stream) { AutoFlush = true };
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return Console.Error;
        }
    }

    /// <summary>Lets earlier messages out first, so that a screen shows both streams in the order of writing.</summary>
    sealed class OrderedWriter(TextWriter target, QueuedWriter earlier) : TextWriter
    {
        public override Encoding Encoding => target.Encoding;

        public override void Write(char value) => InTurn().Write(value);

        public override void Write(char[] buffer, int index, int count) => InTurn().Write(buffer, index, count);

        public override void Write(ReadOnlySpan<char> buffer) => InTurn().Write(buffer);

        public override void Write(string? value) => InTurn().Write(value);

        public override void WriteLine(string? value) => InTurn().WriteLine(value);

        TextWriter InTurn()
        {
            earlier.Drain(PatienceBeforeOutput);
            return target;
        }
    }
}
