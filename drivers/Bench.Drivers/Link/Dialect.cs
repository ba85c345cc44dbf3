using System.Numerics;
using System.Text.Json;
using System.Text.RegularExpressions;
using Bench.Core;

namespace Bench.Drivers;

/// <summary>One way in which an instrument departs from SCPI, and the line of its settings that says so.</summary>
/// <param name="Seen">What it does.</param>
/// <param name="Line">The key and its value, as JSON.</param>
/// <param name="IsNeeded">Whether a run fails without the line. Otherwise each run finds this out again.</param>
sealed record DialectFinding(string Seen, string Line, bool IsNeeded = false);

/// <summary>How the instrument at one address departs from SCPI: what its settings say, and what has been detected since.</summary>
sealed class Dialect(InstrumentSettings settings, Action<DialectFinding> report)
{
    // Two failures at the start show a need. Later, when the instrument has long done without a gap, it takes four in eight.
    const int EarlyMessages = 16, EarlyFailures = 2, LaterFailures = 4;
    static readonly TimeSpan[] Gaps = [TimeSpan.FromMilliseconds(50), TimeSpan.FromMilliseconds(250), TimeSpan.FromSeconds(1)];

    byte lastFailures;
    int backToBackMessages;
    bool gapIsUnreported;

    public Terminator Terminator { get; set; } = settings.Terminator ?? Terminator.Lf;

    public TimeSpan? ReplySilence { get; set; } = settings.ReplySilence;

    public TimeSpan Gap { get; private set; } = settings.Gap ?? TimeSpan.Zero;

    /// <summary>Whether it takes compound messages.</summary>
    public bool IsCompound { get; set; } = settings.Compound ?? true;

    /// <summary>Whether <see cref="DialectProbe"/> has nothing left to find out.</summary>
    public bool IsProbed { get; set; } = settings.Compound == true;

    /// <summary>Whether it answers <c>*OPC?</c> sent alone.</summary>
    public bool AnswersOperationComplete { get; set; }

    /// <summary>Whether it answers a setting although its settings do not say so; null until that is known.</summary>
    public bool? Acknowledges { get; private set; } = settings.Replies.Done is null ? null : false;

    /// <summary>Whether its error queue is missing, or never empties, and so says nothing about any one command.</summary>
    public bool LacksErrorQueue { get; set; }

    /// <summary>Its reply for an empty error queue, where that has none of the usual forms.</summary>
    public string? NoErrorReply { get; set; }

    /// <summary>Whether a message has lately failed that came straight after another.</summary>
    public bool MayNeedGap => lastFailures != 0 || gapIsUnreported;

    public string TerminatorText =>
        Terminator switch { Terminator.Cr => "\r", Terminator.Crlf => "\r\n", Terminator.Nul => "\0", _ => "\n" };

    /// <summary>The pattern of exactly this reply, as a JSON string.</summary>
    public static string PatternOf(string reply) =>
        $"\"^{JsonEncodedText.Encode(Regex.Escape(reply).Replace(@"\ ", " ", StringComparison.Ordinal))}$\"";

    public void Report(DialectFinding finding) => report(finding);

    /// <summary>Notes what, if anything, it said to a setting.</summary>
    public void NoteAnswer(string setting, string? answer)
    {
        if (Acknowledges is null && answer is not null)
        {
            Acknowledges = true;
            var pattern = answer.Length > 1 && answer.Any(char.IsAsciiDigit) ? "\".\"" : PatternOf(answer);
            report(new(
                $"the instrument acknowledges each setting with {PlainText.Quote(answer)}", $"\"Replies\": {{ \"Done\": {pattern} }}"));
        }
        else if (!setting.StartsWith('*'))
        {
            // A common command such as *RST may be the only kind that it leaves unanswered.
            Acknowledges ??= false;
        }
    }

    /// <summary>Notes the result of a message sent straight after another, and lengthens the gap if such messages keep failing.</summary>
    public void NoteBackToBackMessage(bool failed)
    {
        lastFailures = (byte)((lastFailures << 1) | (failed ? 1 : 0));
        backToBackMessages++;
        var failuresThatShowNeed = backToBackMessages <= EarlyMessages ? EarlyFailures : LaterFailures;
        var isNeeded = BitOperations.PopCount(lastFailures) >= failuresThatShowNeed;
        if (isNeeded && settings.Gap is null && Gap < Gaps[^1])
        {
            Gap = Array.Find(Gaps, gap => gap > Gap);
            lastFailures = 0;
            backToBackMessages = 0;
            gapIsUnreported = true;
        }
        else if (!failed && gapIsUnreported)
        {
            gapIsUnreported = false;
            report(new(
                "the instrument loses a message that comes straight after another", $"\"Gap\": \"{Quantities.FormatDuration(Gap)}\""));
        }
    }
}
