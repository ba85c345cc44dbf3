namespace Bench.Lab;

/// <summary>Refuses a simulated rack where <c>Safety:RequireHardware</c> is set.</summary>
internal static class HardwareRequirement
{
    /// <summary>The built-in simulator shows in the settings, so it is refused before a session is made.</summary>
    public static void Check(Workspace workspace, BenchSettings settings)
    {
        if (settings.Safety.RequireHardware && workspace.IsSimulated(settings))
        {
            throw new InputException(
                "Hardware is required, but the settings describe the simulated rack.",
                $"Run in the folder that has your rack's {SettingsLoader.DefaultFile}, or name the file with --config. "
                + "'bench init' writes one.");
        }
    }

    /// <summary>A simulator on the network shows only when its instruments identify themselves.</summary>
    public static InputException? Refusal(BenchSettings settings, IEnumerable<InstrumentInfo> found) =>
        settings.Safety.RequireHardware && found.FirstOrDefault(instrument => instrument.Simulated) is { Id: var who }
            ? new($"Hardware is required, but {who} is simulated.", $"Give the real instrument's address in Rack:{who.Role}:Resource.")
            : null;
}
