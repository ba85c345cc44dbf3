using Bench.Benchmarks;

namespace Bench.Procedures.Tests;

/// <summary>Each of these racks gives a plausible wrong number to a method that trusts it.</summary>
public class ExampleRackTests
{
    // These can be recognised and allowed for, but their effect cannot be taken out.
    static readonly string[] WidenTheInterval = ["echo-level", "two-windows"];

    public static TheoryData<string, SearchMethod> Measurable => Examples(example => example.CanBeMeasured);

    public static TheoryData<string, SearchMethod> WithWrongBer => Examples(example => !example.CanBeMeasured);

    public static TheoryData<string, SearchMethod> ToBeMended => Examples(example =>
        example.Traits[0].Name is "path-loss" or "amplitude-sum" or "wrong-holds" or "echo-level" or "two-windows" or "receiver-noise"
            or "leak" or "attenuator");

    [Theory]
    [MemberData(nameof(Measurable))]
    public async Task The_figure_is_right_where_the_instruments_could_get_it(string name, SearchMethod method)
    {
        var outcome = await RunAsync(name, method);

        Assert.True(outcome is { Figure: not null, IsRight: true }, outcome.ToString());

        // An interval that holds every answer would pass the line above.
        var widest = outcome.Case.Figure == Figure.Enf ? 0.0008 : 0.25;
        Assert.True(outcome.Figure?.U95 <= (WidenTheInterval.Contains(name) ? 0.6 : widest), outcome.ToString());
    }

    [Theory]
    [MemberData(nameof(ToBeMended))]
    public async Task A_fault_that_the_user_should_mend_is_named(string name, SearchMethod method)
    {
        var outcome = await RunAsync(name, method);

        Assert.True(outcome.NamesCause, outcome.ToString());
    }

    [Theory]
    [MemberData(nameof(WithWrongBer))]
    public async Task The_wrong_BER_is_named_and_gives_no_wrong_figure(string name, SearchMethod method)
    {
        var outcome = await RunAsync(name, method);

        Assert.True(outcome.NamesCause, outcome.ToString());
        Assert.True(!outcome.Succeeded || outcome.IsRight, outcome.ToString());
    }

    [Theory]
    [InlineData(SearchMethod.Step)]
    [InlineData(SearchMethod.Adaptive)]
    public async Task The_sound_rack_gets_its_figure_and_no_warning(SearchMethod method)
    {
        var outcome = await RunAsync("sound", method);

        Assert.Empty(outcome.Messages);
        Assert.Equal(2.72, outcome.Figure?.Value ?? double.NaN, 0.07);
    }

    // Worked by hand from the article's formulae.
    [Theory]
    [InlineData("sound", 2.72, 0.005)]
    [InlineData("ber-floor", 3.09, 0.01)]
    [InlineData("two-windows", (2.73 + 3.19) / 2, 0.01)]
    [InlineData("before-viterbi", 0.72, 0.01)]
    [InlineData("receiver-noise", 0.00601, 0.000005)]
    [InlineData("sync-breaks", -3, 0)]
    public void The_truth_of_an_example_is_the_articles(string name, double truth, double tolerance)
    {
        var example = ExampleRacks.Named(name);

        Assert.Equal(truth, example.Truth.Of(example.Figure), tolerance);
    }

    static Task<RackOutcome> RunAsync(string name, SearchMethod method) => RackOutcome.OfAsync(ExampleRacks.Named(name).By(method, 1));

    static TheoryData<string, SearchMethod> Examples(Func<RackCase, bool> chosen) =>
    [
        .. from example in ExampleRacks.All.Where(chosen)
           from method in Enum.GetValues<SearchMethod>()
           select (example.Name, method),
    ];
}
