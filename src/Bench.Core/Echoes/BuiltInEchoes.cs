namespace Bench.Core;

/// <summary>The echo profiles that have a name.</summary>
public static class BuiltInEchoes
{
    // EN 300 744, annex B: amplitude, delay in µs, and the phase lag in radians.
    static readonly (double Rho, double Tau, double Theta)[] AnnexB =
    [
        (0.057662, 1.003019, 4.855121), (0.176809, 5.422091, 3.419109), (0.407163, 0.518650, 5.864470), (0.303585, 2.751772, 2.215894),
        (0.258782, 0.602895, 3.758058), (0.061831, 1.016585, 5.430202), (0.150340, 0.143556, 3.952093), (0.051534, 0.153832, 1.093586),
        (0.185074, 3.324866, 5.775198), (0.400967, 1.935570, 0.154459), (0.295723, 0.429948, 5.928383), (0.350825, 3.228872, 3.053023),
        (0.262909, 0.848831, 0.628578), (0.225894, 0.073883, 2.128544), (0.170996, 0.203952, 1.099463), (0.149723, 0.194207, 3.462951),
        (0.240140, 0.924450, 3.664773), (0.116587, 1.381320, 2.833799), (0.221155, 0.640512, 3.334290), (0.259730, 1.368671, 0.393889),
    ];

    /// <summary>The article's Table 2: the DTG long-echo test.</summary>
    public static EchoProfile Table2 { get; } = new("table2", [At(5, -9), At(14, -22), At(35, -25), At(54, -27), At(75, -28)]);

    /// <summary>The delays of the article's Table 1. Each gives a whole number of ripples across an 8 MHz channel's carriers.</summary>
    public static IReadOnlyList<Delay> Table1Delays { get; } = [new(0.53), new(0.92), new(9.87), new(13.03), new(50.01)];

    /// <summary>Each profile, with a line that says what it is.</summary>
    public static IReadOnlyList<(EchoProfile Profile, string Description)> All { get; } =
    [
        (Table2, "The article's Table 2: the DTG long-echo test"),
        .. Table1Delays.Zip([-6.0, -6, -10, -12, -19], Table1Echo),
        (new("0db", [At(1.95, 0)]), "NorDig's 0 dB echo at 1.95 µs"),
        (FromPaths("short", [At(0, -2.8), At(0.05, 0), At(0.4, -3.8), At(1.45, -0.1), At(2.3, -2.6), At(2.8, -1.3)]),
            "DIGITALEUROPE's short echo: six strong paths"),
        (FromPaths("f1", [At(0, Db.FromRatio(10 * AnnexB.Sum(path => path.Rho * path.Rho)).Value), .. AnnexBPaths()]),
            "EN 300 744, annex B: fixed reception (Ricean), 21 paths"),
        (FromPaths("p1", [.. AnnexBPaths()]), "EN 300 744, annex B: portable reception (Rayleigh), 20 paths"),
        (EchoProfile.None, "The direct path alone"),
    ];

    /// <summary>The profile with this name, in any letter case, or null.</summary>
    public static EchoProfile? Find(string name) =>
        All.Select(entry => entry.Profile).FirstOrDefault(profile => profile.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// Makes a profile from all of a channel's paths. The strongest is the direct one, and the rest are taken relative to it.
    /// </summary>
    public static EchoProfile FromPaths(string name, IReadOnlyList<Echo> paths)
    {
        var (index, direct) = paths.Index().OrderBy(path => path.Item.Delay.Microseconds).MaxBy(path => path.Item.Level.Value);
        return new(name, [.. paths.Where((_, i) => i != index).Select(path => new Echo(
            new(Math.Round(path.Delay.Microseconds - direct.Delay.Microseconds, 9)),
            new(Math.Round((path.Level - direct.Level).Value, 9)),
            (((path.PhaseDegrees - direct.PhaseDegrees) % 360) + 360) % 360))]);
    }

    static (EchoProfile, string) Table1Echo(Delay delay, double levelDb) => (
        new($"table1-{Numbers.Format(delay.Microseconds)}", [new(delay, new(levelDb))]),
        $"One echo at the article's Table 1 delay of {delay}; its level of {Numbers.Format(levelDb)} dB is our choice");

    static IEnumerable<Echo> AnnexBPaths() =>
        AnnexB.Select(path => new Echo(new(path.Tau), Db.FromRatio(path.Rho * path.Rho), -double.RadiansToDegrees(path.Theta)));

    static Echo At(double delayUs, double levelDb) => new(new(delayUs), new(levelDb));
}
