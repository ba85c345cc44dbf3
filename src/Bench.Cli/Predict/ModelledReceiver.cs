namespace Bench.Cli;

/// <summary>The receiver that a prediction is for, in its own mode and in any other.</summary>
internal sealed class ModelledReceiver
{
    readonly ModelSettings settings;

    public ModelledReceiver(ModelSettings settings, DvbtMode mode, Db? systemNoise)
    {
        (this.settings, SystemNoise) = (settings, systemNoise);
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

    /// <summary>The model's inputs that are the same in every mode.</summary>
    public string Rules => string.Join(", ", new[]
    {
        $"{Model.Isi.Keyword()} ISI rule",
        settings.SyncOffsetUs == 0 ? null : $"sync offset {Model.SyncOffset}",
        SystemNoise is { } noise ? $"system noise {Numbers.Format(noise.Value, "0.##")} dBc" : null,
    }.OfType<string>());

    /// <summary>All of the model's inputs, on two lines.</summary>
    public string Description =>
        $"Mode {Model.Mode}: guard {Microseconds(Model.Mode.GuardTime)} µs, equaliser limit {Microseconds(Model.EqualiserLimit)} µs\n"
        + $"C/N_REF {Model.CnRef} ({(CnRefIsGiven ? "given" : "the mode's default")}), {Rules}";

    public static string Microseconds(Delay delay) => Numbers.Format(delay.Microseconds, "0.##");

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

    /// <summary>Where a delay falls in the model.</summary>
    public string PlaceOf(Delay delay) =>
        Math.Abs(delay.Microseconds) > Model.EqualiserLimit.Microseconds ? "past the equaliser limit"
        : delay.Microseconds < 0 ? "pre-echo"
        : Model.NoiseOf(new Echo(delay, default)).M > 0 ? "beyond the guard"
        : "inside the guard";
}
