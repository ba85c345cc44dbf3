using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace Bench.Reports;

/// <summary>Figures and states in words. A figure that is missing gives null.</summary>
internal static class Show
{
    // A figure is never separated from its uncertainty or its unit at the end of a line.
    const string NoBreakSpace = "\u00A0";

    [return: NotNullIfNotNull(nameof(value))]
    public static string? Number(double? value, string format = "0.00") => value is { } number ? Numbers.Format(number, format) : null;

    /// <summary>A figure in dB, to a hundredth unless its uncertainty is finer.</summary>
    [return: NotNullIfNotNull(nameof(value))]
    public static string? Decibels(double? value, double? u95 = null) => WithU95(value, u95, u95 is > 0 and < 0.0095 ? "0.000" : "0.00");

    /// <summary>A change of level, with its sign.</summary>
    [return: NotNullIfNotNull(nameof(decibels))]
    public static string? Change(double? decibels) => Signed(decibels).In("dB");

    [return: NotNullIfNotNull(nameof(decibels))]
    public static string? Signed(double? decibels) => Number(decibels, "+0.00;-0.00;0.00");

    public static string? Estimate(Estimate? decibels) => Decibels(decibels?.Value, decibels?.U95);

    /// <summary>A linear power, to two digits of its uncertainty or, with none, to three of its own.</summary>
    [return: NotNullIfNotNull(nameof(value))]
    public static string? Power(double? value, double? u95 = null)
    {
        var scale = u95 is > 0 ? u95.Value / 10 : Math.Abs(value ?? 0) / 100;
        var decimals = scale > 0 ? (int)Math.Clamp(-Math.Floor(Math.Log10(scale)), 0, 7) : 0;
        return WithU95(value, u95, $"F{Numbers.Format(decimals)}");
    }

    [return: NotNullIfNotNull(nameof(estimate))]
    public static string? Power(Estimate? estimate) => Power(estimate?.Value, estimate?.U95);

    /// <summary>A ratio as in 2 × 10⁻⁴.</summary>
    public static string Scientific(double value)
    {
        var exponent = Math.Floor(Math.Log10(value) + 1e-9);
        var factor = Number(value / Math.Pow(10, exponent), "0.#####");
        return factor == "1" ? PowerOfTen(exponent) : $"{factor} × {PowerOfTen(exponent)}";
    }

    public static string PowerOfTen(double exponent) =>
        $"10{string.Concat(Number(exponent, "0").Select(digit => digit == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']))}";

    /// <summary>A noise power in thousandths, so that a column of them lines up.</summary>
    public static string? Thousandths(double? value, double? u95 = null) => Decibels(value * 1000, u95 * 1000);

    public static string Time(DateTimeOffset time, string format = "yyyy-MM-dd HH:mm") =>
        time.ToString($"{format} 'UTC'zzz", CultureInfo.InvariantCulture).Replace("+00:00", "", StringComparison.Ordinal);

    public static string? Date(DateOnly? date) => date?.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    public static string Role(Role role) => role.ToString()[0] + role.Keyword()[1..].Replace('-', ' ');

    /// <summary>What a procedure measures. A user's own keeps its name.</summary>
    public static string Procedure(string name) => name switch
    {
        ProcedureName.CnRef => "C/N with no echo",
        ProcedureName.End => "Equivalent noise degradation",
        ProcedureName.EchoNoise => "The noise of one echo",
        ProcedureName.EchoPair => "Pairs of echoes",
        ProcedureName.Tolerance => "Echo tolerance",
        ProcedureName.MultiEcho => "Multiple echoes",
        ProcedureName.Characterise => "Single echoes for the model",
        _ => name,
    };

    /// <summary>The first few of some points, by their numbers.</summary>
    public static string Points(IEnumerable<ResultRow> rows) => rows.Select(row => Numbers.Format(row.Point)).Take(6).ToList() switch
    {
        [var only] => $"point {only}",
        { Count: 6 } many => $"points {string.Join(", ", many[..5])} and more",
        var few => $"points {string.Join(", ", few)}",
    };

    [return: NotNullIfNotNull(nameof(figure))]
    public static string? In(this string? figure, string unit) => figure is null ? null : figure + NoBreakSpace + unit;

    /// <summary>A value that was set, not measured, and so needs no trailing zeros.</summary>
    public static string Setting(double value, string unit) => Number(value, "0.###").In(unit);

    public static string Delay(double microseconds) => Setting(microseconds, "µs");

    public static string EqualiserLimit(EchoModel model) => Delay(Math.Round(model.EqualiserLimit.Microseconds, 1));

    public static string Count(int count, string noun) => $"{Numbers.Format(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Duration(double seconds) => seconds switch
    {
        < 120 => Number(seconds, "0.0").In("s"),
        < 7200 => Number(seconds / 60, "0.0").In("min"),
        _ => Number(seconds / 3600, "0.0").In("h"),
    };

    /// <summary>A profile under the name that a customer knows, or else its own.</summary>
    public static string Echoes(EchoProfile echoes) => echoes.Name switch
    {
        "none" when echoes.Echoes.Count == 0 => "no echo",
        _ when echoes.Echoes is [_] or [_, _] && echoes.Name == string.Join(' ', echoes.Echoes) => Paths(echoes),
        _ when BuiltInEchoes.Find(echoes.Name)?.Echoes.Count != echoes.Echoes.Count => echoes.Name,
        "table2" => "DTG long echo",
        "0db" => "NorDig 0 dB echo",
        "short" => "DIGITALEUROPE short echo",
        "f1" => "EN 300 744 Ricean channel (F1)",
        "p1" => "EN 300 744 Rayleigh channel (P1)",
        _ => echoes.Echoes is [_] ? Paths(echoes) : echoes.Name,
    };

    /// <summary>Each echo's level and delay.</summary>
    public static string Paths(EchoProfile echoes) => string.Join(", ", echoes.Echoes.Select(echo =>
        $"{Number(echo.Level.Value, "0.##").In("dB")} at {Delay(echo.Delay.Microseconds)}"
        + (echo.PhaseDegrees == 0 ? "" : $" and {Number(echo.PhaseDegrees, "0.#")}°")));

    /// <summary>A mode as the standard writes it.</summary>
    public static string Mode(DvbtMode mode)
    {
        var parts = mode.ToString().ToUpperInvariant().Split('-');
        var width = mode.Width == ChannelWidth.Width8MHz ? "" : $", {Setting((int)mode.Width, "MHz")} wide";
        return $"{parts[0]} {parts[1].Replace("QAM", "-QAM", StringComparison.Ordinal)} {parts[2]}, guard{NoBreakSpace}{parts[3]}{width}";
    }

    public static string Signal(Signal signal) => Signal(signal.Mode, signal.FrequencyMHz, signal.Level.Value);

    /// <summary>Readings that were taken by hand may state no frequency or level.</summary>
    public static string Signal(DvbtMode mode, double? frequencyMHz, double? levelDbm) => string.Join(
        ", ", new[] { Mode(mode), Number(frequencyMHz, "0.###").In("MHz"), Number(levelDbm, "0.##").In("dBm") }.OfType<string>());

    public static string Status(PointStatus status) => status switch
    {
        PointStatus.Ok => "OK",
        PointStatus.NoReception => "No reception",
        PointStatus.Tolerates0Db => "Tolerates 0 dB",
        PointStatus.LosesLock => "Loses lock",
        PointStatus.OutOfRange => "Out of range",
        PointStatus.NoCrossing => "No crossing",
        PointStatus.NoReference => "No reference",
        _ => "Not measured",
    };

    /// <summary>A term that was given, and not measured, has no limit to its degrees of freedom.</summary>
    public static string DegreesOfFreedom(BudgetTerm term) =>
        term.DegreesOfFreedom is { } count && double.IsFinite(count) ? Number(count, "0.#") : "infinite";

    /// <summary>The symbol of a criterion's reference value. Visible failures have none, so theirs is in words.</summary>
    public static string Symbol(Criterion criterion) => criterion.Kind switch
    {
        CriterionKind.Ber => "BER_REF",
        CriterionKind.Per => "PER_REF",
        _ => "the picture's threshold",
    };

    /// <summary>The checks that were left out, in words.</summary>
    public static string? SkippedChecks(IEnumerable<ResultRow> rows)
    {
        var names = rows.Select(row => row.ChecksSkipped).Distinct()
            .SelectMany(list => list?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? []).Distinct().ToList();
        return names.Count == 0 ? null : string.Join("; ", names.Select(Check));
    }

    public static string? CnRef(ResultRow row) => Decibels(row.CnRefDb, row.CnRefU95Db).In("dB") is { } figure
        ? string.Join(", ", new[] { figure, Origin(row.CnRefSource) }.OfType<string>())
        : null;

    public static string? Origin(CnRefSource? source) => source switch
    {
        CnRefSource.Meter => "from the meter",
        CnRefSource.Generator => "from the generator's C/N",
        CnRefSource.Given => "as given",
        CnRefSource.Assumed => "assumed",
        _ => null,
    };

    public static string Model(EchoModel model) =>
        (model.Name is { } name ? $"{name}, with the " : "")
        + $"{model.Isi.Keyword()} rule for M, R/P {Power(model.RPerP)}, sync offset {Delay(model.SyncOffset.Microseconds)}, "
        + $"equaliser limit {EqualiserLimit(model)}"
        + (model.EqualiserOrder is { } order ? $" of order {Power(order)}" : "")
        + (model.PastLimitNoise == 1 ? "" : $", noise past the limit {Power(model.PastLimitNoise)}");

    static string Check(string name) => name switch
    {
        "fader-gain" => "the echo simulator's gain",
        "attenuator-step" => "the attenuator's true step",
        "closing-reference" => "drift, by a closing reference",
        "relock" => "the spread from lock to lock",
        "settling" => "the receiver's settling",
        "system-noise" => "the system noise",
        "error-response" => "that the errors follow the noise",
        _ => name,
    };

    static string? WithU95(double? value, double? u95, string format) =>
        value is not null && u95 is > 0
            ? $"{Number(value, format)}{NoBreakSpace}±{NoBreakSpace}{Number(u95, format)}"
            : Number(value, format);
}
