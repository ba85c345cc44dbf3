using Bench.Procedures;
using Bench.Sessions;

namespace Bench.Lab;

/// <summary>A run's readings as the rows of <c>readings.csv</c>, from which <c>bench analyse</c> gets the same thresholds.</summary>
internal static class ReadingsTable
{
    static readonly string[] Columns =
    [
        "time_s", "point", "echoes", "attenuation_db", "locked", "errors", "bits", "ber", "gate_s", "echo_level_db",
        "knob", "search", "outcome", "setup", "mode", "holds", "paths", "simulated", "criterion", "bad_packets", "packets", "failures",
        "is_repeat", "level_drop_db", "attenuator_error_db", "direct_gain_db", "system_noise_share",
    ];

    public static OutputTable Of(RunRecord record, bool simulated) => new(Columns, Rows(record, simulated));

    /// <summary>A search that did not end, or whose point was measured again, is marked as discarded.</summary>
    static SearchOutcome OutcomeOf(RunRecord record, SearchRecord search)
    {
        var isInResults = search.Started.Point is not { } point
            || record.Points.GetValueOrDefault((search.Started.Job, point))?.Locks.Contains(search) == true;
        return isInResults && search.Ended is { } ended ? ended.Outcome : SearchOutcome.Discarded;
    }

    static IEnumerable<object?[]> Rows(RunRecord record, bool simulated)
    {
        var rowOf = record.Points.Keys.Order().Index().ToDictionary(point => point.Item, point => point.Index + 1L);
        var setUpOf = record.SetUps.Index().ToDictionary(setUp => setUp.Item, setUp => setUp.Index + 1L);

        // A reference goes with the point that follows it, and the closing one with the last.
        var points = new long[record.Searches.Count];
        var next = Math.Max(1L, rowOf.Count);
        for (var i = points.Length - 1; i >= 0; i--)
        {
            var started = record.Searches[i].Started;
            if (started.Point is { } point)
            {
                next = rowOf.GetValueOrDefault((started.Job, point), rowOf.Count + 1);
            }

            points[i] = next;
        }

        foreach (var (i, search) in record.Searches.Index())
        {
            var started = search.Started;
            var echoes = search.Echoes;
            object?[] shared =
            [
                started.Knob.Keyword(), i + 1L, OutcomeOf(record, search).Keyword(),
                setUpOf[search.SetUp], search.SetUp.Signal.Mode.ToString(), search.SetUp.Holds?.Keyword(),
                string.Join(' ', echoes.Echoes), simulated, (search.SetUp.SetUp.Criterion ?? Criterion.Ber).ToString(),
            ];
            var isPoint = started is { Point: not null, IsReference: false };
            var gainDb = isPoint && search.DirectGain() is { IsCorrected: true } gain ? gain.Db : (double?)null;
            var wasChecked = isPoint && search.SetUp.LowLevelSearches.Count > 0;
            var systemNoise = wasChecked ? SystemNoise.Of(search.SetUp, record.ScatterOf(search.SetUp.Rate))?.Share ?? 0 : (double?)null;
            foreach (var reading in search.Readings)
            {
                yield return
                [
                    reading.TimeS, points[i], echoes.Name, reading.AttenuationDb, reading.Ratio is not null, reading.Errors, reading.Bits,
                    reading.Errors is null ? reading.Ber : OutputTable.Figure(reading.Ber), reading.GateS, reading.EchoLevelDb, .. shared,
                    reading.BadPackets, reading.Packets, (long?)reading.Failures,
                    started.IsRepeat, started.LevelDropDb, search.Metered?.ErrorAt(reading.AttenuationDb), gainDb, systemNoise,
                ];
            }
        }
    }
}
