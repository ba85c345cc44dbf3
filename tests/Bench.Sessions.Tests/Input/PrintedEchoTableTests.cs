using CsCheck;
using static System.FormattableString;

namespace Bench.Sessions.Tests;

/// <summary>Echo tables as faders and standards print them.</summary>
public class PrintedEchoTableTests
{
    readonly List<string> notes = [];

    [Theory]
    [InlineData("Path,Delay (ns),Path loss (dB)\n1,25,0\n2,1025,10")]
    [InlineData("Tap no.;Delay/µs;Power/dB\n1;3,5;-10\n0;2,5;0")]
    [InlineData("#,Delay (us),Level (dBm)\n1,2,-40\n2,3,-50")]
    [InlineData("Path,State,Delay (ns),Loss (dB)\nPath 1,Off,0,0\nPath 2,On,25,0\nPath 3,On,1025,10")]
    [InlineData("Profile,Path loss (dB),Delay (us)\nStatic,0,0\nConst. Phase,10,1")]
    [InlineData("Group,Path,Profile,Path Loss (dB),Power Ratio (dB),Delay (us)\n1,1,Static Path,0,0,2\n2,1,Pure Doppler,10,6,3")]
    [InlineData("Path,Path loss (dB),Basic delay (us),Additional delay (ns)\n1,0,0,0\n2,10,0.7,300")]
    [InlineData("Loss/dB;Basic Delay/µs;Add. Delay/µs;Resulting Delay/µs\n10;0,9;0,1;1")]
    [InlineData("Loss (dB),Additional delay (us),Resulting delay (us)\n10,0.1,1")]
    [InlineData("Delay (µs) Relative Attenuation (dB)\n0 0\n1 10")]
    [InlineData("Tap Relative delay (ns) Average power (dB) Doppler spectrum\n1 0 0 Classic\n2 1000 −10 Classic")]
    [InlineData("Path Delay (ns) Path loss (dB)\n1 25 0\n2 1025 10")]
    [InlineData("Delay of the ray (µs) Loss below the main signal (dB)\n1 10")]
    [InlineData("Delay\u00A0(ns)\u00A0Attenuation\u00A0(dB)\n1\u00A0000\u00A010")]
    [InlineData("Path delay (ns) Path loss (dB)\n1000 10")]
    [InlineData("Tap number Delay in µs Level in dB\n1 0,5 0\n2 1,5 -10")]
    [InlineData("Path # Delay / us Loss / dB\n1 1 0\n2 2 10")]
    [InlineData("Relative delay Average power\n(ns) (dB)\n1000 -10")]
    [InlineData("Tap number Delay τ (µs) Amplitude r Level (dB)\n1 0 1 0\n2 1 0.316 -10")]
    [InlineData("delay_us,amplitude\n0,1\n1,0.316228")]
    [InlineData("delay_us,magnitude\n1,0.316228")]
    [InlineData("Δτ (µs),Amplitude (%)\n1,31.6228")]
    [InlineData("delay_us,Power (linear)\n0,2\n1,0.2")]
    [InlineData("τ_i,ρ_i\n1,0.316228")]
    [InlineData("Path,1,2\nProfile,Static,Const. Phase\nPath Loss /dB,0,10\nBasic Delay /µs,0,1\nAdditional Delay /µs,0.025,0.025")]
    [InlineData("Ensemble A\nDelay (µs) 0 1,0\nAttenuation (dB) 0 10,0")]
    public void Each_is_one_echo_of_minus_10_db_at_1_us(string text) => Assert.Equal("1us:-10dB", Echoes(text));

    [Theory]
    [InlineData("delay_us,level_db\n1.95,0\n5,-9")]
    [InlineData("Echo,Delay (us),Loss (dB)\n1,1.95,0\n2,5,9")]
    [InlineData("No.,Echo delay (us),Echo level (dB)\n1,1.95,0\n2,5,-9")]
    [InlineData("Path,Delay (us),Loss (dB)\nhill,1.95,0\ntower,5,9")]
    [InlineData(",delay_us,level_db\n0,1.95,0\n1,5,-9")]
    [InlineData("delay_us,amplitude\n1.95,0\n5,-9")]
    [InlineData("us,dB,rho\n1.95,0,1\n5,9,0.5")]
    public void A_list_that_does_not_number_its_paths_keeps_its_0_db_echo(string text)
    {
        Assert.Equal("1.95us:0dB 5us:-9dB", Echoes(text));
        Assert.DoesNotContain(notes, note => note.Contains("direct"));
    }

    [Fact]
    public void One_numbered_path_is_an_echo() => Assert.Equal("1.95us:0dB", Echoes("Path,Delay (us),Loss (dB)\n1,1.95,0"));

    [Fact]
    public void Numbered_paths_with_none_at_0_db_are_echoes_and_that_is_said()
    {
        Assert.Equal("5us:-9dB 14us:-22dB", Echoes("Path,Delay (us),Loss (dB)\n1,5,9\n2,14,22"));
        Assert.Contains("a direct path that is not listed", Assert.Single(notes));
    }

    // The first three rows of EN 300 744, table B.1. Against the third: 20·log(0.057662/0.407163) = −16.978 dB,
    // and a lag that is less by 5.864470 − 4.855121 rad is a lead of 57.83°.
    [Theory]
    [InlineData("i,ρ,τ (µs),θ (rad)", ",", ".")]
    [InlineData("i ρi τi [μs] θi [rad]", " ", ",")]
    [InlineData("i ρ i τ i [µs] θ i [rad]", " ", ",")]
    [InlineData("i\tρᵢ\tτᵢ/µs\tθᵢ", "\t", ",")]
    [InlineData("i;rho_i;tau_i (us);theta_i (rad)", ";", ",")]
    [InlineData("i \uF072i \uF074i (us) \uF071i (rad)", " ", ".")]
    [InlineData("i | $\\rho_i$ | $\\tau_i$, µs | $\\theta_i$, rad", " | ", ".")]
    public void Annex_B_is_read_as_printed(string headings, string separator, string decimalMark)
    {
        const string Rows = "1 0.057662 1.003019 4.855121\n2 0.176809 5.422091 3.419109\n3 0.407163 0.518650 5.864470";

        var echoes = Echoes($"{headings}\n{Rows.Replace(".", decimalMark).Replace(" ", separator)}");

        Assert.Equal("0.484369us:-16.978dB:57.83deg 4.903441us:-7.245dB:140.11deg", echoes);
        Assert.Contains(notes, note => note.Contains("phase lag"));
    }

    [Theory]
    [InlineData("i ρ τ [µs] θ [rad]\n1 0,057 662 1,003 019 4,855 121\n3 0,407 163 0,518 650 5,864 470", "0.484369us:-16.978dB:57.83deg")]
    [InlineData("i,ρ,τ [µs]\n1,0.057\u2009662,1.003\u2009019\n3,0.407\u2009163,0.518\u2009650", "0.484369us:-16.978dB")]
    [InlineData("Loss (dB) Delay (µs) Phase (deg)\n10 0.050 180", "0.05us:-10dB:180deg")]
    public void Decimals_in_groups_of_three_are_one_number(string text, string expected) => Assert.Equal(expected, Echoes(text));

    [Fact]
    public void A_path_that_fades_is_said_to_be_taken_as_static()
    {
        Echoes("Profile,Loss (dB),Delay (us)\nRice,0,0\nRayleigh,10,1");

        Assert.Contains(notes, note => note.Contains("'Rice' is taken as a static one"));
    }

    [Theory]
    [InlineData("Profile,Path,Delay (us),Loss (dB)\nRice,1,0,0\nRice,2,1,9\nRayleigh,1,0,0", "could be several tables")]
    [InlineData("Profile,Delay (us),Loss (dB)\nRayleigh 6,1,9\nRayleigh 12,1,3", "could be several tables")]
    [InlineData("delay_us,gain (linear)\n1,0.3", "of amplitudes or of powers")]
    [InlineData("i,ρ,τ (µs)\n1,0.5,1\n2,-0.2,2", "line 3, under 'ρ': A ratio must be above 0")]
    [InlineData("Basic delay,Additional delay (ns),Loss (dB)\n1,300,10", "has no unit, but the file mentions ns")]
    [InlineData("Basic delay,Delay (us),Loss (dB)\n1,3,10", "could be the delay")]
    [InlineData("Delay (µs) Relative Attenuation (dB)\n0 0\n1", "line 3: The row has 1 cells")]
    [InlineData("Delay (us),0,1,2\nLoss (dB),0,10", "no row of headings")]
    public void What_is_still_ambiguous_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Echoes(text)).Message);

    [Fact]
    public void A_delay_that_all_numbered_paths_share_changes_no_echo() =>
        Gen.Select(Gen.Int[0, 50_000], Gen.Select(Gen.Int[1, 90_000], Gen.Int[1, 40]).Array[1, 6]).Seeded().Sample((commonNs, echoes) =>
        {
            var rows = echoes.Select((echo, i) => Invariant($"{i + 2} {commonNs + echo.Item1} {echo.Item2}\n"));
            var text = Invariant($"Path Delay (ns) Path loss (dB)\n1 {commonNs} 0\n") + string.Concat(rows);

            var read = EchoListFile.Parse(text, "a.txt", _ => { }).Echoes;

            Assert.Equal(echoes.Select(echo => new Echo(new(echo.Item1 / 1000.0), new(-echo.Item2))), read);
        });

    string Echoes(string text) => string.Join(' ', EchoListFile.Parse(text, "a.csv", notes.Add).Echoes);
}
