namespace Bench.Core;

/// <summary>The echo model of one measured receiver in one mode, with all that is uncertain in it.</summary>
/// <param name="Model">The best values of the parameters.</param>
/// <param name="Criterion">What marked the thresholds. The predictions are for the same criterion.</param>
public sealed record FittedModel(EchoModel Model, Criterion Criterion)
{
    /// <summary>The device that was measured.</summary>
    public string? Device { get; init; }

    /// <summary>Whether it was measured on the simulator.</summary>
    public bool Simulated { get; init; }

    /// <summary>The names of the sessions that it was fitted to.</summary>
    public IReadOnlyList<string> Sessions { get; init; } = [];

    /// <summary>Each fitted parameter's 95 % uncertainty. A sharp equaliser limit has <see cref="LimitRange"/> instead.</summary>
    public IReadOnlyDictionary<ModelParameter, double> U95 { get; init; } = new Dictionary<ModelParameter, double>();

    /// <summary>The correlations of their errors. Each pair is given once, and one that is left out is independent.</summary>
    public IReadOnlyList<ParameterCorrelation> Correlations { get; init; } = [];

    /// <summary>Where a sharp limit lies: an echo at the first delay is equalised, and one at the second is not.</summary>
    public (Delay From, Delay To)? LimitRange { get; init; }

    /// <summary>The parameters that the measurements do not fix.</summary>
    public IReadOnlyList<ModelParameter> NotFixed { get; init; } = [];

    /// <summary>Whether the measurements tell the two rules for ISI apart. If not, an interval covers both.</summary>
    public bool IsiIsFixed { get; init; } = true;

    /// <summary>Whether the points lie on the model within their errors; null if they are too few to show it.</summary>
    public bool? DescribesReceiver { get; init; }

    /// <summary>How far a measured ENF can lie from the model's, beyond what its own uncertainty explains.</summary>
    public Db Misfit { get; init; }

    /// <summary>The strongest echo that was measured at each delay, in order of delay.</summary>
    public IReadOnlyList<Echo> Measured { get; init; } = [];

    /// <summary>The article's four parameters, and the further ones that this receiver needed.</summary>
    public IEnumerable<ModelParameter> Parameters => ModelParameters.All.Where(parameter => parameter switch
    {
        ModelParameter.PastLimitNoise => Model.PastLimitNoise != 1,
        ModelParameter.EqualiserOrder => Model.EqualiserOrder is not null,
        _ => true,
    });

    /// <summary>A parameter with its uncertainty.</summary>
    public Estimate EstimateOf(ModelParameter parameter)
    {
        var value = Model.ValueOf(parameter);
        return parameter == ModelParameter.EqualiserLimit && LimitRange is var (from, to)
            ? new(value, Math.Max(value - from.Microseconds, to.Microseconds - value))
            : new(value, U95.GetValueOrDefault(parameter));
    }

    /// <summary>The model with other values. One that differs from the fitted value counts as exact.</summary>
    public FittedModel WithGiven(EchoModel given)
    {
        var changed = ModelParameters.All.Where(parameter => given.ValueOf(parameter) != Model.ValueOf(parameter)).ToHashSet();
        return this with
        {
            Model = given,
            U95 = U95.Where(entry => !changed.Contains(entry.Key)).ToDictionary(),
            LimitRange = changed.Contains(ModelParameter.EqualiserLimit) ? null : LimitRange,
            NotFixed = [.. NotFixed.Except(changed)],
            IsiIsFixed = IsiIsFixed || given.Isi != Model.Isi,
        };
    }

    /// <summary>The END that these echoes would have, with its 95 % interval.</summary>
    public EndPrediction Predict(EchoProfile echoes)
    {
        var ranges = Alternatives().Select(model => RangeOfShare(model, echoes)).ToList();
        return new(echoes, Model.ShareOf(echoes), ranges.Min(range => range.Least), ranges.Max(range => range.Most));
    }

    /// <summary>The 95 % uncertainty of <see cref="EchoModel.LargestEcho"/>: the longer side of its interval.</summary>
    public Db LargestEchoU95(Delay delay)
    {
        static double LevelDb(double share) => -Db.FromRatio(Math.Max(1, share)).Value;
        var (_, share, least, most) = Predict(EchoProfile.Of(new Echo(delay, default)));
        return new(Math.Max(LevelDb(least) - LevelDb(share), LevelDb(share) - LevelDb(most)));
    }

    /// <summary>The models that the measurements cannot tell apart, and that no small error turns into each other.</summary>
    IEnumerable<EchoModel> Alternatives()
    {
        IsiRule[] rules = IsiIsFixed ? [Model.Isi] : Enum.GetValues<IsiRule>();
        Delay[] limits = LimitRange is var (from, to) ? [from, new(Math.BitDecrement(to.Microseconds))] : [];
        return from rule in rules
               from limit in limits.Append(Model.EqualiserLimit)
               select Model with { Isi = rule, EqualiserLimit = limit };
    }

    (double Least, double Most) RangeOfShare(EchoModel model, EchoProfile echoes)
    {
        var share = model.ShareOf(echoes);
        var effects = U95.ToDictionary(entry => entry.Key, entry => EffectOf(model, echoes, entry.Key, entry.Value));
        var shared = Correlations.Sum(pair => pair.Value * effects.GetValueOrDefault(pair.First) * effects.GetValueOrDefault(pair.Second));
        var spread = Math.Sqrt(Math.Max(0, effects.Values.Sum(effect => effect * effect) + (2 * shared)));
        var factor = Misfit.ToRatio();
        return (Math.Max(0, share - double.Hypot(spread, share - (share / factor))), share + double.Hypot(spread, share * (factor - 1)));
    }

    /// <summary>The model has a corner at the end of the guard interval, so the parameter is moved both ways.</summary>
    static double EffectOf(EchoModel model, EchoProfile echoes, ModelParameter parameter, double u95)
    {
        var (value, share) = (model.ValueOf(parameter), model.ShareOf(echoes));
        var up = model.With(parameter, value + u95).ShareOf(echoes) - share;
        var down = share - model.With(parameter, value - u95).ShareOf(echoes);
        return Math.MaxMagnitude(up, down);
    }
}

/// <summary>How the errors of two fitted parameters go together.</summary>
/// <param name="First">One parameter.</param>
/// <param name="Second">The other.</param>
/// <param name="Value">The correlation coefficient, from −1 to 1.</param>
public readonly record struct ParameterCorrelation(ModelParameter First, ModelParameter Second, double Value);
