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

    public ModelledReceiver(ModelSettings settings, DvbtMode mode, Db? systemNoise)
    {
        this.settings = settings;
        SystemNoise = systemNoise;
        Model = settings.For(mode) with { SystemNoise = systemNoise?.ToRatio() ?? 0 };
        if (systemNoise is { Value: var dbc } && (Model.A0 <= 0 || dbc >= -Model.CnRef.Value))
        {
            throw new InputException(
                $"--system-noise: At {Numbers.Format(dbc)} dBc, the system's noise would end reception with no echo.",
                $"It is relative to the direct path, so give a level below {Numbers.Format(-Model.CnRef.Value)}dBc.");
        }
    }

    public EchoModel Model { get; }

    public Db? SystemNoise { get; }

    public bool CnRefIsGiven => settings.CnRefDb is not null;

    public bool EqualiserLimitIsGiven => settings.EqualiserLimitUs is not null;

    /// <summary>
    /// The model in another mode. A given C/N_REF or equaliser limit belongs to one mode: what carries over is the margin over the
    /// default C/N_REF, and the limit's share of the useful symbol.
    /// </summary>
    public EchoModel In(DvbtMode mode) => settings.For(mode) with
    {
        CnRef = Model.CnRef + (mode.DefaultCnRef - Model.Mode.DefaultCnRef),
        EqualiserLimit = EqualiserLimitIsGiven
            ? new(Model.EqualiserLimit.Microseconds * mode.UsefulTime.Microseconds / Model.Mode.UsefulTime.Microseconds)
            : new EchoModel(mode).EqualiserLimit,
        SystemNoise = Model.SystemNoise,
    };

    public DelayRegion RegionOf(Delay delay) => delay.Microseconds switch
    {
        var us when Math.Abs(us) > Model.EqualiserLimit.Microseconds => DelayRegion.PastEqualiserLimit,
        < 0 => DelayRegion.PreEcho,
        _ when Model.NoiseOf(new Echo(delay, default)).M > 0 => DelayRegion.BeyondGuard,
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
        var warnings = ModelWarnings.For(echoes, Model.Mode);
        return CnRefIsGiven && SystemNoise is not null ? warnings.Append(NoiseCountedTwice) : warnings;
    }
}
