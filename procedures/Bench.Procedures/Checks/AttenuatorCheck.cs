namespace Bench.Procedures;

/// <summary>Reads the noise alone at the settings that placed the thresholds, so that the attenuator's steps need not be trusted.</summary>
internal sealed class AttenuatorCheck(RackControl control, MeterReader meter)
{
    const double LeastShareToRead = 0.02;
    const int MostSettingsOfSearch = 8;
    const int MostReadingsToDetect = 16;
    const double FreshCalibrationS = 15;

    readonly SignalPath path = control.Path;

    AttenuatorErrors Errors => control.SetUp.AttenuatorErrors;

    /// <summary>Checks the settings of the set-up's searches that have not been read yet. RF is left off.</summary>
    public async Task RunAsync(CancellationToken ct)
    {
        var record = control.Recorder.Record;
        var showsSystemNoise = SystemNoise.Of(control.SetUp, record.ScatterOf(control.SetUp.Rate)) is not null;
        var searches = record.Searches.Where(search => search.SetUp == control.SetUp && search.Counts)
            .Where(search => search.Started.LevelDropDb is null || showsSystemNoise).ToList();
        var main = Unread(searches.SelectMany(search => search.IsIrregular ? SettingsBeside(search) : MainSetting(search)));
        if (main.Count == 0 || control.SetUp.Calibration.Noise?.AttenuationDb is not { } strongDb)
        {
            return;
        }

        await path.SetOutputAsync(false, ct);
        var isAsked = control.Settings.Budget.MeasureNoiseStep || Errors.AreCorrected;
        if (!isAsked)
        {
            await ReadAsync(main, strongDb, isThorough: false, ct);
        }

        if (isAsked || Errors.WorstStep(control.Settings.Budget) is not null)
        {
            var all = searches.SelectMany(SettingsBeside).Distinct().Where(Errors.CanSee).Order().ToList();
            await ReadAsync(all, strongDb, isThorough: true, ct);
        }
    }

    static IEnumerable<double> MainSetting(SearchRecord search) => SettingsBeside(search).Take(1);

    /// <returns>The settings that the threshold rests on, the most important first.</returns>
    static IEnumerable<double> SettingsBeside(SearchRecord search)
    {
        if (search.Started.Knob == Knob.EchoLevel)
        {
            return search.Readings.Take(1).Select(reading => reading.AttenuationDb);
        }

        if (search.FitAsSet is { } fit && !search.IsIrregular)
        {
            return fit.Sources.Where(source => Math.Abs(source.Share) >= LeastShareToRead)
                .OrderByDescending(source => source.Share).Select(source => source.Count.SettingDb);
        }

        return ErrorCount.BySetting(search.IsIrregular ? search.ErrorCounts : []).OrderBy(count => Math.Abs(count.Decades))
            .Take(MostSettingsOfSearch).Select(count => count.SettingDb);
    }

    /// <summary>
    /// A setting near one that is read is not worth a reading of its own. The lowest and the highest always are,
    /// so that a change of the attenuator's range among the settings is seen.
    /// </summary>
    List<double> Unread(IEnumerable<double> settingsDb)
    {
        var visible = settingsDb.Where(Errors.CanSee).Order().ToList();
        var unread = visible.Take(1).Union(visible.TakeLast(1)).Where(endDb => Errors.Near(endDb)?.SettingDb != endDb).ToList();
        foreach (var settingDb in visible)
        {
            if (Errors.Near(settingDb) is null && !unread.Exists(other => Math.Abs(other - settingDb) < AttenuatorErrors.NearDb))
            {
                unread.Add(settingDb);
            }
        }

        return unread;
    }

    async Task ReadAsync(List<double> settingsDb, double strongDb, bool isThorough, CancellationToken ct)
    {
        if (settingsDb.Count > 0)
        {
            var readings = await path.ReadUndisturbedAsync(() => ReadPassAsync(settingsDb, strongDb, isThorough, ct), ct);
            readings.ForEach(reading => control.Recorder.Add(reading));
        }
    }

    async Task<List<PowerReading>> ReadPassAsync(List<double> settingsDb, double strongDb, bool isThorough, CancellationToken ct)
    {
        var calibration = control.SetUp.Calibration;
        var floorWatts = calibration.Floor.Value;
        List<PowerReading> readings = [];
        async Task ReadAtAsync(MeterView view, double settingDb, double scaleWatts)
        {
            var expectedWatts = floorWatts + calibration.NoiseWattsAt(await path.SetAttenuationAsync(settingDb, ct));
            var target = new MeterTarget(MeterTarget.Fine, floorWatts, scaleWatts, (isThorough ? 4 : 1) * MostReadingsToDetect)
            {
                AcceptsAlone = watts => !isThorough && Math.Abs(watts - expectedWatts) <= 3 * MeterTarget.Fine * scaleWatts,
            };
            readings.Add(await meter.ReadUnrecordedAsync(view, target, ct));
        }

        // The zero and the noise source may both have drifted since the calibration.
        var isStale = isThorough || control.Recorder.Now - calibration.Noise?.TimeS > FreshCalibrationS;
        if (isStale)
        {
            await ReadAtAsync(MeterView.StepFloor, path.AttenuationRange.Max.Decibels, calibration.NoiseWattsAt(settingsDb.Max()));
            floorWatts = readings[0].InWatts();
        }

        foreach (var settingDb in settingsDb.OrderDescending())
        {
            await ReadAtAsync(isThorough ? MeterView.NoiseStep : MeterView.StepCheck, settingDb, calibration.NoiseWattsAt(settingDb));
        }

        if (isStale)
        {
            await ReadAtAsync(MeterView.StepNoise, strongDb, calibration.NoiseWattsAt(strongDb));
        }

        return readings;
    }
}
