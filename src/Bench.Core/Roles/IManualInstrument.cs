namespace Bench.Core;

/// <summary>An instrument that an operator works. A rack has one operator, so these members act on all such instruments.</summary>
public interface IManualInstrument : IInstrument
{
    /// <summary>
    /// Whether the operator may take back the last entry in place of giving the next, which throws <see cref="EntryTakenBackException"/>.
    /// </summary>
    bool MayTakeBack { get; set; }

    /// <summary>
    /// From now until the rack is made safe, a setting returns at once. The operator is asked for it with the next manual reading,
    /// unless it has changed again by then. Before any other reading, call <see cref="ApplySettingsAsync"/>.
    /// </summary>
    void DeferSettings();

    /// <summary>Asks for the deferred settings that a reading of the power meter, or of the receiver, depends on.</summary>
    Task ApplySettingsAsync(Role reader, CancellationToken ct);
}

/// <summary>The operator has taken back the last entry, so it must be asked for again.</summary>
public sealed class EntryTakenBackException() : Exception("The operator took back an entry.");
