using Bench.Procedures;

namespace Bench.Lab;

/// <summary>Where an echo's delay falls in the model.</summary>
internal enum DelayRegion
{
    PreEcho,
    InsideGuard,
    BeyondGuard,
    PastEqualiserLimit,
}

/// <summary>The receiver that a prediction is for, in its own mode and in any other.</summary>
internal sealed class ModelledReceiver
{
    readonly ModelSettings settings;

    public ModelledReceiver(ModelSettings settings, DvbtMode mode, Db? systemNoise, FittedModel? fitted = null)
    {
        this.settings = settings;
        SystemNoise = systemNoise;
        Model = settings.For(mode) with { SystemNoise = systemNoise?.ToRatio() ?? 0 };
        Fitted = fitted?.WithGiven(Model);
        Replaced = fitted is null ? [] : [.. ModelParameters.All.Where(one => fitted.Model.ValueOf(one) != Model.ValueOf(one))];
        if (systemNoise is { Value: var dbc } && (Model.A0 <= 0 || dbc >= -Model.CnRef.Value))
        {
            throw new InputException(
                $"--system-noise: At {Numbers.Format(dbc)} dBc, the system's noise would end reception with no echo.",
                $"It is relative to the direct path, so give a level below {Numbers.Format(-Model.CnRef.Value)}dBc.");
        }
    }

    public EchoModel Model { get; }

    /// <summary>The measured receiver that the model is of, with its uncertainties.</summary>
    public FittedModel? Fitted { get; }

    /// <summary>The fitted parameters that were replaced by hand.</summary>
    public IReadOnlyList<ModelParameter> Replaced { get; }

    public Db? SystemNoise { get; }

    public bool CnRefIsGiven => settings.CnRefDb is not null;

    public bool EqualiserLimitIsGiven => settings.EqualiserLimitUs is not null;

    /// <summary>
    /// The model in another mode. A given C/N_REF, R/P or equaliser limit belongs to one mode: what carries over is the margin over
    /// the default C/N_REF, the ratio to the default R/P, and the limit's share of the useful symbol.
    /// </summary>
    public EchoModel In(DvbtMode mode) => settings.For(mode) with
    {
        CnRef = Model.CnRef + (mode.DefaultCnRef - Model.Mode.DefaultCnRef),
        RPerP = settings.RPerP * (Model.Mode.DefaultCnRef - mode.DefaultCnRef).ToRatio() ?? new EchoModel(mode).RPerP,
        EqualiserLimit = EqualiserLimitIsGiven
            ? new(Model.EqualiserLimit.Microseconds * mode.UsefulTime.Microseconds / Model.Mode.UsefulTime.Microseconds)
            : new EchoModel(mode).EqualiserLimit,
        SystemNoise = Model.SystemNoise,
    };

    public DelayRegion RegionOf(Delay delay) => delay.Microseconds switch
    {
        var us when Math.Abs(us) > Model.EqualiserLimit.Microseconds => DelayRegion.PastEqualiserLimit,
        < 0 => DelayRegion.PreEcho,
        var us when us + Model.SyncOffset.Microseconds > Model.Mode.GuardTime.Microseconds => DelayRegion.BeyondGuard,
        _ => DelayRegion.InsideGuard,
    };

    /// <summary>The delays that the procedure <c>tolerance</c> measures by default.</summary>
    public IReadOnlyList<Delay> ToleranceDelays()
    {
        var job = new Job("tolerance", Signal.Default with { Mode = Model.Mode });
        return [.. new ToleranceProcedure().Plan(job).Select(point => point.Echoes.Echoes[0].Delay)];
    }

    /// <summary>What limits the trust in a prediction for these echoes.</summary>
    public IEnumerable<string> WarningsFor(EchoProfile echoes)
    {
        const string NoiseCountedTwice =
            "C/N_REF is taken to be the noise-free system's. A measured one already includes the noise: with that, omit --system-noise.";
        var warnings = ModelWarnings.For(echoes, Model.Mode).Concat(Fitted?.WarningsFor(echoes) ?? []);
        if (Replaced.Count > 0)
        {
            warnings = warnings.Append($"Given by hand, and taken as exact: {string.Join(", ", Replaced.Select(ModelParameters.Label))}.");
        }

        return CnRefIsGiven && SystemNoise is not null ? warnings.Append(NoiseCountedTwice) : warnings;
    }
}
