namespace Bench.Core;

/// <summary>What is counted to find a threshold.</summary>
public enum CriterionKind
{
    /// <summary>Bit errors after the Viterbi decoder.</summary>
    Ber,

    /// <summary>Packets that are missing or wrong.</summary>
    Per,

    /// <summary>Visible failures. At the threshold, half of all windows of a given length have none.</summary>
    Clean,

    /// <summary>Visible failures. At the threshold, 5 % of the seconds have one.</summary>
    Esr5,
}

/// <summary>What marks the threshold: a kind of error, and the reference value of its ratio.</summary>
/// <param name="Kind">What is counted.</param>
/// <param name="Reference">The ratio at the threshold. For visible failures it is their rate in a second.</param>
public sealed record Criterion(CriterionKind Kind, double Reference)
{
    const string Examples = "Write ber, per, clean:30s or esr5. The first two can take a reference value, such as ber:1e-4 or per:1e-2.";
    const double Esr5WindowS = 20;
    const double BitsInPacket = 204 * 8;

    /// <summary>The article's criterion: a BER of 2e-4 after Viterbi.</summary>
    public static Criterion Ber { get; } = new(CriterionKind.Ber, DvbtMode.ReferenceBer);

    /// <summary>One packet in 1,000 is missing or wrong.</summary>
    public static Criterion Per { get; } = new(CriterionKind.Per, 1e-3);

    /// <summary>5 % of the seconds have a failure.</summary>
    public static Criterion Esr5 { get; } = new(CriterionKind.Esr5, -Math.Log(0.95));

    /// <summary>Whether the receiver is watched for visible failures, in windows that end at the first one.</summary>
    public bool CountsFailures => Kind is CriterionKind.Clean or CriterionKind.Esr5;

    /// <summary>How long a receiver is watched at one setting; null where errors are counted.</summary>
    public TimeSpan? Window => Kind switch
    {
        CriterionKind.Clean => TimeSpan.FromMilliseconds(Math.Round(1000 * Math.Log(2) / Reference)),
        CriterionKind.Esr5 => TimeSpan.FromSeconds(Esr5WindowS),
        _ => null,
    };

    /// <summary>How many failures the step search accepts in one <see cref="Window"/>.</summary>
    public int FailuresAllowed => Kind == CriterionKind.Esr5 ? 1 : 0;

    /// <summary>The ratio's name in a sentence or on an axis.</summary>
    public string Quantity => Kind switch
    {
        CriterionKind.Ber => "BER",
        CriterionKind.Per => "packet error ratio",
        _ => "failure rate",
    };

    /// <summary>The criterion in words, such as "BER 2e-4 after Viterbi".</summary>
    public string Description => Kind switch
    {
        CriterionKind.Ber => $"BER {ReferenceText} after Viterbi",
        CriterionKind.Per => $"{Quantity} {ReferenceText}",
        CriterionKind.Clean => $"no failure in half of all windows of {WindowSeconds} s",
        _ => "a failure in 5 % of the seconds (ESR5)",
    };

    /// <summary>What a receiver must give for this criterion: any one of these.</summary>
    public ReceiverOutputs Needs => Kind switch
    {
        CriterionKind.Ber => ReceiverOutputs.Ber,
        CriterionKind.Per => ReceiverOutputs.Packets,
        _ => ReceiverOutputs.Failures | ReceiverOutputs.Packets,
    };

    /// <summary>The reference value as text, such as <c>2e-4</c>.</summary>
    public string ReferenceText => CountsFailures ? $"{Numbers.Format(Reference, "0.####")}/s" : Numbers.Format(Reference, "0.#####e0");

    string WindowSeconds => Numbers.Format(Window?.TotalSeconds ?? 0, "0.###");

    /// <summary>Half of all windows of this length have no failure.</summary>
    public static Criterion Clean(TimeSpan window) => new(CriterionKind.Clean, Math.Log(2) / window.TotalSeconds);

    /// <summary>The criterion that is used where none is given.</summary>
    public static Criterion DefaultFor(ReceiverOutputs outputs) => outputs switch
    {
        _ when outputs.HasFlag(ReceiverOutputs.Ber) => Ber,
        _ when outputs.HasFlag(ReceiverOutputs.Packets) => Per,
        _ => Clean(TimeSpan.FromSeconds(30)),
    };

    /// <summary>Reads a criterion such as <c>ber</c>, <c>per:1e-2</c> or <c>clean:30s</c>.</summary>
    /// <exception cref="InputException">The text names no criterion, or its value cannot be measured.</exception>
    public static Criterion Parse(string text)
    {
        var parts = text.Split(':', 2, StringSplitOptions.TrimEntries);
        var standard = parts[0].ToUpperInvariant() switch
        {
            "BER" => Ber,
            "PER" => Per,
            "CLEAN" => DefaultFor(ReceiverOutputs.Failures),
            "ESR5" when parts.Length == 1 => Esr5,
            _ => throw new InputException($"{PlainText.Quote(text)} is not a criterion.", Examples),
        };
        if (parts.Length == 1)
        {
            return standard;
        }

        if (standard.Kind == CriterionKind.Clean)
        {
            return Clean(ParseWindow(parts[1]));
        }

        if (!Numbers.TryParse(parts[1], out var reference))
        {
            throw new InputException($"{PlainText.Quote(parts[1])} is not a reference value.", Examples);
        }

        // Below the range, counting takes days. Above it, the ratio saturates or the receiver loses lock.
        var (least, most) = standard.Kind == CriterionKind.Ber ? ("1e-8", "1e-2") : ("1e-6", "1e-1");
        if (!Numbers.TryParse(least, out var low) || !Numbers.TryParse(most, out var high) || reference < low || reference > high)
        {
            throw new InputException(
                $"A {standard.Quantity} of {parts[1]} cannot be the reference.", $"Give a value from {least} to {most}.");
        }

        return standard with { Reference = reference };
    }

    /// <summary>The bits or the packets that are tested in a second. Failures are counted against time itself.</summary>
    public double TestsPerSecond(DvbtMode mode) => Kind switch
    {
        CriterionKind.Ber => mode.ViterbiBitRate,
        CriterionKind.Per => mode.ViterbiBitRate / BitsInPacket,
        _ => 1,
    };

    /// <summary>The text that <see cref="Parse"/> reads. The standard reference value is left out.</summary>
    public override string ToString() => Kind switch
    {
        CriterionKind.Clean => $"clean:{WindowSeconds}s",
        CriterionKind.Esr5 => "esr5",
        _ => this == Ber || this == Per ? Kind.Keyword() : $"{Kind.Keyword()}:{ReferenceText}",
    };

    static TimeSpan ParseWindow(string text)
    {
        var inMinutes = text.EndsWith("min", StringComparison.OrdinalIgnoreCase);
        var number = inMinutes ? text[..^3] : text.EndsWith('s') || text.EndsWith('S') ? text[..^1] : text;
        if (!Numbers.TryParse(number.Trim(), out var value) || value * (inMinutes ? 60 : 1) is not (>= 0.5 and <= 3600 and var seconds))
        {
            throw new InputException(
                $"{PlainText.Quote(text)} cannot be the length of a window.", "Give a time from 0.5s to 60min, such as clean:30s.");
        }

        return TimeSpan.FromMilliseconds(Math.Round(1000 * seconds));
    }
}
