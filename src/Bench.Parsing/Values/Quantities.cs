using System.Globalization;
using static Bench.Core.PlainText;

namespace Bench.Parsing;

/// <summary>
/// Reads a number and its unit as people type them. What cannot be read in just one way is an <see cref="InputException"/>.
/// </summary>
public static class Quantities
{
    // A timer cannot wait much longer.
    static readonly TimeSpan LongestDuration = TimeSpan.FromDays(24);

    /// <summary>Reads a number that has no unit.</summary>
    public static double ParseNumber(string text) => Parse(text, Unit.None);

    /// <summary>Reads a ratio in dB.</summary>
    public static Db ParseDb(string text) => new(Parse(text, Unit.Decibels));

    /// <summary>Reads a level in dBm, or a <see cref="VoltageLevel"/>.</summary>
    public static Dbm ParseDbm(string text) => new(Parse(text, Unit.Dbm));

    /// <summary>Reads a delay, in µs if it has no unit.</summary>
    public static Delay ParseDelay(string text) => EchoLimits.CheckDelay(Parse(text, Unit.Microseconds));

    /// <summary>
    /// Reads <c>2s</c>, <c>50ms</c> or <c>00:10:00</c>. A bare number is refused: VISA users would mean ms, and others s.
    /// </summary>
    public static TimeSpan ParseDuration(string text)
    {
        var seconds = text.Count(c => c == ':') == 2 && TimeSpan.TryParseExact(text.Trim(), "c", CultureInfo.InvariantCulture, out var span)
            ? span.TotalSeconds
            : Parse(text, Unit.Seconds);
        if (seconds != 0 && TypedNumber.Split(text) is { Suffix: "", Digits: var digits })
        {
            throw new InputException($"The time {Quote(text)} has no unit.", $"Write {digits}s or {digits}ms.");
        }

        if (seconds < 0 || seconds > LongestDuration.TotalSeconds)
        {
            throw new InputException($"The time {Quote(text)} is out of range.", "Give a time from 0 to 24 days, such as 2s or 50ms.");
        }

        return TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond));
    }

    /// <summary>Writes a time so that <see cref="ParseDuration"/> reads it back.</summary>
    public static string FormatDuration(TimeSpan time) =>
        time.Ticks % TimeSpan.TicksPerSecond == 0 ? $"{Numbers.Format(time.TotalSeconds)}s" : $"{Numbers.Format(time.TotalMilliseconds)}ms";

    /// <summary>Reads <c>9.87us:-10dB</c>, with an optional <c>:90deg</c>.</summary>
    public static Echo ParseEcho(string text)
    {
        var parts = text.Split(':');
        if (parts.Length is not (2 or 3))
        {
            throw new InputException(
                $"{Quote(text)} is not an echo.", "Write DELAY:LEVEL[:PHASE], such as 9.87us:-10dB or 9.87us:-10dB:90deg.");
        }

        var delay = ParseDelay(parts[0]);
        var level = EchoLimits.CheckLevel(ParseDb(parts[1]).Value);
        return new(delay, level, parts.Length == 3 ? Parse(parts[2], Unit.Degrees) : 0);
    }

    /// <summary>Reads <c>0.53us,9.87us</c>. With semicolons between them, the delays may have decimal commas.</summary>
    public static IReadOnlyList<Delay> ParseDelays(string text)
    {
        var separator = text.Contains(';') ? ';' : ',';
        var items = text.Split(separator, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (items.Length == 0)
        {
            throw new InputException("The list of delays is empty.", "Write them as 0.53us,9.87us.");
        }

        // 0,53us is one delay with a decimal comma, or the two delays 0 and 53us.
        var someHaveUnits = items.Any(item => TypedNumber.Split(item) is { Suffix.Length: > 0 });
        if (separator == ',' && !text.Contains('.')
            && items[..^1].Any(item => item.All(char.IsAsciiDigit) && (someHaveUnits || item == "0")))
        {
            throw new InputException(
                $"In {Quote(text)} a comma could be a decimal comma, or could separate two delays.",
                "Give each delay its unit, and use decimal points: 0.53us,9.87us.");
        }

        return [.. items.Select(ParseDelay)];
    }

    /// <summary>Reads a number in a unit, converting from any other spelling of its kind. A bare number is in that unit.</summary>
    public static double Parse(string text, Unit unit)
    {
        if (TypedNumber.Split(text) is not { } number)
        {
            throw NotANumber(text, unit);
        }

        if (unit == Unit.Dbm && VoltageLevel.TryParse(text) is { } voltage)
        {
            return voltage.Power.Value;
        }

        // No frequency in MHz needs two thousands separators.
        if (IsInMegahertz(number, unit) && number.Digits.Count(c => c == ',') > 1)
        {
            throw NotANumber(text, unit);
        }

        if (number.CouldBeGrouped && number.Digits.Contains(','))
        {
            throw AmbiguousComma(text, number, unit);
        }

        var value = number.Read('.') ?? number.Read(',') ?? throw NotANumber(text, unit);
        if (number.Suffix != "")
        {
            var factor = unit.FactorOf(number.Suffix) ?? throw NotANumber(text, unit);
            value = Unit.Scale(value, factor);
        }

        return double.IsFinite(value) ? value : throw NotANumber(text, unit);
    }

    static InputException AmbiguousComma(string text, TypedNumber number, Unit unit)
    {
        var withPoint = number.Digits.Replace(',', '.');
        return IsInMegahertz(number, unit)
            ? new(
                $"The comma in {Quote(text)} could separate two frequencies, or be a decimal comma.",
                $"{OneValueOnly(unit, number.Digits.Split(','))} For one frequency, write {withPoint}.")
            : new(
                $"The comma in {Quote(text)} could be a decimal comma, or a thousands separator.",
                $"Write {withPoint} or {number.Digits.Replace(",", "")}.");
    }

    static InputException NotANumber(string text, Unit unit)
    {
        var items = text.Split([',', ';'], StringSplitOptions.TrimEntries);
        var isList = items.Length > 1 && items.All(item => TypedNumber.Split(item) is { } number && IsIn(unit, number.Suffix));
        var example = unit == Unit.None
            ? "Write a plain number, such as 2 or 0.05."
            : $"Write a number and its unit, such as {ExampleOf(unit)}.";
        return new(
            unit == Unit.None ? $"{Quote(text)} is not a number." : $"{Quote(text)} is not a number in {unit.Symbol}.",
            isList ? OneValueOnly(unit, items) : example);
    }

    static bool IsInMegahertz(TypedNumber number, Unit unit) =>
        unit == Unit.Megahertz && (number.Suffix == "" || unit.FactorOf(number.Suffix) == 1);

    static bool IsIn(Unit unit, string suffix) => suffix == "" || unit.FactorOf(suffix) is not null;

    static string OneValueOnly(Unit unit, string[] items)
    {
        var planKey = unit.Symbol switch { "MHz" => "frequencyMHz", "dBm" => "levelDbm", _ => null };
        var list = string.Join(", ", items.Take(3).Select(item => Numbers.TryParse(item, out _) ? item : $"\"{Clean(item)}\""));
        return planKey is null
            ? "Give one value here, with at most one decimal point."
            : $"Give one value here. To measure several, list them in a plan: \"{planKey}\": [{list}].";
    }

    // An example must be a value that is safe to copy.
    static string ExampleOf(Unit unit) => unit.Symbol switch
    {
        "dBm" => "-40dBm or 60dBuV",
        "dB" => "3dB or -10dB",
        "MHz" => "666MHz",
        "Hz" => "8MHz",
        "deg" => "90deg",
        _ => $"2.5{unit.Symbol}",
    };
}
