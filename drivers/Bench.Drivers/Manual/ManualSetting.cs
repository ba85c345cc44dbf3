using Bench.Core;

namespace Bench.Drivers;

/// <summary>One setting of a manual instrument. Its value is the instruction that makes it.</summary>
sealed class ManualSetting(Role role)
{
    public Role Role => role;

    public string? Wanted { get; set; }

    /// <summary>What the operator has confirmed; null while that is not known.</summary>
    public string? Confirmed { get; set; }

    /// <summary>Whether the operator has ever been asked to touch it.</summary>
    public bool WasAsked { get; set; }

    /// <summary>The meter's own settings do not matter to the receiver's readings, nor the other way round.</summary>
    public bool IsDueFor(Role reader) => Wanted != Confirmed && (role == reader || role is not (Role.PowerMeter or Role.Receiver));
}
