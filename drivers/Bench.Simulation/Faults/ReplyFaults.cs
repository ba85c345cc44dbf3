namespace Bench.Simulation;

/// <summary>Bytes on their way to a reader.</summary>
/// <param name="Due">When they arrive, unless earlier bytes hold them up.</param>
/// <param name="Text">The bytes, as Latin-1.</param>
/// <param name="End">Whether END comes with the last of them.</param>
/// <param name="IsLate">Whether they outlive a clear, as on a link that has no device clear.</param>
internal readonly record struct ReplyPiece(TimeSpan Due, string Text, bool End, bool IsLate = false);

/// <summary>What a bad link does to a reply.</summary>
internal static class ReplyFaults
{
    static readonly TimeSpan PieceGap = TimeSpan.FromMilliseconds(3);

    /// <summary>Queues all that comes back for a message: with no fault, its reply and LF.</summary>
    public static void Send(this FaultInjector faults, List<ReplyPiece> queue, string message, string? reply, TimeSpan now, TimeSpan ready)
    {
        if (faults.Occurs(FaultKind.Echo))
        {
            queue.Add(new(now, message.TrimEnd('\r') + "\n", false));
        }

        if (reply is not null && !faults.Occurs(FaultKind.LostReply))
        {
            SendReply(faults, queue, reply, ready > now ? ready : now);
        }

        if (faults.Occurs(FaultKind.Prompt))
        {
            queue.Add(new(now, faults.OneOf("SCPI> ", "> ", ">"), false));
        }
    }

    static (string Text, bool End) Terminate(FaultInjector faults, string reply)
    {
        if (faults.Occurs(FaultKind.CutReply))
        {
            return (reply[..faults.Random.Next(1, Math.Max(2, reply.Length))], false);
        }

        if (faults.Occurs(FaultKind.Terminator))
        {
            return faults.OneOf((reply + "\r\n", true), (reply + "\r", false), (reply + "\n\r", false), (reply, true));
        }

        return (reply + "\n", true);
    }

    static void SendReply(FaultInjector faults, List<ReplyPiece> queue, string reply, TimeSpan due)
    {
        var (text, end) = Terminate(faults, reply);
        if (faults.Occurs(FaultKind.StrayBytes))
        {
            var stray = faults.OneOf("\0", "\x11", "\x13\x06", "\xFF", "\n", "\r\n");
            text = faults.OneOf(stray + text, text + stray);
        }

        var isLate = faults.Occurs(FaultKind.LateReply);
        due += isLate ? faults.DrawDuration() : TimeSpan.Zero;
        if (text.Length > 1 && faults.Occurs(FaultKind.Pieces))
        {
            do
            {
                var length = faults.Random.Next(1, text.Length);
                queue.Add(new(due, text[..length], false, isLate));
                text = text[length..];
                due += PieceGap;
            }
            while (text.Length > 1);
        }

        queue.Add(new(due, text, end, isLate));
    }
}
