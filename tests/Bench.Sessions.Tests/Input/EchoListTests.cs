using CsCheck;

namespace Bench.Sessions.Tests;

public class EchoListTests
{
    static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Fixtures", "Input");

    readonly List<string> notes = [];

    [Theory]
    [InlineData("table2.csv")]
    [InlineData("table2-pasted.txt")]
    [InlineData("table2-excel.csv")]
    [InlineData("table2-ns.csv")]
    public void Every_form_of_table_2_is_table_2(string file) =>
        Assert.Equal(BuiltInEchoes.Table2.Echoes, EchoListFile.Read(Path.Combine(Folder, file), file, notes.Add).Echoes);

    [Theory]
    [InlineData("5.5,-9\n14,-22")]
    [InlineData("5,5;-9\r14;-22")]
    [InlineData("5.5 us  -9 dB\n14000 ns -22 dB\n")]
    [InlineData("# mine\n5.5us:-9dB\n14us:-22dB")]
    [InlineData("sep=;\nDelay;Attenuation\nns;dB\n5.500,0;9\n14.000;22")]
    [InlineData("DelayNs,LeveldB\n\"5,500\",-9\n\"14,000\",-22\nTotal,-31")]
    [InlineData("Delay profile, level one\n\nDELAY (ΜS),LOSS (DB),\n5.5,-9,near\n14,-22,\nFrom a survey")]
    [InlineData("| Path | Delay/µs | Gain [dB] |\n|---|---|---|\n| #1 | 5.5 | -9 |\n| #2 | 14 | -22 |")]
    [InlineData("  Echo delay (us)   Path loss (dB)\n   5.5 9\n  14     22  \n# the end")]
    [InlineData("Verzögerung in ms;Dämpfung in dB\n0,0055;9\n0,014;22")]
    [InlineData("delay_us,power_dbm\n0,-40\n5.5,-49\n14,-62")]
    [InlineData("delay_us,level_db,remark\n0,3,\"two\nlines\"\n5.5,-6,5\" cable\n14,-19")]
    [InlineData("Delay (μ s);Loss (D B)\n5,5;9\n14;22")]
    [InlineData("M\tdB\tμ s\tNote\n0\t9\t5.5\tnear\n0.4\t22\t14\taverage\n0.4\tTotals:\t\t")]
    [InlineData("5,5 -9\n14 -22")]
    [InlineData("delay_us,level_db\n5.5,-9\n14,-22\n\nSource: DTG document 40")]
    [InlineData("delay_us,level_db\nNear\n5.5,-9\n# Far\n14,-22")]
    [InlineData("Path,State,Delay (us),Path loss (dB),Profile\n1,On,0,0,static\n2,ON,5.5,9,static\n3,Off,7,0,static\n4,On,14,22,static")]
    public void A_list_is_read_as_it_was_meant(string text) => Assert.Equal("5.5us:-9dB 14us:-22dB", string.Join(' ', Parse(text).Echoes));

    [Fact]
    public void The_strongest_of_all_the_paths_is_the_direct_one()
    {
        var profile = Parse("delay (us),loss (dB),phase (rad)\n0,3,0\n2,0,0\n5,6,3.14159265");

        Assert.Equal("-2us:-3dB 3us:-6dB:180deg", string.Join(' ', profile.Echoes));
        Assert.Contains("at 2 µs, is the direct one", Assert.Single(notes));
    }

    [Fact]
    public void Levels_that_all_rise_above_a_first_path_of_0_db_are_queried()
    {
        Parse("delay_us,level_db\n0,0\n5,9");

        Assert.Contains("call the column loss_db", Assert.Single(notes));
    }

    [Fact]
    public void An_assumed_unit_is_said()
    {
        Parse("delay,level\n5,-9");

        Assert.Contains("taken to be in µs", Assert.Single(notes));
    }

    [Theory]
    [InlineData("delay_us,level_db\n\n5,9", "line 3", "-9dB")]
    [InlineData("delay_us,level_db\n5,-9,5", "line 2: The row has 3 cells", "decimal commas")]
    [InlineData("delay_us,level_db\n5,-9\n#N/A,-22", "line 3, under 'delay_us': '#N/A'", "Correct")]
    [InlineData("delay_us,level_db\nn/a,-9\n14,-22", "line 2", "Correct")]
    [InlineData("delay_us,level_db\n5,-9\n14", "line 3, under 'level_db': The cell is empty", "Fill")]
    [InlineData("delay_us,level_db\n5,-9\n14;-22", "line 3", "Correct")]
    [InlineData("delay_ns;level_db\n14.000;-22", "thousands separator", "14000")]
    [InlineData("delay (samples),level_db\n5,-9", "unit of 'delay (samples)'", "us, ns")]
    [InlineData("delay (ì s),level_db\n0.005,-9", "unit of", "us, ns")]
    [InlineData("delay (?s),level_db\n5,-9", "unit of", "us, ns")]
    [InlineData("delay (100 ns),level_db\n5,-9", "unit of", "us, ns")]
    [InlineData("All delays in ns\ndelay,level\n500,-9", "mentions ns", "delay_ns")]
    [InlineData("delay_us,gain\n0,1\n5,0.35", "look like ratios", "level_db")]
    [InlineData("delay_us,Vaimennus (dB)\n0,0\n5,9", "a level or a loss", "loss_db")]
    [InlineData("delay_us,amplitude\n0,100\n5,35", "look like ratios", "level_db")]
    [InlineData("delay_us,attenuation\n0,1\n5,0.35", "look like ratios", "loss_db")]
    [InlineData("delay,level\n5e-6,-9", "look like seconds", "delay_s")]
    [InlineData("delay_us,level_db\n0,-6", "line 2: A row at delay 0 is the direct path", "0 µs, 0 dB")]
    [InlineData("delay_us,level_db\n5,-9\n\nSecond street\n1,-3", "line 4: 'Second street' could begin a second table", "its own")]
    [InlineData("profile,delay_us,level_db\nA,5,-9\nB,5,-3", "line 3: Under 'profile', 'B' follows 'A'", "its own")]
    [InlineData("active,delay_us,level_db\nx,5,-9", "line 2, under 'active'", "true or false")]
    [InlineData("path,delay_us,level_db\nnear,5,-9\nfar 14 -22", "line 3", "Fill")]
    [InlineData("us,dB\n5,9\n14,-22", "line 3", "one sign")]
    [InlineData("delay_us,level_dbm\n5,-49", "absolute", "delay 0")]
    [InlineData("delay_us,level_db,loss_db\n5,-9,9", "could be the level", "Remove")]
    [InlineData("delay_us,level_db,note\n5,-9,\"\n14,-22,\"\n35,-25,", "line 2: A quote", "Close")]
    [InlineData("delay_us,level_db,note\n5,-9,\"near\n14,-22", "line 2: A quote", "Close")]
    [InlineData("delay_ms,level_db\n35,-25", "beyond the limit", "unit")]
    [InlineData("Viive,Taso\n500,-9", "no row of headings", "delay_us,level_db")]
    [InlineData("1,5,-9\n2,14,-22", "no row of headings", "delay_us,level_db")]
    [InlineData("delay_us,level_db\n", "no echoes", "Add a row")]
    public void What_is_ambiguous_is_refused_with_its_line_and_cause(string text, string cause, string remedy)
    {
        var error = Assert.Throws<InputException>(() => Parse(text));

        Assert.Contains(cause, error.Cause);
        Assert.Contains(remedy, error.Remedy);
    }

    [Fact]
    public void Too_many_paths_are_refused() => Assert.Contains(
        "limit of 1000", Assert.Throws<InputException>(() => Parse(string.Concat(Enumerable.Repeat("5,-9\n", 1001)))).Cause);

    [Fact]
    public void A_source_is_a_name_a_file_or_the_echoes_themselves()
    {
        Assert.Same(BuiltInEchoes.Table2, EchoSource.Resolve("TABLE2", Folder, notes.Add));
        Assert.Equal("table2.csv", EchoSource.Resolve(@"..\Input\table2.csv", Folder, notes.Add).Name);
        Assert.Equal("-1us:-3dB 2us:-4dB", EchoSource.Resolve("-1 us: -3 dB, 2us:−4dB", Folder, notes.Add).Name);
        Assert.Contains("'table2'", Assert.Throws<InputException>(() => EchoSource.Resolve("tabel2", Folder, notes.Add)).Remedy);
        Assert.Contains("no file", Assert.Throws<InputException>(() => EchoSource.Resolve("lost.csv", Folder, notes.Add)).Cause);
    }

    [Fact]
    public void Any_text_gives_sound_echoes_or_our_own_error() =>
        Gen.Select(
            Gen.OneOf("", "delay_us,level_db\n", "ns;dB;phase\n", "Delay  Loss\n"),
            Gen.OneOf("0", "5", "-9", "1.234", "1e308", ",", ",", ";", "\t", " ", "\n", "\n", "\r", "\"", "#", "dB", ":", "(", "|")
                .Array[0, 14])
        .Seeded().Sample(
            (head, parts) => Record.Exception(() => Assert.All(
                EchoListFile.Parse(head + string.Concat(parts), "a.csv", _ => { }).Echoes,
                echo => Assert.True(echo.Power is > 0 and <= 1 && double.IsFinite(echo.Delay.Microseconds + echo.PhaseDegrees))))
                is null or InputException,
            iter: 1000);

    EchoProfile Parse(string text) => EchoListFile.Parse(text, "a.csv", notes.Add);
}
