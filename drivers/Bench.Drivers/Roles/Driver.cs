using Bench.Core;

namespace Bench.Drivers;

/// <summary>What the rack needs of every driver. A constructor checks the settings, and sends nothing.</summary>
abstract class Driver(InstrumentId id, InstrumentSettings settings, RackServices services) : IInstrument
{
    public InstrumentInfo Info { get; protected set; } = new(id, "", [], false);

    public virtual int Disturbances => 0;

    /// <summary>What <see cref="MakeSafeAsync"/> achieves, such as "RF is off"; null where there is nothing to confirm.</summary>
    public virtual string? SafeState => null;

    protected InstrumentSettings Settings => settings;

    protected RackServices Services => services;

    /// <summary>Connects, and checks that this is the right instrument. Changes nothing on it.</summary>
    public abstract Task IdentifyAsync(CancellationToken ct);

    /// <summary>Brings the instrument to a known state.</summary>
    public virtual Task InitialiseAsync(CancellationToken ct) => Task.CompletedTask;

    public virtual Task VerifyAsync(CancellationToken ct) => Task.CompletedTask;

    public virtual Task MakeSafeAsync(CancellationToken ct) => Task.CompletedTask;

    public InstrumentException Fault(string? command, string cause, string remedy) => new(id, command, cause, remedy);

    public void Notify(NoticeKind kind, string text) => services.Notify(kind, $"{id}: {text}.");

    public Task WaitAsync(TimeSpan time, CancellationToken ct) => Task.Delay(time, services.Clock, ct);

    protected void CheckFrequency(Signal signal)
    {
        InstrumentException OutOfRange(string side, double limit) => Fault(
            null,
            $"{Numbers.Format(signal.FrequencyMHz)} MHz is {side} frequency, {Numbers.Format(limit)} MHz",
            "Choose a frequency in its range.");

        if (settings.MinFrequencyMHz is { } lowest && signal.FrequencyMHz < lowest)
        {
            throw OutOfRange("below the instrument's lowest", lowest);
        }

        if (settings.MaxFrequencyMHz is { } highest && signal.FrequencyMHz > highest)
        {
            throw OutOfRange("above the instrument's highest", highest);
        }
    }

    protected void CheckLevel(Signal signal)
    {
        if (signal.Level.Value > services.MaxLevel.Value)
        {
            throw new InputException(
                $"The level {signal.Level} is above the limit of {services.MaxLevel}.",
                "Lower Signal:LevelDbm, or raise Safety:MaxLevelDbm if that level is safe for the receiver and the meter.");
        }
    }
}
