using System.Text;
using Bench.Visa;
using static System.FormattableString;

namespace Bench.Drivers;

/// <summary>Cuts what an instrument sends into lines, whatever ends them, and takes off prompts and stray bytes.</summary>
sealed class LineReader(ITransport transport, Dialect dialect, TimeProvider clock)
{
    public const int LongestReply = 65_536;
    const int LongestPrompt = 16;
    const int TimeoutsForOneLine = 3;

    // Besides CR and LF, instruments end a reply with NUL, ETX or EOT.
    const string UsualTerminators = "\r\n", AllTerminators = "\r\n\0\u0003\u0004";

    readonly byte[] buffer = new byte[1024];
    string pending = "";
    string terminators = AllTerminators;
    char lastTerminator;
    bool hasBarePrompt;

    /// <summary>Whether the last read ran out of time after part of a line had arrived.</summary>
    public bool HasUnterminatedReply { get; private set; }

    /// <summary>If the last line ended in the usual way, a NUL within a later one is a stray byte, and ends nothing.</summary>
    public void KeepTerminator() => terminators = UsualTerminators.Contains(lastTerminator) ? UsualTerminators : AllTerminators;

    /// <summary>Throws away what was received but not read, and gives the lines in it.</summary>
    public string[] TakeUnread()
    {
        var unread = pending;
        pending = "";
        return unread is "" or "\n" ? [] : [.. unread.Split(terminators.ToCharArray()).Select(Strip).Where(line => line != "")];
    }

    /// <summary>Waits for the next line that is not blank.</summary>
    public async ValueTask<string> ReadAsync(TimeSpan timeout, CancellationToken ct)
    {
        var received = 0;
        var start = clock.GetTimestamp();
        while (true)
        {
            while (pending.AsSpan().IndexOfAny(terminators) is var end and >= 0)
            {
                var line = Strip(pending[..end]);
                lastTerminator = pending[end];
                pending = pending[(end + 1)..];
                if (line != "")
                {
                    return line;
                }
            }

            if (received > LongestReply)
            {
                throw new TransportException(
                    TransportFault.Protocol, Invariant($"the reply is longer than the limit of {LongestReply} bytes"),
                    Remedies.WrongAddress);
            }

            // Bytes that trickle in for ever would never trip the transport's timeout.
            if (received > 0 && clock.GetElapsedTime(start) > timeout * TimeoutsForOneLine)
            {
                throw NoReply(timeout, null);
            }

            var silence = Strip(pending) == "" ? null : dialect.ReplySilence;
            try
            {
                var piece = await transport.ReadAsync(buffer, silence ?? timeout, ct);
                received += Math.Max(1, piece.Count);
                pending += Encoding.Latin1.GetString(buffer, 0, piece.Count);
                if (piece.End && !pending.EndsWith('\n'))
                {
                    pending += "\n";
                }
            }
            catch (TransportException error) when (error.Fault == TransportFault.Timeout)
            {
                HasUnterminatedReply = Strip(pending) != "";
                if (silence is null)
                {
                    throw NoReply(timeout, error);
                }

                pending += "\n";
            }
        }
    }

    TransportException NoReply(TimeSpan timeout, Exception? inner)
    {
        var cause = Invariant($"no complete reply in {timeout.TotalSeconds:0.###} s");
        if (pending != "")
        {
            cause += $"; received \"{WireText.Escape(pending)}\"";
        }

        var remedy = "Check that the instrument is on and supports this command. Check its Terminator and Serial settings. "
            + "If it is slow, raise its Timeout.";
        if (HasUnterminatedReply)
        {
            remedy += " If its replies have no terminator, set its ReplySilence to 100ms.";
        }

        return new(TransportFault.Timeout, cause, remedy, inner);
    }

    string Strip(string line)
    {
        var text = line.AsSpan();
        while (true)
        {
            var first = text.IndexOfAnyInRange('!', '~');
            text = first < 0 ? [] : text[first..(text.LastIndexOfAnyInRange('!', '~') + 1)];
            if (PromptLength(text) is not (> 0 and var prompt))
            {
                return text.Length == line.Length ? line : text.ToString();
            }

            text = text[prompt..];
        }
    }

    // "SCPI> " is a prompt, but "BER>1E-2" is a reading out of range. So is ">1E-2", unless a lone ">" has been seen to be the prompt.
    int PromptLength(ReadOnlySpan<char> text)
    {
        var mark = text.IndexOf('>');
        if (mark is < 0 or > LongestPrompt || text[..mark].ContainsAny(" ,;\"") || (mark > 0 && !char.IsAsciiLetter(text[0])))
        {
            return 0;
        }

        var leadsNumber = text[(mark + 1)..] is [(>= '0' and <= '9') or '+' or '-' or '.', ..];
        hasBarePrompt |= mark == 0 && !leadsNumber;
        var isKnownPrompt = mark == 0 ? hasBarePrompt : text.StartsWith("SCPI>");
        return isKnownPrompt || !leadsNumber ? mark + 1 : 0;
    }
}
