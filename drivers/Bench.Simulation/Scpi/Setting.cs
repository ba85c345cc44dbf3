using Bench.Core;

namespace Bench.Simulation;

/// <summary>A value that can be set and queried. Every kind is held as a number.</summary>
internal abstract class Setting(string pattern, double reset) : Command(pattern)
{
    /// <summary>Its value after a reset.</summary>
    public double Reset { get; } = reset;

    public abstract double Parse(ReadOnlySpan<char> text);

    public abstract string Format(double value);
}

/// <summary>ON or OFF, which reads back as 1 or 0.</summary>
internal sealed class SwitchSetting(string pattern, bool reset = false) : Setting(pattern, reset ? 1 : 0)
{
    public override double Parse(ReadOnlySpan<char> text)
    {
        if (text.Equals("ON", StringComparison.OrdinalIgnoreCase))
        {
            return 1;
        }

        if (text.Equals("OFF", StringComparison.OrdinalIgnoreCase))
        {
            return 0;
        }

        if (!Numbers.TryParse(text, out var number))
        {
            throw new CommandRefusedException(ScpiError.IllegalValue);
        }

        return Math.Round(number) == 0 ? 0 : 1;
    }

    public override string Format(double value) => value == 0 ? "0" : "1";
}

/// <summary>One of several words, which reads back in its short form. The first is its value after a reset.</summary>
internal sealed class ChoiceSetting(string pattern, params string[] words) : Setting(pattern, 0)
{
    readonly Mnemonic[] choices = Array.ConvertAll(words, word => new Mnemonic(word));

    /// <summary>The most characters that a reply has.</summary>
    public int ReplyLength { get; init; } = int.MaxValue;

    public string Word(double value) => choices[(int)value].Short;

    public override double Parse(ReadOnlySpan<char> text)
    {
        for (var i = 0; i < choices.Length; i++)
        {
            if (choices[i].Matches(text))
            {
                return i;
            }
        }

        throw new CommandRefusedException(ScpiError.IllegalValue);
    }

    public override string Format(double value) => Word(value)[..Math.Min(ReplyLength, Word(value).Length)];
}

/// <summary>A string in quotes with one allowed value, whose parts are keywords.</summary>
internal sealed class QuotedSetting(string pattern, string only) : Setting(pattern, 0)
{
    readonly HeaderPattern allowed = new(only);

    public override double Parse(ReadOnlySpan<char> text)
    {
        if (text is not ['"' or '\'', .. var inner, var last] || last != text[0])
        {
            throw new CommandRefusedException(ScpiError.DataType);
        }

        if (allowed.Match(inner.ToString().Split(':')).Error != ScpiError.None)
        {
            throw new CommandRefusedException(ScpiError.IllegalValue);
        }

        return 0;
    }

    public override string Format(double value) => $"\"{only}\"";
}

/// <summary>A number in a range, with an optional unit. It is rounded to its step, with no error.</summary>
internal sealed class NumberSetting(string pattern, string unit, double min, double max, double step, double reset)
    : Setting(pattern, reset)
{
    static readonly Mnemonic Minimum = new("MINimum"), Maximum = new("MAXimum"), Default = new("DEFault");

    public string Unit { get; } = unit;

    public double Min { get; } = min;

    public double Max { get; } = max;

    public double Step { get; } = step;

    /// <summary>The value of MIN, MAX or DEF; null for any other text.</summary>
    public double? Named(ReadOnlySpan<char> text) =>
        Minimum.Matches(text) ? Min : Maximum.Matches(text) ? Max : Default.Matches(text) ? Reset : null;

    public override double Parse(ReadOnlySpan<char> text)
    {
        if (Named(text) is { } named)
        {
            return named;
        }

        var length = Math.Max(text.LastIndexOfAnyInRange('0', '9'), text.LastIndexOf('.')) + 1;
        if (!Numbers.TryParse(text[..length], out var number))
        {
            throw new CommandRefusedException(ScpiError.DataType);
        }

        number *= Multiplier(text[length..].Trim());
        var slack = Step * 1e-6;
        if (number < Min - slack || number > Max + slack)
        {
            throw new CommandRefusedException(ScpiError.OutOfRange);
        }

        return Nearest(number);
    }

    /// <summary>The nearest value that the setting can have. Decimal keeps 3 × 0.1 at 0.3.</summary>
    public double Nearest(double number) =>
        Math.Clamp((double)((decimal)Math.Round(number / Step, MidpointRounding.AwayFromZero) * (decimal)Step), Min, Max);

    public override string Format(double value) => Numbers.Format(value, "G12");

    double Multiplier(ReadOnlySpan<char> given)
    {
        if (given.IsEmpty || given.Equals(Unit, StringComparison.OrdinalIgnoreCase))
        {
            return 1;
        }

        var hasPrefix = Unit is "Hz" or "s" && given[1..].Equals(Unit, StringComparison.OrdinalIgnoreCase);
        return (hasPrefix ? char.ToUpperInvariant(given[0]) : '?') switch
        {
            'G' => 1e9,
            'M' => Unit == "Hz" ? 1e6 : 1e-3, // SCPI's one exception: MHZ is megahertz.
            'K' => 1e3,
            'U' => 1e-6,
            'N' => 1e-9,
            'P' => 1e-12,
            _ => throw new CommandRefusedException(ScpiError.InvalidUnit),
        };
    }
}
