namespace Bench.Procedures;

/// <summary>Which parameters a fit may move. Each form has one more than the form before it.</summary>
internal enum ModelForm
{
    /// <summary>The article's four.</summary>
    Article,

    /// <summary>An echo past the limit may make more or less noise than its own power.</summary>
    PastLimitNoise,

    /// <summary>The equaliser may also fail gradually.</summary>
    GradualLimit,
}

/// <summary>The fit of one form of the model.</summary>
/// <param name="Best">The solution that is reported.</param>
/// <param name="Rivals">All solutions that the points cannot tell from the best, itself included.</param>
/// <param name="Misfit">The standard deviation by which the model misses a share, as a part of that share.</param>
/// <param name="Strict">The best solution where no misfit is allowed for.</param>
internal sealed record FormFit(Solution Best, IReadOnlyList<Solution> Rivals, double Misfit, Solution Strict);

/// <summary>
/// Fits one form. A sharp limit and the rule for ISI are choices, not smooth parameters, so each choice gets a solution of its own.
/// </summary>
internal sealed class FormFitter(FitData data, ModelForm form)
{
    // In units of χ². The first is how much better `linear` must fit, and the second how much worse a choice must fit to be ruled out.
    const double LinearHandicap = 2;
    const double RuledOut = 6;

    // While the misfit is unknown, this much of it keeps one odd point from deciding the choices.
    const double FirstMisfit = 0.03;
    const double LeastMisfit = 0.001;
    const double MostMisfit = 3;
    const int MisfitHalvings = 8;
    const int GradualStarts = 5;

    readonly EchoModel article = new(data.Mode) { CnRef = new(data.CnRef.Value) };
    readonly int figures = data.Figures.Count();

    /// <summary>The measured delays in µs, in order. A sharp limit is known only to lie between two of them.</summary>
    public static List<double> DelaysOf(FitData data) =>
        [.. data.Points.SelectMany(point => point.Echoes.Echoes).Select(echo => Math.Abs(echo.Delay.Microseconds)).Distinct().Order()];

    public FormFit Fit()
    {
        var first = BestOf(SolveAll(FirstMisfit));
        var misfit = MisfitOf(first.Model);
        var all = SolveAll(misfit);
        var best = BestOf(all);

        // With another misfit another choice can win, and then the misfit is that choice's.
        if (best.Model.Isi != first.Model.Isi || best.Model.EqualiserLimit != first.Model.EqualiserLimit)
        {
            misfit = MisfitOf(best.Model);
            all = SolveAll(misfit);
            best = BestOf(all);
        }

        var least = all.Min(solution => solution.Cost);
        return new(best, all.FindAll(solution => solution.Cost < least + RuledOut), misfit, Solver(0).Solve(best.Model));
    }

    static Solution BestOf(List<Solution> solutions) =>
        solutions.MinBy(solution => solution.Cost + (solution.Model.Isi == IsiRule.Linear ? LinearHandicap : 0))!;

    List<Solution> SolveAll(double misfit)
    {
        var solver = Solver(misfit);
        return [.. from rule in Enum.GetValues<IsiRule>() from start in Starts() select solver.Solve(start with { Isi = rule })];
    }

    IEnumerable<EchoModel> Starts()
    {
        var delays = DelaysOf(data);
        if (form != ModelForm.GradualLimit)
        {
            return delays.Prepend(0).Distinct().Select(us => article with { EqualiserLimit = new(us) });
        }

        var limits = Enumerable.Range(1, GradualStarts).Select(i => delays[(delays.Count - 1) * i / GradualStarts]).Distinct();
        return from us in limits
               from order in (double[])[4, 30]
               select article with { EqualiserLimit = new(Math.Max(us, 0.1)), EqualiserOrder = order };
    }

    /// <summary>The misfit at which the points scatter as much as their errors say they should (Paule and Mandel's rule).</summary>
    double MisfitOf(EchoModel model)
    {
        bool IsEnough(double misfit) => Solver(misfit).Solve(model) is var fit && fit.ChiSquare <= Math.Max(1, fit.Freedom);
        if (IsEnough(0))
        {
            return 0;
        }

        var (low, high) = (LeastMisfit, MostMisfit);
        for (var i = 0; i < MisfitHalvings; i++)
        {
            var middle = Math.Sqrt(low * high);
            (low, high) = IsEnough(middle) ? (low, middle) : (middle, high);
        }

        return high;
    }

    LeastSquares Solver(double misfit) => new(new(data, misfit), figures, [.. FreeParameters()]);

    // The likely values are the article's. The ranges are wide enough for a receiver with soft decisions and for one with hard ones.
    IEnumerable<FreeParameter> FreeParameters()
    {
        var (guard, useful) = (data.Mode.GuardTime.Microseconds, data.Mode.UsefulTime.Microseconds);
        var cnRef = data.CnRef;
        var cnRefSigma = Math.Max(0.001, cnRef.U95 / Scatter.NormalFactor);
        yield return new(ModelParameter.CnRef, cnRef.Value, cnRefSigma, -10, 60) { IsMeasured = data.MeasuredCnRefs.Count > 0 };
        yield return new(ModelParameter.RPerP, article.RPerP, 0.75 * article.RPerP, 0, 10);
        yield return new(ModelParameter.SyncOffset, 0, guard / 4, 0, guard);
        if (form >= ModelForm.PastLimitNoise)
        {
            yield return new(ModelParameter.PastLimitNoise, 1, 0.5, 0.1, 10);
        }

        if (form == ModelForm.GradualLimit)
        {
            yield return new(ModelParameter.EqualiserLimit, useful / 3, useful / 3, 0.1, useful);
            yield return new(ModelParameter.EqualiserOrder, 10, 30, 1, 1000);
        }
    }
}
