namespace Bench.Core.Tests;

/// <summary>Expected values are those of the article's Table 2, and ENDs worked out from it by hand.</summary>
public class EchoModelTests
{
    static readonly EchoModel Uk = new(DvbtMode.Uk);

    [Theory]
    [InlineData(0, 0, 0.001171)]
    [InlineData(1, 0.000398, 0.000059)]
    [InlineData(2, 0.000797, 0.000029)]
    [InlineData(3, 0.000844, 0.000019)]
    [InlineData(4, 0.001585, 0)]
    public void Table_2_is_reproduced_to_its_last_digit(int row, double m, double r)
    {
        var noise = Uk.NoiseOf(BuiltInEchoes.Table2.Echoes[row]);

        Assert.Equal((m, r), (Math.Round(noise.M, 6), Math.Round(noise.R, 6)));
    }

    [Theory]
    [InlineData(IsiRule.Linear, 0, 2.14, 2.71)]
    [InlineData(IsiRule.Exact, 0, 2.05, 2.62)]
    [InlineData(IsiRule.Exact, 0.5, 2.08, 2.64)]
    public void Each_rule_gives_its_pair_of_ENDs(IsiRule rule, double offsetUs, double direct, double total)
    {
        var model = Uk with { Isi = rule, SyncOffset = new(offsetUs) };

        Assert.Equal(direct, model.EndDirect(BuiltInEchoes.Table2)!.Value.Value, 2);
        Assert.Equal(total, model.EndTotal(BuiltInEchoes.Table2)!.Value.Value, 2);
    }

    [Fact]
    public void An_echo_that_fills_the_bucket_gives_no_END() => Assert.Null(Uk.EndTotal(EchoProfile.Of(new Echo(new(100), new(-18)))));

    [Theory]
    [InlineData(5, 0)]
    [InlineData(100, -19)]
    public void The_largest_echo_runs_from_0_dB_to_the_reference_noise(double delayUs, double levelDb) =>
        Assert.Equal(levelDb, Uk.LargestEcho(new(delayUs)).Value, 6);

    [Fact]
    public void A_given_CN_does_not_rescale_the_virtual_noise() => Assert.Equal(0.0093, (Uk with { CnRef = new(22) }).RPerP, 9);

    [Fact]
    public void In_8K_the_interference_grows_a_quarter_as_fast() =>
        Assert.Equal(0.009 / 4 * 10, new EchoModel(DvbtMode.Parse("8k-64qam-2/3-1/32")).NoiseOf(new Echo(new(38), default)).M, 9);

    [Fact]
    public void A_pre_echo_gets_no_help_from_the_guard_interval() => Assert.Equal(0.009 * 5, Uk.NoiseOf(new Echo(new(-5), default)).M, 9);

    [Fact]
    public void Table_2_draws_no_warning() => Assert.Empty(ModelWarnings.For(BuiltInEchoes.Table2, DvbtMode.Uk));

    [Fact]
    public void A_strong_many_path_profile_is_said_to_be_outside_the_model() =>
        Assert.Contains(ModelWarnings.For(BuiltInEchoes.Find("P1")!, DvbtMode.Uk), text => text.Contains("where real receivers work"));

    [Fact]
    public void A_delay_with_a_broken_ripple_is_given_its_nearest_whole_one() =>
        Assert.Contains("0.526 µs", Assert.Single(ModelWarnings.For(EchoProfile.Of(new Echo(new(0.47), new(-6))), DvbtMode.Uk)));
}
