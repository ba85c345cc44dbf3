namespace Bench.Lab;

/// <summary>One setting, as text.</summary>
/// <param name="Key">Such as <c>Search:Gate</c>.</param>
/// <param name="Value">Such as <c>2s</c>.</param>
/// <param name="Source">Where the user gave it, for error messages.</param>
public sealed record Setting(string Key, string Value, string Source = "the program")
{
    internal FlatValue ToFlatValue() => new(Key, Value, Source);
}

/// <summary>Settings that override all others.</summary>
public sealed record SettingOverrides
{
    /// <summary>A settings file, as after <c>--config</c>.</summary>
    public string? File { get; init; }

    /// <summary>Single settings, as after <c>--set</c>. They override the file, and a later one overrides an earlier one.</summary>
    public IReadOnlyList<Setting> Values { get; init; } = [];
}
