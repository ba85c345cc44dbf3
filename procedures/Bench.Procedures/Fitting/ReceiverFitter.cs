namespace Bench.Procedures;

/// <summary>Fits the echo model to one receiver. It adds a parameter to the article's four only where the points call for it.</summary>
internal static class ReceiverFitter
{
    // Points that a receiver which follows the model would give less often than this do not fit it.
    const double LeastChance = 0.002;

    // A further parameter must take this much off the misfit, and leave points over to test the model with.
    const double MostMisfitLeft = 0.7;
    const double FewestSparePoints = 2;

    // A parameter is fixed if the points at least halve the range of its likely values, or give it to half of its own value.
    const double MostRangeLeft = 0.5;

    // As a part of the useful symbol. The default delays of `tolerance` are just close enough.
    const double WidestFixedLimit = 0.05;

    public static ModelFit Fit(FitData data)
    {
        var fit = new FormFitter(data, ModelForm.Article).Fit();
        foreach (var form in (ModelForm[])[ModelForm.PastLimitNoise, ModelForm.GradualLimit])
        {
            if (fit.Strict.Chance < LeastChance && new FormFitter(data, form).Fit() is var wider && IsClearlyBetter(wider, fit))
            {
                fit = wider;
            }
        }

        var receiver = ModelOf(data, fit);
        List<FitResidual> residuals = [.. data.Figures.Select(point => ResidualOf(point, receiver.Model))];
        return new(receiver, residuals, [.. FitWarnings.Of(data, receiver, residuals)]);
    }

    static bool IsClearlyBetter(FormFit wider, FormFit fit) =>
        wider.Misfit < MostMisfitLeft * fit.Misfit && wider.Best.Freedom >= FewestSparePoints;

    static FittedModel ModelOf(FitData data, FormFit fit)
    {
        var (model, free, covariance, _, _, freedom) = fit.Best;
        double Sigma(int k) => Math.Sqrt(covariance[k, k] + Math.Pow(RivalsReach(fit, free[k].Parameter) / Scatter.NormalFactor, 2));
        bool IsFixed(FreeParameter parameter, double sigma) => parameter.Parameter == ModelParameter.CnRef
            ? !data.CnRefIsAssumed
            : sigma < MostRangeLeft * Math.Max(parameter.Sigma, model.ValueOf(parameter.Parameter) / Scatter.NormalFactor);
        var describes = fit.Strict.Chance >= LeastChance;
        var first = data.Points[0].Source;
        var likelyMiss = 1 + (Scatter.Factor95(Math.Max(1, freedom)) * fit.Misfit);
        var receiver = new FittedModel(model, first.Result.Criterion)
        {
            Device = data.Results.Select(point => point.Row.Device).FirstOrDefault(device => !string.IsNullOrWhiteSpace(device)),
            Simulated = first.Row.Simulated,
            Sessions = data.Sessions,
            U95 = free.Index().ToDictionary(entry => entry.Item.Parameter, entry => Scatter.NormalFactor * Sigma(entry.Index)),
            Correlations =
            [
                .. from i in Enumerable.Range(0, free.Count)
                   from j in Enumerable.Range(i + 1, free.Count - i - 1)
                   select new ParameterCorrelation(free[i].Parameter, free[j].Parameter, covariance[i, j] / Sigma(i) / Sigma(j)),
            ],
            NotFixed = [.. free.Where((parameter, k) => !IsFixed(parameter, Sigma(k))).Select(parameter => parameter.Parameter)],
            IsiIsFixed = fit.Rivals.All(rival => rival.Model.Isi == model.Isi),
            DescribesReceiver = describes && freedom < 0.75 ? null : describes,
            Misfit = Db.FromRatio(describes ? likelyMiss : Math.Max(likelyMiss, WorstMiss(data, model))),
            Measured =
            [
                .. data.Figures.SelectMany(point => point.Echoes.Echoes).GroupBy(echo => echo.Delay)
                    .Select(same => new Echo(same.Key, new(Math.Round(same.Max(echo => echo.Level.Value), 1))))
                    .OrderBy(echo => echo.Delay.Microseconds),
            ],
        };
        return model.EqualiserOrder is null ? WithSharpLimit(receiver, data, fit) : receiver;
    }

    /// <summary>With another limit or rule that fits as well, a parameter has another value. Its interval must reach that too.</summary>
    static double RivalsReach(FormFit fit, ModelParameter parameter) =>
        fit.Rivals.Max(rival => Math.Abs(rival.Model.ValueOf(parameter) - fit.Best.Model.ValueOf(parameter)));

    /// <summary>Each solution has its limit at the longest delay that it equalises. The true limit is anywhere up to the next.</summary>
    static FittedModel WithSharpLimit(FittedModel receiver, FitData data, FormFit fit)
    {
        var delays = FormFitter.DelaysOf(data);
        var useful = data.Mode.UsefulTime.Microseconds;
        double NextAfter(double us) => delays.FirstOrDefault(delay => delay > us, Math.Max(useful, 2 * us));
        var limits = fit.Rivals.Select(rival => rival.Model.EqualiserLimit.Microseconds).ToList();
        var (from, to) = (limits.Min(), NextAfter(limits.Max()));
        var isFixed = from > 0 && to <= delays[^1] && to - from <= WidestFixedLimit * useful;

        var best = receiver.Model.EqualiserLimit.Microseconds;
        var isBracketed = best > 0 && best < delays[^1];
        var articles = new EchoModel(data.Mode).EqualiserLimit.Microseconds;
        var limit = isBracketed ? (best + NextAfter(best)) / 2 : Math.Clamp(articles, best, (best + NextAfter(best)) / 2);
        return receiver with
        {
            Model = receiver.Model with { EqualiserLimit = new(limit) },
            LimitRange = (new(from), new(to)),
            NotFixed = isFixed ? receiver.NotFixed : [.. receiver.NotFixed.Append(ModelParameter.EqualiserLimit).Order()],
        };
    }

    /// <summary>The largest factor by which the model misses a point's interval. An interval must at least reach what was seen.</summary>
    static double WorstMiss(FitData data, EchoModel model) => data.Points.Max(point =>
    {
        const double LeastShare = 0.01;
        var fitted = Math.Max(LeastShare, model.ShareOf(point.Echoes));
        return point.Bound == ShareBound.None
            ? Math.Max((point.Share - point.U95) / fitted, fitted / Math.Max(LeastShare, point.Share + point.U95))
            : Math.Exp(ShareErrors.Overstep(point, model));
    });

    static FitResidual ResidualOf(FitPoint point, EchoModel model)
    {
        var row = point.Source.Row;
        var enf = new Estimate(point.Share * model.A0, point.U95 * model.A0);
        return new(point.Session, row.Point, point.Echoes, enf, model.NoiseOf(point.Echoes).Enf)
        {
            EndDirectDb = row is { EndDirectDb: { } end, EndU95Db: { } u95 } ? new(end, u95) : null,
        };
    }
}
