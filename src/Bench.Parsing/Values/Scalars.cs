using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Text.RegularExpressions;
using static Bench.Core.PlainText;

namespace Bench.Parsing;

/// <summary>The types that are written as one value.</summary>
public static partial class Scalars
{
    static readonly Dictionary<Type, Func<string, Unit, object>> Parsers = new()
    {
        // A command that is copied from a manual often has a no-break space in it.
        [typeof(string)] = (text, _) => text.Replace('\u00A0', ' '),
        [typeof(bool)] = (text, _) => ParseFlag(text),
        [typeof(double)] = (text, unit) => Quantities.Parse(text, unit),
        [typeof(int)] = (text, unit) => (int)ParseWhole(text, unit, int.MinValue, int.MaxValue),
        [typeof(long)] = (text, unit) => ParseWhole(text, unit, long.MinValue, long.MaxValue),
        [typeof(TimeSpan)] = (text, _) => Quantities.ParseDuration(text),
        [typeof(DateOnly)] = (text, _) => ParseDate(text),
        [typeof(Db)] = (text, _) => Quantities.ParseDb(text),
        [typeof(Dbm)] = (text, _) => Quantities.ParseDbm(text),
        [typeof(Delay)] = (text, _) => Quantities.ParseDelay(text),
        [typeof(Echo)] = (text, _) => Quantities.ParseEcho(text),
        [typeof(DvbtMode)] = (text, _) => ParseMode(text),
        [typeof(Criterion)] = (text, _) => Criterion.Parse(text),
    };

    /// <summary>Whether the type is written as one value.</summary>
    public static bool Covers(Type type) => type.IsEnum || Parsers.ContainsKey(type);

    /// <summary>Reads a value of the type. A <c>double</c> or a whole number is converted to <paramref name="unit"/>.</summary>
    public static object Parse(Type type, string text, Unit unit) => type.IsEnum ? ParseKeyword(type, text) : Parsers[type](text, unit);

    /// <summary>Reads a value of an enum from its keyword.</summary>
    public static T ParseKeyword<T>(string text)
        where T : struct, Enum => (T)ParseKeyword(typeof(T), text);

    /// <summary>Reads true or false, in several languages, because Excel translates them when it saves.</summary>
    public static bool ParseFlag(string text) => Spelling.Fold(text) switch
    {
        "TRUE" or "YES" or "Y" or "ON" or "1" or "WAHR" or "VRAI" or "SANT" or "VERO" or "VERDADERO" or "WAAR" => true,
        "FALSE" or "NO" or "N" or "OFF" or "0" or "FALSCH" or "FAUX" or "FALSKT" or "FALSO" or "ONWAAR" => false,
        _ => throw new InputException($"{Quote(text)} is neither true nor false.", "Write true or false."),
    };

    /// <summary>Writes a value so that <see cref="Parse"/> reads it back.</summary>
    public static string Format(object value) => value switch
    {
        bool flag => flag ? "true" : "false",
        double number => Numbers.Format(number),
        TimeSpan time => Quantities.FormatDuration(time),
        DateOnly date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        Db db => $"{Numbers.Format(db.Value)}dB",
        Dbm dbm => $"{Numbers.Format(dbm.Value)}dBm",
        Delay delay => $"{Numbers.Format(delay.Microseconds)}us",
        Echo echo => $"{Format(echo.Delay)}:{Format(echo.Level)}:{Numbers.Format(echo.PhaseDegrees)}deg",
        Enum keyword => keyword.Keyword(),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    /// <summary>Throws an <see cref="InputException"/> if the value is outside the range.</summary>
    public static void CheckRange(object value, RangeAttribute range, Unit? unit = null)
    {
        var (least, most) = (Limit(range.Minimum), Limit(range.Maximum));
        var (size, low, high) = (Size(value), Size(least), Size(most));
        if (size < low || size > high || (range.MinimumIsExclusive && size == low) || (range.MaximumIsExclusive && size == high))
        {
            var symbol = unit is { Symbol: not "" } ? $" {unit.Symbol}" : "";
            throw new InputException(
                $"{Format(value)} is out of range.",
                $"Give a value {(range.MinimumIsExclusive ? "above" : "from")} {Format(least)} "
                + $"{(range.MaximumIsExclusive ? "and below" : "up to")} {Format(most)}{symbol}.{OtherUnit(size, unit)}");
        }

        object Limit(object limit) =>
            limit is string text && value is TimeSpan ? TimeSpan.Parse(text, CultureInfo.InvariantCulture) : limit;
    }

    /// <summary>A bare number that is far too large was probably meant in a smaller unit.</summary>
    static string OtherUnit(double size, Unit? unit) => (unit?.Symbol, size) switch
    {
        ("dBm", > 0) => $" For a level in dBµV, write {Format(size)}dBuV.",
        ("MHz", >= 1e7) => $" For a frequency in Hz, write {Format(size)}Hz.",
        ("MHz", >= 1e5) => $" For a frequency in kHz, write {Format(size)}kHz.",
        _ => "",
    };

    static double Size(object value) => value switch
    {
        TimeSpan time => time.Ticks,
        Db db => db.Value,
        Dbm dbm => dbm.Value,
        Delay delay => delay.Microseconds,
        _ => Convert.ToDouble(value, CultureInfo.InvariantCulture),
    };

    // 03/04/2026 is March in one country and April in another, so only the order of ISO 8601 is read.
    static DateOnly ParseDate(string text) =>
        DateOnly.TryParseExact(TypedNumber.Tidy(text), "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
        && date.Year is >= 1900 and < 2200
            ? date
            : throw new InputException($"{Quote(text)} is not a date.", "Write the year, the month and the day, as in 2026-03-31.");

    // Standards and front panels write "8K, 64-QAM, 2/3, 1/4".
    static DvbtMode ParseMode(string text) =>
        DvbtMode.Parse(Clean(BetweenParts().Replace(WithinPart().Replace(TypedNumber.Tidy(text), ""), "-")));

    static Enum ParseKeyword(Type type, string text)
    {
        var values = Enum.GetValues(type).Cast<Enum>().ToList();
        return values.Find(value => Spelling.Same(value.Keyword(), text)) ?? throw new InputException(
            $"{Quote(text)} is not one of the choices.", Names.Suggest(text, values.Select(value => value.Keyword())));
    }

    static long ParseWhole(string text, Unit unit, long least, long most)
    {
        if (long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var exact) && exact >= least && exact <= most)
        {
            return exact;
        }

        var value = Quantities.Parse(text, unit);
        return double.IsInteger(value) && value >= least && value <= most
            ? (long)value
            : throw new InputException($"{Quote(text)} is not a whole number, or is too large.", "Write a whole number, such as 3.");
    }

    [GeneratedRegex("(?<=[0-9])[- ](?=qam|mhz)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WithinPart();

    [GeneratedRegex("[ ,_-]+")]
    private static partial Regex BetweenParts();
}
