namespace Bench.Drivers;

/// <summary>The settings that one instrument should have, in the order first made. All roles at its address share them.</summary>
sealed class ExpectedSettings
{
    readonly OrderedDictionary<string, Setting?> settings = [];

    public IEnumerable<Setting> All => settings.Values.OfType<Setting>();

    public int Disturbances { get; set; }

    /// <summary>The count of sync losses at the time when the settings were last verified.</summary>
    public int SyncLossesAtLastCheck { get; set; }

    /// <summary>Whether the settings were lost, and are not yet all back.</summary>
    public bool NeedsRestoring { get; set; }

    public bool Contains(Setting setting) => settings.GetValueOrDefault(setting.Key)?.Command == setting.Command;

    public void Store(Setting setting) => settings[setting.Key] = setting;

    /// <summary>Marks a setting as unknown, and keeps its place in the order.</summary>
    public void MarkUnknown(Setting setting) => settings[setting.Key] = null;
}
