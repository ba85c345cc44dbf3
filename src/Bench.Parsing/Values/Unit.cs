namespace Bench.Parsing;

/// <summary>A unit that a value is wanted in, and the spellings that convert to it.</summary>
/// <param name="Symbol">How it is typed.</param>
/// <param name="Factors">For each spelling, in lower case, how many of this unit it is.</param>
public sealed record Unit(string Symbol, IReadOnlyDictionary<string, double> Factors)
{
    static readonly (double Size, string Spellings)[] Times =
    [
        (1e-12, "ps psec picosecond picoseconds"), (1e-9, "ns nsec nsecs nanosecond nanoseconds"),
        (1e-6, "us usec usecs microsec microsecond microseconds"), (1e-3, "ms msec msecs millisecond milliseconds"),
        (1, "s sec secs second seconds"), (60, "min mins minute minutes"), (3600, "h hr hrs hour hours"),
    ];

    static readonly (double Size, string Spellings)[] Frequencies = [(1, "hz"), (1e3, "khz"), (1e6, "mhz"), (1e9, "ghz")];

    /// <summary>No unit: a plain number.</summary>
    public static Unit None { get; } = Of("", 1);

    /// <summary>A time in µs.</summary>
    public static Unit Microseconds { get; } = Of("us", 1e-6, Times);

    /// <summary>A time in ms.</summary>
    public static Unit Milliseconds { get; } = Of("ms", 1e-3, Times);

    /// <summary>A time in s.</summary>
    public static Unit Seconds { get; } = Of("s", 1, Times);

    /// <summary>A frequency in Hz.</summary>
    public static Unit Hertz { get; } = Of("Hz", 1, Frequencies);

    /// <summary>A frequency in MHz.</summary>
    public static Unit Megahertz { get; } = Of("MHz", 1e6, Frequencies);

    /// <summary>A ratio in dB.</summary>
    public static Unit Decibels { get; } = Of("dB", 1, (1, "db dbc dbr decibel decibels"));

    /// <summary>A level in dBm.</summary>
    public static Unit Dbm { get; } = Of("dBm", 1, (1, "dbm"));

    /// <summary>A phase in degrees.</summary>
    public static Unit Degrees { get; } = Of("deg", 1, (1, "deg ° º degree degrees"), (180 / Math.PI, "rad radian radians"));

    /// <summary>The unit that ends a setting's name, such as <c>SyncOffsetUs</c>.</summary>
    public static Unit OfKey(string name)
    {
        (string Suffix, Unit Unit)[] suffixes =
        [
            ("Db", Decibels), ("Dbc", Decibels), ("Dbm", Dbm), ("Us", Microseconds), ("Ms", Milliseconds), ("S", Seconds),
            ("MHz", Megahertz), ("Mhz", Megahertz), ("Hz", Hertz), ("Degrees", Degrees), ("Deg", Degrees),
        ];
        return suffixes.FirstOrDefault(entry => name.EndsWith(entry.Suffix, StringComparison.Ordinal)).Unit ?? None;
    }

    /// <summary>How many of this unit a spelling is, or null if it is a spelling of something else.</summary>
    public double? FactorOf(string spelling)
    {
        var plain = spelling.ToLowerInvariant().Replace('µ', 'u').Replace('μ', 'u').Replace(" ", "");
        return Factors.TryGetValue(plain, out var factor) ? factor : null;
    }

    /// <summary>Converts without a binary rounding error: 530 ns is 0.53 µs exactly.</summary>
    public static double Scale(double value, double factor) =>
        factor != 1 && Numbers.TryParse(Numbers.Format(value * factor, "G15"), out var scaled) ? scaled : value * factor;

    static Unit Of(string symbol, double size, params (double Size, string Spellings)[] family)
    {
        var factors = new Dictionary<string, double>();
        foreach (var (itsSize, spellings) in family)
        {
            foreach (var spelling in spellings.Split(' '))
            {
                factors[spelling] = itsSize / size;
            }
        }

        return new(symbol, factors);
    }
}
