namespace Bench.Procedures;

/// <summary>What is believed of a slope before a search.</summary>
/// <param name="PerDb">The likeliest change of the natural logarithm of the failure rate for one dB of the knob.</param>
/// <param name="LogSigma">The standard deviation of its natural logarithm.</param>
internal readonly record struct SlopePrior(double PerDb, double LogSigma);

/// <summary>
/// The threshold in windows that each end at their first failure. Such counts are too few for least squares,
/// so this is the posterior distribution of the threshold and the slope, on a grid.
/// Time is in units of the mean time between failures at the threshold, so the rate there is one.
/// </summary>
internal sealed class WindowPosterior
{
    const int Thresholds = 61;
    const int Slopes = 11;
    const double SlopeSigmas = 2.5;
    const double HalfWidthNepers = 10;
    const double MostHalfWidthDb = 15;
    const double MostAtEdge = 0.004;

    // No failure is seen sooner than this: an operator must react, and a counter must be read.
    const double ReactionTime = 0.02;

    // Failures that have nothing to do with the noise. One of them must not place the threshold.
    const double StrayRate = 0.02;

    // A failure this soon after the start of a window says little: it may be late, or belong to the last cluster.
    const double EarlyTime = 0.08;

    // If failures come in clusters, a window after a failure often ends early with another of the same cluster.
    // The windows themselves decide between no clusters, short ones and long ones.
    static readonly Clustering[] Clusterings = [new(0.6, 0, 1), new(0.25, 0.6, 0.06), new(0.15, 2, 0.15)];

    readonly Knob knob;
    readonly List<Setting> settings;
    readonly double[] logPriors;

    WindowPosterior(Knob knob, IReadOnlyList<ErrorCount> windows, Func<double, SlopePrior> priorAt)
    {
        this.knob = knob;
        var afterFailure = windows.Select((window, i) => (Window: window, Follows: i > 0 && windows[i - 1].Errors > 0)).ToList();
        logPriors = Array.ConvertAll(Clusterings, clustering =>
            Math.Log(clustering.Prior) - afterFailure.Where(each => each.Follows).Sum(each => clustering.Expected(TimeOf(each.Window))));
        settings =
        [
            .. afterFailure.GroupBy(each => each.Window.SettingDb, (_, same) => new Setting(
                same.Select(each => each.Window).Aggregate((a, b) => a.Plus(b)),
                [.. same.Where(each => each.Window.Errors > 0).Select(each => ClusterRates(each.Window, each.Follows))])),
        ];

        var roughDb = settings.Select(setting => setting.Sum.SettingDb).MaxBy(db => LogLikelihood(db, priorAt(db).PerDb));
        var prior = priorAt(roughDb);
        var halfWidthDb = Math.Min(MostHalfWidthDb, HalfWidthNepers / prior.PerDb);
        var wide = Integrate(roughDb, halfWidthDb, prior);
        IsBounded = wide.AtEdge < MostAtEdge;
        var isNarrow = IsBounded && wide.HalfWidthDb < halfWidthDb / 8;
        Moments = isNarrow ? Integrate(wide.ThresholdDb, (4 * wide.HalfWidthDb) + (halfWidthDb / Thresholds), prior) : wide;
    }

    /// <summary>Whether the windows limit the threshold on both sides.</summary>
    public bool IsBounded { get; }

    public double ThresholdDb => Moments.ThresholdDb;

    public double SlopePerDb => Math.Exp(Moments.LogSlope);

    /// <summary>The same in the form that the analysis takes. Its variances are over the typical burstiness, as a count's are.</summary>
    public ThresholdFit Fit
    {
        get
        {
            var power = knob.PowerOf(ThresholdDb);
            var sigmaNepers = Moments.HalfWidthDb / Scatter.NormalFactor * SlopePerDb;
            var weights = settings.ConvertAll(setting => (setting.Sum, Weight: WeightOf(setting)));
            var total = weights.Sum(each => each.Weight);
            return new(
                knob,
                power,
                SlopePerDb / (power * ThresholdFit.NepersPerDb),
                Moments.LogSlopeVariance / Scatter.TypicalBurstiness,
                sigmaNepers * sigmaNepers / Scatter.TypicalBurstiness,
                GapDecades: 0,
                Scatter.Known,
                weights.ConvertAll(each => (each.Sum, each.Weight / total)))
            {
                AgreesWithBracket = IsBounded && settings.Sum(setting => setting.ClusterRates.Length) >= 2,
            };
        }
    }

    GridMoments Moments { get; }

    /// <param name="knob">What was turned.</param>
    /// <param name="windows">The windows, in order.</param>
    /// <param name="priorAt">The slope that is expected if the threshold lies at a given setting.</param>
    public static WindowPosterior? Of(Knob knob, IReadOnlyList<ErrorCount> windows, Func<double, SlopePrior> priorAt) =>
        windows.Count == 0 ? null : new(knob, windows, priorAt);

    /// <summary>How fast a window at a setting is expected to reduce the threshold's variance.</summary>
    /// <param name="settingDb">The setting.</param>
    /// <param name="window">The window's greatest length.</param>
    /// <param name="overhead">The time that passes before a window begins.</param>
    public double WorthOf(double settingDb, double window, double overhead)
    {
        var nepers = Nepers(settingDb, ThresholdDb, SlopePerDb);
        var rate = Observable(Math.Exp(nepers));
        var failureChance = 1 - Math.Exp(-rate * window);

        var information = failureChance / Math.Pow(1 + (rate * EarlyTime), 2);
        var byThreshold = -knob.Noisier() * SlopePerDb;
        var covariance = (byThreshold * Moments.ThresholdVariance) + (nepers * Moments.Covariance);
        var variance = (byThreshold * covariance) + (nepers * ((byThreshold * Moments.Covariance) + (nepers * Moments.LogSlopeVariance)));
        return information * covariance * covariance / (1 + (information * variance)) / ((failureChance / rate) + overhead);
    }

    static double TimeOf(ErrorCount window) => window.AtReference / Scatter.TypicalBurstiness;

    static double[] ClusterRates(ErrorCount window, bool followsFailure) =>
        Array.ConvertAll(Clusterings, clustering => followsFailure ? clustering.RateAt(TimeOf(window)) : 0);

    static double Observable(double rate) => (1 / ((1 / rate) + ReactionTime)) + StrayRate;

    /// <summary>The settings near the threshold weigh most, and the longer they were watched.</summary>
    double WeightOf(Setting setting) =>
        (TimeOf(setting.Sum) + ReactionTime) / (1 + Math.Pow(Nepers(setting.Sum.SettingDb, ThresholdDb, SlopePerDb), 2));

    /// <summary>An echo's noise is in proportion to its power. Over the attenuator's narrow range the rate is straight in dB.</summary>
    double Nepers(double settingDb, double thresholdDb, double slopePerDb) => knob == Knob.EchoLevel
        ? slopePerDb * (new Db(settingDb - thresholdDb).ToRatio() - 1) / ThresholdFit.NepersPerDb
        : slopePerDb * (thresholdDb - settingDb);

    double LogLikelihood(double thresholdDb, double slopePerDb)
    {
        Span<double> logs = stackalloc double[Clusterings.Length];
        logPriors.CopyTo(logs);
        var survival = 0.0;
        foreach (var setting in settings)
        {
            var rate = Observable(Math.Exp(Nepers(setting.Sum.SettingDb, thresholdDb, slopePerDb)));
            survival -= rate * TimeOf(setting.Sum);
            for (var i = 0; i < logs.Length && setting.ClusterRates.Length > 0; i++)
            {
                logs[i] += setting.LogRates(rate, i);
            }
        }

        var most = Math.Max(logs[0], Math.Max(logs[1], logs[2]));
        return survival + most + Math.Log(Math.Exp(logs[0] - most) + Math.Exp(logs[1] - most) + Math.Exp(logs[2] - most));
    }

    GridMoments Integrate(double centreDb, double halfWidthDb, SlopePrior prior)
    {
        List<(double ThresholdDb, double LogSlope, double LogDensity)> cells = new(Thresholds * Slopes);
        for (var i = 0; i < Thresholds; i++)
        {
            var thresholdDb = centreDb + (halfWidthDb * ((2.0 * i / (Thresholds - 1)) - 1));
            for (var j = 0; j < Slopes; j++)
            {
                var sigmas = SlopeSigmas * ((2.0 * j / (Slopes - 1)) - 1);
                var logSlope = Math.Log(prior.PerDb) + (sigmas * prior.LogSigma);
                cells.Add((thresholdDb, logSlope, LogLikelihood(thresholdDb, Math.Exp(logSlope)) - (sigmas * sigmas / 2)));
            }
        }

        return GridMoments.Of(cells, Slopes);
    }

    /// <summary>What is left of a cluster when the next window begins.</summary>
    /// <param name="Prior">The probability that a receiver is like this.</param>
    /// <param name="Failures">How many failures are still to come, on average.</param>
    /// <param name="Time">The time constant with which they die away.</param>
    sealed record Clustering(double Prior, double Failures, double Time)
    {
        public double RateAt(double time) => Failures / Time * Math.Exp(-time / Time);

        public double Expected(double time) => Failures * (1 - Math.Exp(-time / Time));
    }

    /// <param name="Sum">All the windows at one setting.</param>
    /// <param name="ClusterRates">For each failure there and each clustering, the rate at which the last cluster would cause it.</param>
    sealed record Setting(ErrorCount Sum, double[][] ClusterRates)
    {
        // A product of so many rates stays within the range of a double.
        const int MostFactors = 100;

        /// <summary>The sum of the logarithms of the whole rate at each failure.</summary>
        public double LogRates(double rate, int clustering)
        {
            var sum = 0.0;
            var product = 1.0;
            for (var i = 1; i <= ClusterRates.Length; i++)
            {
                product *= rate + ClusterRates[i - 1][clustering];
                if (i % MostFactors == 0 || i == ClusterRates.Length)
                {
                    sum += Math.Log(product);
                    product = 1;
                }
            }

            return sum;
        }
    }
}
