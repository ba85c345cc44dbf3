namespace Bench.Procedures;

/// <summary>
/// The single echoes that fix a receiver's model. Quick searches with the noise off find the equaliser limit, and show how strong
/// an echo the receiver can take at each delay. An END is then measured for each parameter, at a level that fills about half the bucket.
/// </summary>
internal sealed class CharacteriseProcedure : Procedure
{
    public const string ProcedureName = "characterise";

    // As parts of the guard interval: 0.92 µs and 4.2 µs in the UK mode.
    const double ShortDelay = 0.1314;
    const double MiddleDelay = 0.6;

    // Beyond the guard interval, as parts of the useful symbol. At the first, the ISI is still small enough for the sync offset to show.
    // At the second, an equalised echo still makes clearly less noise than one that is past the limit.
    const double NearDelay = 0.008;
    const double FarDelay = 0.44;

    // As a part of the useful symbol: 0.016 µs in the UK mode. An echo on the wrong side of a sharp limit can be several dB out.
    const double LimitResolution = 0.00007;

    // The rule for ISI shows best at a long delay, but not so near the limit that the equaliser has begun to fail.
    const double PartOfLimit = 0.75;

    // Tolerable levels that differ by less than this have no step between them.
    static readonly Db LeastStep = new(0.3);
    static readonly Db QuickTarget = new(0.1);
    static readonly Db BelowTolerable = new(-3);
    static readonly Db Strongest = new(-3);

    public override string Name => ProcedureName;

    internal override string Description => "The single echoes that fix this receiver's model, for 'bench fit'";

    internal override JobOptions Takes => JobOptions.None;

    public override IEnumerable<PlannedPoint> Plan(Job job)
    {
        // The delays of the search depend on the receiver. These are the article's receiver's.
        var model = new EchoModel(job.Signal.Mode);
        var fixedDelays = FixedDelays(model.Mode);
        var (from, to) = (fixedDelays[^2], fixedDelays[^1]);
        List<Delay> searched = [];
        while (Between(from, to, model.Mode) is { } delay)
        {
            searched.Add(delay);
            (from, to) = delay.Microseconds > model.EqualiserLimit.Microseconds ? (from, delay) : (delay, to);
        }

        var ends = fixedDelays.Append(Rounded(PartOfLimit * from.Microseconds))
            .Select(delay => new PlannedPoint(EchoProfile.Of(new Echo(delay, LevelForEnd(model.LargestEcho(delay))))));
        return fixedDelays.Concat(searched).Select(delay => new PlannedPoint(EchoProfile.Of(new Echo(delay, default)), Knob.EchoLevel))
            .Concat(ends);
    }

    public override async Task RunAsync(Station station, CancellationToken ct)
    {
        var mode = station.Job.Signal.Mode;
        var fixedDelays = FixedDelays(mode);

        // From the longest delay down, each search starts from a level that the receiver can take.
        SortedList<double, Db> tolerable = [];
        foreach (var delay in fixedDelays.Reverse())
        {
            await FindTolerableAsync(station, delay, tolerable, ct);
        }

        List<Delay> delays = [.. fixedDelays.Where(delay => tolerable.ContainsKey(delay.Microseconds))];
        if (await FindLimitAsync(station, tolerable, ct) is { } limit && PartOfLimit * limit > fixedDelays[^2].Microseconds)
        {
            delays.Add(Rounded(PartOfLimit * limit));
        }

        foreach (var delay in delays.OrderBy(delay => delay.Microseconds))
        {
            await station.FindAttenuationAsync(EchoProfile.Of(new Echo(delay, LevelForEnd(TolerableAt(delay, tolerable, mode)))), ct);
        }
    }

    internal override Conclusions Conclude(Job job, EchoModel model, IReadOnlyList<MeasuredPoint> points)
    {
        var data = new FitData(model.Mode, [(null, points)]);
        if (data.Points.All(point => point.Bound != ShareBound.None))
        {
            return new(points);
        }

        var fit = ReceiverFitter.Fit(data);
        return new(points) { Findings = [fit], Warnings = fit.Warnings };
    }

    /// <summary>Halves the range of delays in which an echo becomes all noise.</summary>
    /// <returns>The longest delay in µs that was equalised, if there is one.</returns>
    static async Task<double?> FindLimitAsync(Station station, SortedList<double, Db> tolerable, CancellationToken ct)
    {
        if (tolerable.Count < 2)
        {
            return null;
        }

        var mode = station.Job.Signal.Mode;
        var allNoise = tolerable.Values[^1];

        // An echo is past the limit if its noise is nearer to that of the longest echo than to the most that ISI would make.
        bool IsPast(double us) => (allNoise - tolerable[us]).ToRatio() > (1 + EqualisedNoise(new(us), mode)) / 2;
        var to = tolerable.Keys.FirstOrDefault(IsPast, tolerable.Keys[^1]);
        var from = tolerable.Keys.LastOrDefault(us => us < to, double.NaN);
        if (double.IsNaN(from))
        {
            return null;
        }

        while ((tolerable[from] - tolerable[to]).Value >= LeastStep.Value && Between(new(from), new(to), mode) is { } delay)
        {
            if (!await FindTolerableAsync(station, delay, tolerable, ct))
            {
                break;
            }

            (from, to) = IsPast(delay.Microseconds) ? (from, delay.Microseconds) : (delay.Microseconds, to);
        }

        return from;
    }

    /// <returns>Whether a level was found, and added to the list.</returns>
    static async Task<bool> FindTolerableAsync(Station station, Delay delay, SortedList<double, Db> tolerable, CancellationToken ct)
    {
        var longer = tolerable.Where(entry => entry.Key > delay.Microseconds).Select(entry => (Db?)entry.Value).FirstOrDefault();
        var found = await station.FindLevelAsync(new(delay) { Guess = longer, Target = QuickTarget }, ct);
        if (found.StrongestReceived is not { } level)
        {
            return false;
        }

        tolerable[delay.Microseconds] = level;
        return true;
    }

    /// <summary>The level that was found at this delay. Otherwise that of the next longer one, raised as far as less ISI allows.</summary>
    static Db TolerableAt(Delay delay, SortedList<double, Db> tolerable, DvbtMode mode)
    {
        var (us, level) = tolerable.First(entry => entry.Key >= delay.Microseconds);
        return level + Db.FromRatio(EqualisedNoise(new(us), mode) / EqualisedNoise(delay, mode));
    }

    /// <summary>ENF/P by the article's rule, which is the higher of the two, if the equaliser had no limit.</summary>
    static double EqualisedNoise(Delay delay, DvbtMode mode) =>
        new EchoModel(mode) { EqualiserLimit = mode.UsefulTime }.NoiseOf(new Echo(delay, default)).Enf;

    // A whole number of half decibels suits any echo simulator.
    static Db LevelForEnd(Db tolerable) => new(Math.Round(2 * Math.Min(Strongest.Value, (tolerable + BelowTolerable).Value)) / 2);

    static Delay[] FixedDelays(DvbtMode mode)
    {
        var (guard, useful) = (mode.GuardTime.Microseconds, mode.UsefulTime.Microseconds);
        double[] delays = [ShortDelay * guard, MiddleDelay * guard, guard + (NearDelay * useful), guard + (FarDelay * useful)];
        return [.. delays.Select(us => Rounded(ChannelResponse.NearestWholeRipples(new(us), mode).Microseconds))];
    }

    static Delay? Between(Delay from, Delay to, DvbtMode mode) =>
        to.Microseconds - from.Microseconds > LimitResolution * mode.UsefulTime.Microseconds
            ? Rounded((from.Microseconds + to.Microseconds) / 2)
            : null;

    static Delay Rounded(double microseconds) => new(Math.Round(microseconds, 2));
}
