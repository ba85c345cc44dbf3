using Bench.Core;

namespace Bench.Drivers;

/// <summary>An instrument that the operator sets and reads. Nothing can confirm what was done.</summary>
abstract class ManualDriver(InstrumentId id, InstrumentSettings settings, RackServices services, OperatorDialogue dialogue)
    : Driver(id, settings, services), IManualInstrument
{
    public bool MayTakeBack
    {
        get => dialogue.MayTakeBack;
        set => dialogue.MayTakeBack = value;
    }

    /// <summary>What the operator must still do to make this instrument safe, if anything.</summary>
    protected virtual string? LeftToDo => null;

    protected OperatorDialogue Dialogue => dialogue;

    public override Task IdentifyAsync(CancellationToken ct)
    {
        Info = Info with { Identity = "worked by hand" };
        return Task.CompletedTask;
    }

    public void DeferSettings() => dialogue.DefersSettings = true;

    public Task ApplySettingsAsync(Role reader, CancellationToken ct) => dialogue.ApplyAsync(Info.Id, reader, ct);

    /// <summary>A stop cannot wait for an answer, so it only tells the operator.</summary>
    public override Task MakeSafeAsync(CancellationToken ct)
    {
        dialogue.DefersSettings = false;
        if (LeftToDo is { } task)
        {
            Notify(NoticeKind.Instruction, task);
        }

        return Task.CompletedTask;
    }

    protected Task SetAsync(ManualSetting setting, string instruction, CancellationToken ct) =>
        dialogue.SetAsync(Info.Id, [(setting, instruction)], ct);

    protected Task<T> AskAsync<T>(string question, Func<string, T> read, CancellationToken ct) =>
        dialogue.ReadAsync(Info.Id, question, read, ct);
}
