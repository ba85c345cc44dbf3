using Bench.Core;

namespace Bench.Drivers;

/// <summary>
/// An echo simulator whose paths are set one by one: <c>Path</c>, <c>PathState</c> and, where it has groups, <c>GroupDelay</c>.
/// </summary>
sealed class ScpiEchoSimulator : ScpiDriver, IEchoSimulator
{
    readonly CommandTemplate[] path;
    readonly CommandTemplate state;
    readonly CommandTemplate? groupDelay;
    readonly Dictionary<(int Group, int Path), Setting> switchedOff = [];
    Fader fader;

    public ScpiEchoSimulator(InstrumentId id, InstrumentSettings settings, RackServices services, Connection connection)
        : base(id, settings, services, connection)
    {
        fader = new(id, settings.Fader);
        path = Commands.Many(settings.Commands.Path, "Path", ValuesOf(default, 0, on: true));
        state = Commands.Required(settings.Commands.PathState, "PathState", ValuesOf(default, 0, on: true));
        groupDelay = settings.Fader.MaxGroupDelayUs > 0
            ? Commands.Required(settings.Commands.GroupDelay, "GroupDelay", ValuesOf(default, 0, on: true))
            : null;
        Commands.Many(settings.Commands.Configure, "Configure");
        Commands.MustUse(path, "Path", "loss", "level");
        Commands.MustUse(path, "Path", "s", "us", "ns");
        Commands.MustUse([state], "PathState", "state");
        Commands.MustUse([state], "PathState", "path");
    }

    public EchoRange Range => fader.Range;

    public HeldLevel? Holds => Settings.HeldLevel;

    public override async Task InitialiseAsync(CancellationToken ct)
    {
        await base.InitialiseAsync(ct);
        fader = new(Info.Id, Settings.Fader, HasOption(Settings.Fader.DoublingOption));
        for (var i = 0; i < fader.Groups * fader.PathsPerGroup; i++)
        {
            var unused = new FaderPath { Group = (i / fader.PathsPerGroup) + 1, Path = (i % fader.PathsPerGroup) + 1 };
            switchedOff[(unused.Group, unused.Path)] = Commands.Setting(state, ValuesOf(unused, 0, on: false));
        }

        await State.ApplyAsync(SettingsFor(EchoProfile.None), ct);
    }

    public void Check(EchoProfile echoes) => AssignPaths(fader.Round(echoes));

    public async Task<EchoProfile> ApplyAsync(EchoProfile echoes, CancellationToken ct)
    {
        var taken = fader.Round(echoes);
        var wanted = SettingsFor(taken);

        // Of a path that is off, only the switch matters.
        State.ClearSettingsInUse();
        await State.SetAsync(wanted, ct);
        return taken;
    }

    List<FaderPath> AssignPaths(EchoProfile echoes)
    {
        var paths = fader.AssignPaths(echoes);
        if (paths.Exists(used => used.PhaseDegrees != 0) && !path.Any(line => line.Uses("deg")))
        {
            throw Fault(
                null, "the echo simulator has no command for a path's phase",
                $"Leave the phases out, or use {{deg}} in {Commands.KeyPath("Commands:Path")}.");
        }

        foreach (var value in paths.SelectMany(used => ValuesOf(used, used.DelayUs, on: true)))
        {
            if (Array.Find(path, line => !line.KeepsDigitsOf(value)) is { } rounding)
            {
                throw Fault(
                    null,
                    $"'{rounding}' would round {Numbers.Format(value.Value)}",
                    "Give the placeholder more digits, or set the step sizes under Fader.");
            }
        }

        return paths;
    }

    List<Setting> SettingsFor(EchoProfile echoes)
    {
        var paths = AssignPaths(echoes);

        // The last command is the one that puts the fader in circuit, which a reset undoes.
        List<Setting> wanted =
            [.. Configuration.Select(line => Commands.Setting(line) with { IsResetIndicator = line == Configuration[^1] })];
        wanted.AddRange(switchedOff.Where(off => !paths.Exists(used => (used.Group, used.Path) == off.Key)).Select(off => off.Value));
        foreach (var used in paths)
        {
            if (used.Path == 1 && !fader.IsFixed(used.Group))
            {
                wanted.Add(Commands.Setting(groupDelay!, ValuesOf(used, used.GroupDelayUs, on: true)));
            }

            var values = ValuesOf(used, used.DelayUs, on: true);
            wanted.AddRange(path.Select(line => Commands.Setting(line, values)));

            // Where nothing else would show a reset: it may leave the first path on, but not the second.
            wanted.Add(Commands.Setting(state, values) with { IsResetIndicator = Configuration.Length == 0 && paths.IndexOf(used) == 1 });
        }

        return wanted;
    }

    static Placeholder[] ValuesOf(FaderPath path, double delayUs, bool on) =>
    [
        new("group", path.Group),
        new("path", path.Path),
        Placeholder.Choice("state", on ? 1 : 0, "off|on"),
        new("loss", path.LossDb),
        new("level", -path.LossDb),
        new("s", delayUs / 1e6, "0.#########E+0"),
        new("us", delayUs),
        new("ns", delayUs * 1e3, "0.###"),
        new("deg", path.PhaseDegrees),
    ];
}
