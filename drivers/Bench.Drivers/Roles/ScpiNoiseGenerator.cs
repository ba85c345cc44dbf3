using Bench.Core;

namespace Bench.Drivers;

/// <summary>A generator's own noise: <c>Set</c> takes the C/N, and <c>NoisePath</c> chooses what leaves the generator.</summary>
sealed class ScpiNoiseGenerator : ScpiAttenuator, INoiseGenerator
{
    readonly CommandTemplate[] noisePath;
    NoisePath path = NoisePath.Off;

    public ScpiNoiseGenerator(InstrumentId id, InstrumentSettings settings, RackServices services, Connection connection)
        : base(id, settings, services, connection)
    {
        noisePath = Commands.Many(settings.Commands.NoisePath, "NoisePath", Choice(path));
        Commands.MustUse(noisePath, "NoisePath", "noise");
        Commands.MustUse(Configuration, "Configure", "occupied_hz");
    }

    public async Task ConfigureAsync(Signal signal, CancellationToken ct)
    {
        // At a negative C/N the noise is the stronger, and it too must stay under the limit.
        var whole = Settings.RangeUpTo(Range.Max.Decibels, Range.Step.Decibels);
        Range = whole with { Min = whole.Nearest((signal.Level - Services.MaxLevel).Value + (0.499 * whole.Step.Decibels)) };
        await State.SetAsync([SettingFor(Range.Max), .. SettingsFor(signal).Select(AllowRounding), .. PathSettings(NoisePath.Added)], ct);
        path = NoisePath.Added;
    }

    public async Task SetPathAsync(NoisePath path, CancellationToken ct)
    {
        if (noisePath.Select(line => line.MissingChoice([Choice(path)])).OfType<string>().FirstOrDefault() is { } lacking)
        {
            throw Fault(
                null, $"the generator has no keyword for {lacking}", $"Add the keyword to {Commands.KeyPath("Commands:NoisePath")}.");
        }

        await State.SetAsync(PathSettings(path), ct);
        this.path = path;
    }

    public override async Task SetAsync(Attenuation attenuation, CancellationToken ct)
    {
        // The SFU may not take a C/N while it sends the noise alone.
        await State.ApplyAsync(PathSettings(path == NoisePath.Alone ? NoisePath.Added : path), ct);
        await base.SetAsync(attenuation, ct);
        await State.SetAsync(PathSettings(path), ct);
    }

    protected override IEnumerable<Setting> FixedSettings() => PathSettings(path);

    static Placeholder Choice(NoisePath path) =>
        Placeholder.Choice("noise", (int)path, "off|added|alone") with { IsLastChoiceOptional = true };

    // A generator rounds the bandwidth to steps of its own. A thousandth of it is 0.004 dB.
    static Setting AllowRounding(Setting setting) => setting with { Tolerance = 1e-3 };

    IEnumerable<Setting> PathSettings(NoisePath path) =>
        noisePath.Select(line => Commands.Setting(line, Choice(path)) with { IsResetIndicator = true });
}
