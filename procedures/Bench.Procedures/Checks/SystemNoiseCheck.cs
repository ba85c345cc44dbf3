namespace Bench.Procedures;

/// <summary>
/// Measures the article's S. With the signal and the added noise both 10 dB lower, fixed noise fills ten times as much of the bucket,
/// and the threshold moves. If the receiver then fails, 3 dB is tried.
/// </summary>
internal sealed class SystemNoiseCheck(RackControl control, SearchRunner searches)
{
    const double RoughTargetDb = 0.3;
    const double FineTargetDb = 0.05;
    const double QuieterDecades = 0.5;
    const double BurstsInGate = 15;
    static readonly double[] DropsDb = [10, 3];

    public async Task RunAsync(PointRequest reference, SearchRecord found, ThresholdFit fit, CancellationToken ct)
    {
        foreach (var dropDb in DropsDb.Where(dropDb => CanDrop(dropDb, fit)))
        {
            var point = reference with { Point = null, IsReference = false, LevelDropDb = dropDb };
            var startDb = fit.SettingDb + (found.SetUp.SetUp.NoiseIsCn ? 0 : dropDb);
            await control.Path.SetAttenuationAsync(startDb, ct);
            await control.Path.SetLevelDropAsync(new(dropDb), ct);
            var search = await FindAsync(point with { IsRepeat = true }, startDb, RoughTargetDb, ct);
            if (search.Fit is { } rough && !await PassesWithLessNoiseAsync(rough, ct))
            {
                search = await FindAsync(point, rough.SettingDb + dropDb, FineTargetDb, ct);
            }
            else if (search.Fit is { } moved && Math.Abs(moved.SettingDb - startDb) > RoughTargetDb)
            {
                search = await FindAsync(point, moved.SettingDb, FineTargetDb, ct);
            }

            await control.Path.SetLevelDropAsync(default, ct);
            if (search.Fit is not null)
            {
                return;
            }
        }
    }

    /// <summary>Deep in the noise some receivers show few errors again, and one reading there looks like the threshold.</summary>
    async Task<bool> PassesWithLessNoiseAsync(ThresholdFit fit, CancellationToken ct)
    {
        var rate = control.SetUp.Rate;
        if (rate.Criterion.CountsFailures)
        {
            return true;
        }

        await control.Path.SetAttenuationAsync(fit.SettingDb + (QuieterDecades * Math.Log(10) / fit.SlopePerDb), ct);
        var reading = await control.Receiver.ReadUnrecordedAsync(rate.TimeFor(BurstsInGate), null, ct);
        return rate.CountOf(reading) is { Fails: false };
    }

    Task<SearchRecord> FindAsync(PointRequest point, double startDb, double targetDb, CancellationToken ct)
    {
        var goal = new SearchGoal(startDb) { TargetDb = targetDb, EndsPoint = false };
        return searches.RunAsync(new(point, searches.AttenuatorRange(control.SetUp.ReferenceAt(control.Recorder.Now)), goal), ct);
    }

    bool CanDrop(double dropDb, ThresholdFit fit)
    {
        try
        {
            control.Rack.Modulator.Check(control.Path.Signal with { Level = control.Path.Signal.Level + new Db(-dropDb) });
        }
        catch (BenchException)
        {
            return false;
        }

        return control.SetUp.SetUp.NoiseIsCn || fit.SettingDb + (2 * dropDb) <= control.Path.AttenuationRange.Max.Decibels;
    }
}
