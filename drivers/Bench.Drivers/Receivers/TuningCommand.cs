using Bench.Core;

namespace Bench.Drivers;

/// <summary>A receiver's <c>Tune</c> command. It finds out once whether the frequency can be read back.</summary>
sealed class TuningCommand(ScpiLink link, CommandSet commands, InstrumentSettings settings)
{
    readonly CommandTemplate? template = commands.Optional(settings.Commands.Tune, "Tune", SignalPlaceholders.Example);
    bool? canReadBack;

    /// <summary>The warning for a receiver that Bench cannot tune.</summary>
    public static string ManualTuningWarning(Signal signal) =>
        $"Bench has no command to tune this receiver, so it must be set to {Numbers.Format(signal.FrequencyMHz)} MHz by hand";

    /// <summary>The setting that tunes to a signal, or null if the receiver has no such command.</summary>
    public async Task<Setting?> SettingForAsync(Signal signal, CancellationToken ct)
    {
        if (template is null)
        {
            return null;
        }

        var tuning = commands.Main(template, SignalPlaceholders.Of(signal));
        canReadBack ??= await CanReadBackAsync(tuning, ct);
        return canReadBack.Value ? tuning with { Tolerance = 1e-4 } : tuning with { Query = null };
    }

    async Task<bool> CanReadBackAsync(Setting tuning, CancellationToken ct)
    {
        if (tuning.Query is null)
        {
            return false;
        }

        if (settings.Commands.Get is not null)
        {
            return true;
        }

        // This query is a guess from the command's header, so a receiver that lacks it has not failed.
        try
        {
            await link.QueryAsync(tuning.Query, tuning.Reader!.Read, ct);
            return true;
        }
        catch (InstrumentException)
        {
            await link.DrainErrorsAsync(ct);
            link.Notify(
                NoticeKind.Warning,
                $"the receiver does not answer {tuning.Query}, so its frequency is not read back. "
                + "Set Commands:Get to the right query, or to \"\"");
            return false;
        }
    }
}
