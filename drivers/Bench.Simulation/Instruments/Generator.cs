using Bench.Core;
using static Bench.Simulation.SfuCommands;

namespace Bench.Simulation;

/// <summary>An R&amp;S SFU: the modulator, its fader and its own noise.</summary>
internal sealed class Generator : SimulatedInstrument
{
    const int PathsInGroup = 5;
    const double StandardDelayStep = 10e-9;

    static readonly CommandSet Commands =
        new([.. Common, .. Effective, .. Inert, Operation.Event<Generator>("SYSTem:PRESet", it => it.Reset())]);

    readonly SimulatorSettings settings;
    int faderChanges;
    bool wasTurned;

    public Generator(SimulatorSettings settings, RfModel rf, FaultInjector faults)
        : base("Rohde&Schwarz,SFU", Commands, rf, faults)
    {
        this.settings = settings;
        Options = settings.Options.ToUpperInvariant().Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
    }

    public override bool IsSafe => !IsOn(Output);

    protected override void Reset()
    {
        base.Reset();
        Store(PathState, Suffixes.None, 1);
        Store(Loss, Suffixes.None, 0);
        Rf.SetOutput(GeneratorOutput.Off);
    }

    protected override Setting Resolve(Setting setting, Suffixes at)
    {
        var exists = at is { First: >= 1 and <= 8, Second: >= 1 and <= PathsInGroup }
            && ((at.First - 1) * PathsInGroup) + at.Second <= settings.FaderPaths;
        Require(exists, ScpiError.SuffixOutOfRange);
        return setting;
    }

    protected override void Apply(Setting setting, Suffixes at, double value)
    {
        Require(setting != Standard || Standard.Word(value) != "DVBT" || Options.Contains(DvbtOption), ScpiError.OutOfRange);
        Require(setting != Configuration || value == 0 || Options.Contains(FineDelayOption), ScpiError.HardwareMissing);
        Require(setting != BasicDelay || value == 0 || at.First is not (1 or 5), ScpiError.OutOfRange);
        Require(setting != NoiseBandwidth || !IsOn(Coupling), ScpiError.SettingsConflict);
        if (setting == AddedDelay && Word(Configuration) == "DEL")
        {
            value = AddedDelay.Nearest(Math.Round(value / StandardDelayStep) * StandardDelayStep);
        }

        var before = Value(setting, at);
        Store(setting, at, value);
        BusyUntil(Rf.SetOutput(IsOn(Output) ? MakeOutput() : GeneratorOutput.Off));
        if (settings.PathTurnedAfter is { } wait && !wasTurned && ShapesEchoes(setting) && value != before)
        {
            var change = ++faderChanges;
            Rf.At(Rf.Now + wait, () => TurnPathUnlessChangedSince(change));
        }
    }

    static bool ShapesEchoes(Setting setting) =>
        setting == PathState || setting == Loss || setting == BasicDelay || setting == AddedDelay || setting == Output;

    void TurnPathUnlessChangedSince(int change)
    {
        var paths = PathsThatAreOn().ToList();
        if (change == faderChanges && IsOn(Output) && settings.TurnedEcho < paths.Count)
        {
            wasTurned = true;
            var at = paths[settings.TurnedEcho];
            Apply(Loss, at, Loss.Nearest(Value(Loss, at) + settings.TurnedByDb));
        }
    }

    GeneratorOutput MakeOutput()
    {
        var level = new Dbm(Math.Min(Value(Level), Value(LevelLimit))).ToMilliwatts();
        var (paths, isStatic) = IsOn(Fading) ? FadedPaths(level) : ([new(default, level, 0)], true);
        var carrier = settings.NoiseFollowsSignal ? paths.Sum(path => path.Power) : level;
        var route = Word(NoiseRoute);
        var noise = route != "OFF" && IsOn(Awgn) ? carrier / new Db(Value(CarrierToNoise)).ToRatio() / Value(NoiseBandwidth) : 0;
        return new(Value(Frequency), isStatic ? Mode() : null, route == "ONLY" ? [] : paths, noise);
    }

    IEnumerable<Suffixes> PathsThatAreOn()
    {
        for (var i = 0; i < settings.FaderPaths; i++)
        {
            var at = new Suffixes((i / PathsInGroup) + 1, (i % PathsInGroup) + 1);
            if (Value(PathState, at) != 0)
            {
                yield return at;
            }
        }
    }

    (SignalPath[] Paths, bool IsStatic) FadedPaths(double level)
    {
        var paths = new List<SignalPath>();
        var isStatic = true;
        foreach (var at in PathsThatAreOn())
        {
            var profile = Profile.Word(Value(Profile, at));
            var seconds = Value(BasicDelay, at with { Second = 1 }) + Value(AddedDelay, at);
            paths.Add(new(new(Math.Round(seconds * 1e6, 5)), new Db(-Value(Loss, at)).ToRatio(), profile == "CPH" ? Value(Phase, at) : 0));
            isStatic &= profile is "SPAT" or "CPH";
        }

        // The fader works its gain out from its settings, so it does not know of the delayed paths' error.
        var scale = level / RegulatedSum(paths) * new Db(-settings.FaderLossPerPathDb * (paths.Count - 1)).ToRatio();
        var delayedScale = scale * new Db(settings.EchoLevelErrorDb).ToRatio();
        double ScaleOf(SignalPath path) => path.Delay.Microseconds > 0 ? delayedScale : scale;
        return ([.. paths.Select(path => path with { Power = path.Power * ScaleOf(path) })], isStatic);
    }

    double RegulatedSum(List<SignalPath> paths)
    {
        if (settings.FaderHoldsAmplitudeSum)
        {
            return Math.Pow(paths.Sum(path => Math.Sqrt(path.Power)), 2);
        }

        return settings.Holds == HeldLevel.Total ? paths.Sum(path => path.Power) : 1;
    }

    DvbtMode? Mode()
    {
        if (!IsOn(Modulation) || Word(SignalSource) != "DTV" || Word(Standard) != "DVBT"
            || Word(Hierarchy) != "NONH" || Word(Fft) == "M4K" || Word(Width) == "BW_5")
        {
            return null;
        }

        // The digits of each word are the values of Core's enums.
        return new(
            Word(Fft) == "M2K" ? FftSize.Fft2K : FftSize.Fft8K,
            Word(Cells) switch { "T4" => Constellation.Qpsk, "T16" => Constellation.Qam16, _ => Constellation.Qam64 },
            (CodeRate)(Word(Rate)[1] - '0'),
            (GuardInterval)(4 << (int)Value(Guard)),
            (ChannelWidth)(Word(Width)[^1] - '0'));
    }
}
