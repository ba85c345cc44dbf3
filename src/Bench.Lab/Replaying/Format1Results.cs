using System.Text.Json;
using Bench.Reports;
using Bench.Sessions;

namespace Bench.Lab;

/// <summary>Compares today's results with those of an older analysis. They match where they lie within the recorded intervals.</summary>
internal static class Format1Results
{
    const int MostShown = 10;

    // The two analyses agree to this on sound readings, so it stands in where a figure was recorded with no interval.
    const double AgreementDb = 0.02;

    static readonly Figure[] Figures =
    [
        new("END_total", "end_total_db", "end_u95_db", row => row.EndTotalDb, row => row.EndU95Db),
        new("END_direct", "end_direct_db", "end_u95_db", row => row.EndDirectDb, row => row.EndU95Db),
        new("the echo's level", "echo_level_db", "echo_level_u95_db", row => row.EchoLevelDb, row => row.EchoLevelU95Db),
        new("C/N_REF", "cn_ref_db", "cn_ref_u95_db", row => row.CnRefDb, row => row.CnRefU95Db),
    ];

    /// <summary>A line for each point that differs, with both figures and the reason. Null if all match.</summary>
    public static string? Difference(IReadOnlyList<RecordedResult> recorded, IReadOnlyList<ResultRow> rows)
    {
        if (RecordedResults.DifferenceInCount(recorded, rows) is { } count)
        {
            return count;
        }

        var lines = recorded.Zip(rows, (was, now) => Difference(was.Row, now)).OfType<string>().ToList();
        var more = lines.Count > MostShown ? $"\n  The same applies to {Show.Count(lines.Count - MostShown, "more point")}." : "";
        return lines.Count == 0 ? null : string.Join("\n  ", lines.Take(MostShown)) + more;
    }

    static string? Difference(JsonElement was, ResultRow now)
    {
        var point = $"Point {Numbers.Format(now.Point)}";
        var status = was.TryGetProperty("status", out var cell) ? cell.ToString() : "";
        if (status != now.Status.Keyword())
        {
            var figure = Array.Find(Figures, one => one.Then(was) is not null || one.Now(now) is not null);
            return $"{point}: {PlainText.Quote(status)}{With(figure, figure?.Then(was))} was recorded, "
                + $"and the readings now give '{now.Status.Keyword()}'{With(figure, figure?.Now(now))}. {now.Note ?? Reason(was, now)}";
        }

        return Array.Find(Figures, one => one.Differs(was, now)) is { } moved
            ? $"{point}: {moved.Name} was recorded as {moved.Then(was)}, and is now {moved.Now(now) ?? "unknown"}. {Reason(was, now)}"
            : null;
    }

    static string With(Figure? figure, string? value) => value is null ? "" : $" with {figure?.Name} {value}";

    static string Reason(JsonElement was, ResultRow now)
    {
        (string Name, double? Then, double? Now)[] thresholds =
        [
            ("with no echo", NumberIn(was, "a0_attenuation_db"), now.A0AttenuationDb),
            ("with the echoes", NumberIn(was, "a1_attenuation_db"), now.A1AttenuationDb),
        ];
        var moved = thresholds.Select(one => (one.Name, Db: Math.Abs(one.Now - one.Then ?? 0))).MaxBy(one => one.Db);
        if (moved.Db > AgreementDb)
        {
            return $"The threshold {moved.Name} has moved by {Show.Decibels(moved.Db)} dB: "
                + "it now rests only on readings near the crossing.";
        }

        return now.DirectGainDb is { } gain && Math.Abs(gain) > AgreementDb
            ? $"The direct path's level is now corrected by the meter's reading of it, {Show.Decibels(gain)} dB."
            : "A threshold now rests only on readings near the crossing, and the meter's readings count as signed watts.";
    }

    static double? NumberIn(JsonElement row, string column) =>
        row.TryGetProperty(column, out var cell) && cell.ValueKind == JsonValueKind.Number ? cell.GetDouble() : null;

    sealed record Figure(string Name, string Column, string U95Column, Func<ResultRow, double?> Value, Func<ResultRow, double?> U95)
    {
        public string? Then(JsonElement row) => Show.Decibels(NumberIn(row, Column), NumberIn(row, U95Column)).In("dB");

        public string? Now(ResultRow row) => Show.Decibels(Value(row), U95(row)).In("dB");

        public bool Differs(JsonElement was, ResultRow now)
        {
            if (NumberIn(was, Column) is not { } then)
            {
                return false;
            }

            var allowedDb = NumberIn(was, U95Column) ?? AgreementDb;
            return Value(now) is not { } value || Math.Abs(value - then) > allowedDb;
        }
    }
}
