namespace Bench.Streams;

/// <summary>Reports a receiver that gives no output at all, or an output that is not the software modulator's transport stream.</summary>
sealed class OutputCheck(Transmitter transmitter, PacketFeed feed, Action<NoticeKind, string> notify)
{
    // So much signal with output, and none of it ours, shows that the output is something else.
    static readonly TimeSpan ForeignOutputTime = TimeSpan.FromSeconds(1.5);

    // A program that has printed nothing for so much signal, with the noise below this, is not merely slow to lock.
    const double CleanNoiseToSignal = 1e-4;
    static readonly TimeSpan SilenceTime = TimeSpan.FromSeconds(3);

    long? sentAtFirstByte;
    bool isOutputChecked;
    bool hasReportedSilence;

    public void Run(SoftwareSignal signal)
    {
        CheckForSilence(signal);
        CheckForForeignOutput(signal);
    }

    void CheckForSilence(SoftwareSignal signal)
    {
        var isClean = signal.State is { IsOn: true, Echoes.Echoes.Count: 0, NoiseToSignal: < CleanNoiseToSignal };
        var isSilent = feed.Framer.Bytes == 0 && signal.TimeOf(signal.Tracker.Sent - signal.FirstSinceChange) > SilenceTime;
        if (transmitter.IsPaced && isClean && isSilent && !hasReportedSilence)
        {
            notify(
                NoticeKind.Warning,
                "the program reads a clean signal and prints nothing. Check that it writes packets to its standard output, "
                + "and that it expects this mode and Rack:Modulator:Format");
            hasReportedSilence = true;
        }
    }

    void CheckForForeignOutput(SoftwareSignal signal)
    {
        var framer = feed.Framer;
        if (signal.Tracker.Newest >= 0)
        {
            // It has shown that it can receive, so it is not checked again after a change of mode.
            isOutputChecked = true;
        }

        if (isOutputChecked || framer.Bytes == 0 || !signal.State.IsOn)
        {
            return;
        }

        sentAtFirstByte ??= signal.Tracker.Sent;
        if (signal.Tracker.Sent - sentAtFirstByte < signal.PacketsIn(ForeignOutputTime))
        {
            return;
        }

        var cause = $"the receiver's output is not the transport stream that Bench sends. It begins {PlainText.Quote(framer.FirstBytes)}";
        if (transmitter.IsPaced)
        {
            throw feed.Fault(
                cause,
                "The program must write only packets to standard output, and its messages to standard error. "
                + "Check its mode, and Rack:Modulator:Format.");
        }

        notify(NoticeKind.Warning, $"{cause}. Check that the receiver is tuned to the SDR, and outputs the whole multiplex");
        isOutputChecked = true;
    }
}
