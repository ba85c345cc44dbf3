using Bench.Core;

namespace Bench.Drivers;

/// <summary>A window as a question and its answer. The journal has it in this form, whether a key or a typed line ended it.</summary>
sealed record WindowQuestion(TimeSpan Wait, TimeSpan Window)
{
    const string Clean = "c", NoPicture = "n";

    public string Text =>
        (Wait > TimeSpan.Zero ? $"Wait {Seconds(Wait)} s, then watch" : "Watch") + $" the picture for {Seconds(Window)} s.\n"
        + $"{Role.Receiver}: Type the seconds to its first failure, c if clean, n for no picture.";

    public static string? AnswerFor(FailureSample? sample) => sample switch
    {
        null => null,
        { Failures: null } => NoPicture,
        { Failures: 0 } => Clean,
        { Watched: var watched } => Seconds(watched),
    };

    public FailureSample Read(string answer) => TryRead(answer)
        ?? throw new InputException($"{PlainText.Quote(answer)} is no time in the window.", $"Type 0 to {Seconds(Window)}, c or n.");

    public TimeSpan TimeTaken(string? answer) => Wait + TryRead(answer ?? "")?.Watched ?? TimeSpan.Zero;

    FailureSample? TryRead(string answer)
    {
        var word = TypedNumber.Tidy(answer).ToLowerInvariant();
        var seconds = TypedNumber.Split(word.Replace(',', '.')) is { Suffix: "" or "s" } number ? number.Read('.') : null;
        return word switch
        {
            Clean or "clean" => FailureSample.Clean(Window),
            NoPicture or "no" or "no picture" => FailureSample.NoPicture,
            _ when seconds >= 0 && seconds <= Window.TotalSeconds + 0.001 =>
                FailureSample.FailedAfter(TimeSpan.FromSeconds(seconds.Value)),
            _ => null,
        };
    }

    static string Seconds(TimeSpan time) => Numbers.Format(time.TotalSeconds, "0.###");
}
