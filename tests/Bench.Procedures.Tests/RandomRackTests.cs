using Bench.Benchmarks;

namespace Bench.Procedures.Tests;

/// <summary>A small run of the benchmark <c>racks</c>. The limits on shares of the racks leave room for the chance in so few.</summary>
public class RandomRackTests
{
    [Fact]
    public async Task Racks_with_mixed_traits_get_a_right_figure_or_a_named_cause()
    {
        var outcomes = await RackOutcome.OfAsync([.. Enumerable.Range(1, 200).Select(RandomRacks.Mixed)]);

        Assert.DoesNotContain(outcomes, outcome => outcome.Crashed);
        var wrong = outcomes.Where(outcome => outcome.IsSilentlyWrong).ToList();
        Assert.True(wrong.Count <= 4, string.Join('\n', wrong));
        var measurable = outcomes.Where(outcome => outcome.Case.CanBeMeasured).ToList();
        var figures = measurable.FindAll(outcome => outcome.Figure is not null);
        Assert.InRange((double)figures.Count / measurable.Count, 0.9, 1);
        Assert.InRange((double)figures.Count(outcome => outcome.HoldsTruth) / figures.Count, 0.87, 1);
    }

    // System noise with a BER that falls again deep in the noise, and an attenuator that changes its range at the reference.
    [Theory]
    [InlineData(1204)]
    [InlineData(1722)]
    public async Task Traits_that_hide_each_other_are_found(int seed)
    {
        var outcome = await RackOutcome.OfAsync(RandomRacks.Mixed(seed));

        Assert.True(outcome is { Figure: not null, IsRight: true, NamesCause: true }, outcome.ToString());
    }

    [Fact]
    public async Task Sound_racks_get_a_right_figure_and_no_warning()
    {
        var outcomes = await RackOutcome.OfAsync([.. Enumerable.Range(1, 100).Select(seed => RandomRacks.With(seed))]);

        Assert.All(outcomes, outcome => Assert.True(outcome is { Figure: not null, IsRight: true }, outcome.ToString()));
        var warned = outcomes.Where(outcome => outcome.Messages.Count > 0).ToList();
        Assert.True(warned.Count <= 2, string.Join('\n', warned));
        Assert.InRange(outcomes.Count(outcome => outcome.HoldsTruth), 90, 100);
        Assert.InRange(outcomes.Average(outcome => outcome.Figure?.Value - outcome.Truth) ?? double.NaN, -0.01, 0.01);
    }
}
