using System.Text;
using static System.FormattableString;

namespace Bench.Cli;

/// <summary>
/// Writes from a thread of its own, so that its callers never wait. A console takes no text while some is selected in it,
/// and neither does a pipe that nobody reads; a run that waited for them would stand still with RF on.
/// </summary>
internal sealed class QueuedWriter : TextWriter
{
    /// <summary>The most characters that wait. Beyond it the oldest are dropped, since the last lines say how the run ended.</summary>
    public const int MostQueued = 4 << 20;

    readonly TextWriter target;
    readonly LinkedList<string> queue = [];
    readonly object gate = new();
    long queuedLength;
    int droppedLines;
    long? busySinceMs;

    public QueuedWriter(TextWriter target)
    {
        this.target = target;
        new Thread(PassOn) { IsBackground = true, Name = nameof(QueuedWriter) }.Start();
    }

    public override Encoding Encoding => target.Encoding;

    public override void Write(char value) => Write(value.ToString());

    public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        if (string.IsNullOrEmpty(value))
        {
            return;
        }

        lock (gate)
        {
            if (queue.Last is { } last && RewritesLine(last.Value) && RewritesLine(value))
            {
                Remove(last);
            }

            while (queuedLength + value.Length > MostQueued && queue.First is { } oldest)
            {
                droppedLines += Remove(oldest).AsSpan().Count('\n');
            }

            queue.AddLast(value);
            queuedLength += value.Length;
            busySinceMs ??= Environment.TickCount64;
            Monitor.PulseAll(gate);
        }
    }

    /// <summary>Waits until all is written, or until the reader has taken nothing for as long as <paramref name="patience"/>.</summary>
    public void Drain(TimeSpan patience)
    {
        lock (gate)
        {
            while (busySinceMs is { } since && Environment.TickCount64 - since < patience.TotalMilliseconds)
            {
                Monitor.Wait(gate, millisecondsTimeout: 100);
            }
        }
    }

    static bool RewritesLine(string text) => text is ['\r', .., '\r'];

    string Remove(LinkedListNode<string> node)
    {
        queue.Remove(node);
        queuedLength -= node.Value.Length;
        return node.Value;
    }

    void PassOn()
    {
        while (true)
        {
            var text = TakeNext();
            try
            {
                target.Write(text);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // The window or the pipe is closed, and there is nowhere left to say so.
            }
        }
    }

    string TakeNext()
    {
        lock (gate)
        {
            while (queue.First is null)
            {
                busySinceMs = null;
                Monitor.PulseAll(gate);
                Monitor.Wait(gate);
            }

            busySinceMs = Environment.TickCount64;
            var gap = droppedLines == 0 ? "" : Invariant($"({droppedLines} lines are left out here, as nothing read them.){NewLine}");
            droppedLines = 0;
            return gap + Remove(queue.First);
        }
    }
}
