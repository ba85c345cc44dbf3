namespace Bench.Core;

/// <summary>What is counted to find a threshold.</summary>
public enum CriterionKind
{
    /// <summary>Bit errors after the Viterbi decoder.</summary>
    Ber,

    /// <summary>Packets that are missing or wrong.</summary>
    Per,
}

/// <summary>What marks the threshold: a kind of error, and the reference value of its ratio.</summary>
/// <param name="Kind">What is counted.</param>
/// <param name="Reference">The ratio at the threshold.</param>
public sealed record Criterion(CriterionKind Kind, double Reference)
{
    const string Examples = "Write ber, per, or either with its reference value, such as ber:1e-4 or per:1e-2.";
    const double BitsInPacket = 204 * 8;

    /// <summary>The article's criterion: a BER of 2e-4 after Viterbi.</summary>
    public static Criterion Ber { get; } = new(CriterionKind.Ber, DvbtMode.ReferenceBer);

    /// <summary>One packet in 1,000 is missing or wrong.</summary>
    public static Criterion Per { get; } = new(CriterionKind.Per, 1e-3);

    /// <summary>The ratio's name in a sentence or on an axis.</summary>
    public string Quantity => Kind == CriterionKind.Ber ? "BER" : "packet error ratio";

    /// <summary>The criterion in words, such as "BER 2e-4 after Viterbi".</summary>
    public string Description => $"{Quantity} {ReferenceText}{(Kind == CriterionKind.Ber ? " after Viterbi" : "")}";

    /// <summary>What a receiver must give for this criterion.</summary>
    public ReceiverOutputs Needs => Kind == CriterionKind.Ber ? ReceiverOutputs.Ber : ReceiverOutputs.Packets;

    /// <summary>The reference value as text, such as <c>2e-4</c>.</summary>
    public string ReferenceText => Numbers.Format(Reference, "0.#####e0");

    /// <summary>The criterion that is used where none is given.</summary>
    public static Criterion DefaultFor(ReceiverOutputs outputs) => outputs.HasFlag(ReceiverOutputs.Ber) ? Ber : Per;

    /// <summary>Reads a criterion such as <c>ber</c> or <c>per:1e-2</c>.</summary>
    /// <exception cref="InputException">The text names no criterion, or its value cannot be measured.</exception>
    public static Criterion Parse(string text)
    {
        var parts = text.Split(':', 2, StringSplitOptions.TrimEntries);
        var standard = parts[0].ToUpperInvariant() switch
        {
            "BER" => Ber,
            "PER" => Per,
            _ => throw new InputException($"{PlainText.Quote(text)} is not a criterion.", Examples),
        };
        if (parts.Length == 1)
        {
            return standard;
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

    /// <summary>The bits or the packets that are tested in a second.</summary>
    public double TestsPerSecond(DvbtMode mode) => Kind == CriterionKind.Ber ? mode.ViterbiBitRate : mode.ViterbiBitRate / BitsInPacket;

    /// <summary>The text that <see cref="Parse"/> reads. The standard reference value is left out.</summary>
    public override string ToString() => this == Ber || this == Per ? Kind.Keyword() : $"{Kind.Keyword()}:{ReferenceText}";
}
