using Bench.Sessions;

namespace Bench.Lab;

/// <summary>A receiver's model as settings, so that a session's journal has all of it and needs no file later.</summary>
internal sealed class ReceiverFile(Workspace workspace, string name)
{
    public FittedModel Receiver { get; } = ModelFile.Read(workspace.PathOf(name));

    /// <summary>Loads the settings of a prediction. The model overrides files and variables, and single settings override it.</summary>
    public BenchSettings LoadForPrediction(SettingOverrides overrides)
    {
        var settings = Load(overrides, Of("Signal:Mode", Receiver.Model.Mode), Of("Model:CnRefDb", Receiver.Model.CnRef.Value));
        CheckMode(settings.Signal.Mode);
        return settings;
    }

    /// <summary>Loads the settings of a run, which measures C/N_REF itself if it can.</summary>
    public BenchSettings LoadForRun(SettingOverrides overrides)
    {
        var settings = Load(overrides, Of("Model:AssumedCnRefDb", Receiver.Model.CnRef.Value));
        return settings with { Search = settings.Search with { Criterion = settings.Search.Criterion ?? Receiver.Criterion } };
    }

    /// <summary>Refuses a plan whose points the model cannot predict.</summary>
    public void Check(Plan plan, BenchSettings settings)
    {
        foreach (var job in plan.Jobs)
        {
            CheckMode(job.Signal.Mode);
            if ((job.Criterion ?? settings.Search.Criterion) is { } criterion && criterion != Receiver.Criterion)
            {
                throw new InputException(
                    $"The model in {name} is for the criterion '{Receiver.Criterion}', and says nothing of '{criterion}'.",
                    $"Measure with --criterion {Receiver.Criterion}, or leave out --receiver.");
            }
        }

        if (plan.Device is { } device && Receiver.Device is { } fitted && !device.Equals(fitted, StringComparison.OrdinalIgnoreCase))
        {
            workspace.Warn($"The model in {name} is of {fitted}, and the device under test is {device}.");
        }

        if (Receiver.Simulated && !workspace.IsSimulated(settings))
        {
            workspace.Warn($"The model in {name} is of a simulated receiver.");
        }

        var profiles = plan.Jobs.Where(job => job.Procedure is "end" or "multi-echo").Select(job => job.Echoes ?? BuiltInEchoes.Table2);
        foreach (var warning in profiles.Distinct().SelectMany(Receiver.RangeWarningsFor).Distinct())
        {
            workspace.Warn($"The model in {name}: {warning}");
        }
    }

    void CheckMode(DvbtMode mode)
    {
        if (mode != Receiver.Model.Mode)
        {
            throw new InputException(
                $"The model in {name} is for the mode {Receiver.Model.Mode}, and says nothing of {mode}.",
                $"Use --mode {Receiver.Model.Mode}, or characterise the receiver in the other mode.");
        }
    }

    BenchSettings Load(SettingOverrides overrides, params Setting[] more)
    {
        var model = Receiver.Model;
        Setting[] parameters =
        [
            Of("Model:Name", Receiver.Device is { } device ? $"{device} ({Path.GetFileName(name)})" : Path.GetFileName(name)),
            Of("Model:Isi", model.Isi),
            Of("Model:RPerP", model.RPerP),
            Of("Model:SyncOffsetUs", model.SyncOffset.Microseconds),
            Of("Model:EqualiserLimitUs", model.EqualiserLimit.Microseconds),
            Of("Model:PastLimitNoise", model.PastLimitNoise),
            Of("Model:EqualiserOrder", model.EqualiserOrder),
        ];
        return workspace.LoadSettings(overrides with { Values = [.. parameters, .. more, .. overrides.Values] });
    }

    Setting Of(string key, object? value) => new(key, value is null ? "" : Scalars.Format(value), name);
}
