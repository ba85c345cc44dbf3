namespace Bench.Core;

/// <summary>A parameter of the echo model that can be fitted to a receiver.</summary>
public enum ModelParameter
{
    /// <summary>C/N_REF, in dB.</summary>
    CnRef,

    /// <summary>R/P.</summary>
    RPerP,

    /// <summary>The sync offset, in µs.</summary>
    SyncOffset,

    /// <summary>The equaliser limit, in µs.</summary>
    EqualiserLimit,

    /// <summary>The noise of an echo past the limit, as a part of its power.</summary>
    PastLimitNoise,

    /// <summary>How steeply the equaliser fails. It is infinite for a sharp limit.</summary>
    EqualiserOrder,
}

/// <summary>An echo model's parameters as numbers.</summary>
public static class ModelParameters
{
    /// <summary>Every parameter, in order.</summary>
    public static IReadOnlyList<ModelParameter> All { get; } = Enum.GetValues<ModelParameter>();

    /// <summary>The parameter's value.</summary>
    public static double ValueOf(this EchoModel model, ModelParameter parameter) => parameter switch
    {
        ModelParameter.CnRef => model.CnRef.Value,
        ModelParameter.RPerP => model.RPerP,
        ModelParameter.SyncOffset => model.SyncOffset.Microseconds,
        ModelParameter.EqualiserLimit => model.EqualiserLimit.Microseconds,
        ModelParameter.PastLimitNoise => model.PastLimitNoise,
        _ => model.EqualiserOrder ?? double.PositiveInfinity,
    };

    /// <summary>The same model with another value for one parameter.</summary>
    public static EchoModel With(this EchoModel model, ModelParameter parameter, double value) => parameter switch
    {
        ModelParameter.CnRef => model with { CnRef = new(value) },
        ModelParameter.RPerP => model with { RPerP = value },
        ModelParameter.SyncOffset => model with { SyncOffset = new(value) },
        ModelParameter.EqualiserLimit => model with { EqualiserLimit = new(Math.Max(0, value)) },
        ModelParameter.PastLimitNoise => model with { PastLimitNoise = value },
        _ => model with { EqualiserOrder = double.IsFinite(value) ? Math.Max(1, value) : null },
    };

    /// <summary>ENF/A0: the part of the noise bucket that the echoes fill. From 1 on there is no reception.</summary>
    public static double ShareOf(this EchoModel model, EchoProfile echoes) => model.NoiseOf(echoes).Enf / model.A0;

    /// <summary>The parameter's name in a sentence or a table.</summary>
    public static string Label(this ModelParameter parameter) => parameter switch
    {
        ModelParameter.CnRef => "C/N_REF",
        ModelParameter.RPerP => "R/P",
        ModelParameter.SyncOffset => "sync offset",
        ModelParameter.EqualiserLimit => "equaliser limit",
        ModelParameter.PastLimitNoise => "noise past the limit",
        _ => "equaliser order",
    };
}
