using Bench.Core;

namespace Bench.Drivers;

/// <summary>A step attenuator: <c>Set</c> and <c>Get</c>.</summary>
class ScpiAttenuator : ScpiDriver, INoiseAttenuator
{
    // The article's step comes first; nothing is gained by a finer one.
    static readonly int[] UsualSteps = [10, 25, 50, 100];

    readonly CommandTemplate set;
    readonly ReplyPattern? maxInIdentity;

    public ScpiAttenuator(InstrumentId id, InstrumentSettings settings, RackServices services, Connection connection)
        : base(id, settings, services, connection)
    {
        set = Commands.Required(settings.Commands.Set, "Set", Decibels(default));
        Commands.MustUse([set], "Set", "db");
        maxInIdentity = settings.MaxDb is null ? Commands.Pattern(settings.Replies.MaxDb, "Replies:MaxDb") : null;
        if (settings.MaxDb is null && maxInIdentity is null)
        {
            throw Commands.Missing("MaxDb", "Give the attenuator's highest setting.");
        }

        if (settings.StepDb is null && SettingFor(default).Query is null)
        {
            throw Commands.Missing(
                "StepDb", "Give the attenuator's smallest step, which cannot be found without a command that reads it back.");
        }

        // Until the step is known, whole decibels are the settings that every attenuator has.
        Range = settings.RangeUpTo(settings.MaxDb ?? 200, settings.StepDb ?? 1);
        if (!set.KeepsDigitsOf(Decibels(new(Range.Min.Hundredths + Range.Step.Hundredths))))
        {
            throw new InputException(
                $"{Commands.KeyPath("Commands:Set")}: '{set}' has too few digits for steps of {Range.Step}.", "Write {db}.");
        }
    }

    public AttenuationRange Range { get; protected set; }

    public override string SafeState => "the noise is at full attenuation";

    public override async Task IdentifyAsync(CancellationToken ct)
    {
        await base.IdentifyAsync(ct);

        // A stop may come before the step is found, and must then go to the top of the range.
        Range = Settings.RangeUpTo(MaxDb(), Settings.StepDb ?? 0.01);
    }

    public override async Task InitialiseAsync(CancellationToken ct)
    {
        await base.InitialiseAsync(ct);
        if (Settings.StepDb is null)
        {
            Range = Settings.RangeUpTo(MaxDb(), await FindStepAsync(ct));
        }

        await State.ApplyAsync([.. FixedSettings(), SettingFor(Range.Max)], ct);
        if (SettingFor(Range.Max).Query is null)
        {
            Notify(
                NoticeKind.Warning, "no command reads the attenuation back, so Bench cannot detect a setting that is rounded or ignored");
        }
    }

    public virtual async Task SetAsync(Attenuation attenuation, CancellationToken ct)
    {
        if (Range.Nearest(attenuation.Decibels) != attenuation)
        {
            throw new ArgumentOutOfRangeException(nameof(attenuation), attenuation, "The attenuator has no such setting.");
        }

        await State.SetAsync([SettingFor(attenuation)], ct);
    }

    public override Task MakeSafeAsync(CancellationToken ct) => State.SetSafeStateAsync(SettingFor(Range.Max), ct);

    /// <summary>The settings of <c>Configure</c> that are made on connecting. An attenuator is never told the signal.</summary>
    protected virtual IEnumerable<Setting> FixedSettings() =>
        Commands.Many(Settings.Commands.Configure, "Configure").Select(line => Commands.Setting(line));

    protected Setting SettingFor(Attenuation attenuation) => Commands.Main(set, Decibels(attenuation)) with
    {
        Remedy = $"Check StepDb, MinDb and MaxDb of Rack:{Info.Id.Role} against the instrument's data sheet.",
    };

    static Placeholder Decibels(Attenuation attenuation) => new("db", attenuation.Decibels, "0.00");

    double MaxDb()
    {
        if (Settings.MaxDb is { } given)
        {
            return given;
        }

        if (ScpiNumber.Parse(maxInIdentity!.ValueIn(Info.Identity)) is { Value: > 0 and <= 200 } inIdentity)
        {
            return inIdentity.Value;
        }

        throw Fault(null, $"the attenuator's identity, \"{Info.Identity}\", does not give its range", $"Set {Commands.KeyPath("MaxDb")}.");
    }

    // The trials stay within 2 dB of full attenuation. Each is made twice, so that a passing fault does not cost the finer step.
    async Task<double> FindStepAsync(CancellationToken ct)
    {
        var top = Settings.RangeUpTo(MaxDb(), 1).Max;
        SettingFailure? failure = null;
        foreach (var step in UsualSteps)
        {
            var trial = new Attenuation(top.Hundredths - step);
            var setting = SettingFor(trial);
            for (var i = 0; i < 2 && set.KeepsDigitsOf(Decibels(trial)); i++)
            {
                failure = await State.TrySettingAsync(setting, ct);
                if (failure is null)
                {
                    return step / 100.0;
                }
            }
        }

        var command = SettingFor(new(top.Hundredths - UsualSteps[^1])).Command;
        if (failure?.Remedy is { } remedy)
        {
            throw Fault(command, failure.Cause, remedy);
        }

        throw Fault(
            command,
            $"the attenuator accepts no step of 0.1, 0.25, 0.5 or 1 dB below {top}: {failure?.Cause}",
            $"Check the command, and set MaxDb and StepDb of Rack:{Info.Id.Role} from the instrument's data sheet.");
    }
}
