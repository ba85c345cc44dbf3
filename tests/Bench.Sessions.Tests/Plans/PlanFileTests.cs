using CsCheck;

namespace Bench.Sessions.Tests;

public class PlanFileTests
{
    static readonly string[] Procedures = ["cn-ref", "end", "echo-noise", "echo-pair", "tolerance", "multi-echo"];

    static readonly PlanContext Context = new(Signal.Default, CountPoints, Validate, _ => { });

    [Fact]
    public void Format_1_is_read()
    {
        var plan = PlanFile.Read(Path.Combine(AppContext.BaseDirectory, "Fixtures", "Plans", "format-1.json"), Context);

        Assert.Equal(("every key", "Sample 2", "Warm."), (plan.Name, plan.Device, plan.Notes));
        Assert.Equal(
            ["table2.csv", "5us:-9dB:90deg 14us:-22dB", "table2.csv", "5us:-9dB:90deg 14us:-22dB", null],
            plan.Jobs.Select(job => job.Echoes?.Name));
        Assert.Equal(BuiltInEchoes.Table2.Echoes, plan.Jobs[0].Echoes!.Echoes);
        Assert.Equal(
            new("end", new(DvbtMode.Parse("8k-qpsk-1/2-1/4"), 474, new(-50))) { MaxEnd = new(3), MaxCn = new(23), Acquire = true },
            plan.Jobs[0] with { Echoes = null });
        Assert.Equal([new(0.53), new(0.92)], plan.Jobs[^1].Delays!);
        Assert.Equal(new("echo-pair", new(DvbtMode.Uk, 666, new(-45))) { End = new(3), Points = 4 }, plan.Jobs[^1] with { Delays = null });
    }

    [Fact]
    public void Each_signal_is_set_up_once_and_its_steps_keep_their_order()
    {
        var plan = Parse("""{ "frequencyMHz": [474, 666], "steps": [{ "procedure": "cn-ref" }, { "procedure": "END", "repeats": 2 }] }""");

        Assert.Equal("a", plan.Name);
        Assert.Equal(
            [(474, "cn-ref"), (474, "end"), (474, "end"), (666, "cn-ref"), (666, "end"), (666, "end")],
            plan.Jobs.Select(job => ((int)job.Signal.FrequencyMHz, job.Procedure)));
    }

    [Fact]
    public void Criteria_are_swept_and_a_steps_own_replaces_the_plans()
    {
        var plan = Parse("""
            { "criterion": ["ber", "per:1e-2"], "steps": [
                { "procedure": "cn-ref" }, { "procedure": "end" }, { "procedure": "tolerance", "criterion": "BER" } ] }
            """);

        Assert.Equal(
            ["ber cn-ref", "ber end", "ber tolerance", "per:1e-2 cn-ref", "per:1e-2 end"],
            plan.Jobs.Select(job => $"{job.Criterion} {job.Procedure}"));
        Assert.Null(Parse("""{ "steps": [{ "procedure": "end" }] }""").Jobs[0].Criterion);
    }

    [Theory]
    [InlineData("""{ "procedure": "end", "criterion": "mer" }""", "'mer' is not a criterion", "per:1e-2")]
    [InlineData("""{ "procedure": "end", "criterion": [] }""", "'criterion' is empty", "at least one")]
    [InlineData("""{ "procedure": "tolerence" }""", "line 2, column 16: step 2", "'tolerance'")]
    [InlineData("""{ "procedure": "end", "repeat": 2 }""", "line 2, column 23: step 2", "'repeats'")]
    [InlineData("""{ "procedure": "end", "echoes": ["table2", "tabel2"] }""", "line 2, column 44: step 2", "'table2'")]
    [InlineData("""{ "procedure": "end", "mode": "8k-64qam-2/3-1/31" }""", "line 2, column 31", "or 1/32, not '1/31'")]
    [InlineData("""{ "procedure": "end", "limits": { "maxEdn": 3 } }""", "step 2:limits", "'maxEnd'")]
    [InlineData("""{ "procedure": "end", "maxEnd": 3 }""", "line 2, column 23: step 2", "another section: limits:maxEnd")]
    [InlineData("""{ "procedure": "end", "device": "a" }""", "column 23: 'device' is a key of the whole plan", "out of the step")]
    [InlineData("""{ "procedure": "end" }], "repeats": [2""", "column 26: 'repeats' is a key of a step", "into each step")]
    [InlineData("""{ "procedure": "end", "echoes": [] }""", "'echoes' is empty", "at least one")]
    [InlineData("""{ "procedure": "end", "echoes": [["5us:-9dB"]] }""", "not an echo profile", "one text")]
    [InlineData("""{ "procedure": "end", "frequencyMHz": [666, 666e6] }""", "column 45", "up to 100000")]
    [InlineData("""{ "procedure": "echo-pair", "delays": "1us" }""", "line 2, column 1: step 2", "two")]
    [InlineData("""{ "procedure": "end", "repeats": 50000 }""", "step 2 takes the plan past the limit", "split")]
    [InlineData("""{ "echoes": "table2" }""", "'procedure' is missing", "Add")]
    [InlineData("\"end\"", "step 2 is not an object", "procedure")]
    public void A_mistake_is_given_its_place_and_the_nearest_name(string step, string cause, string remedy)
    {
        var error = Assert.Throws<InputException>(() => Parse($$"""{ "steps": [{ "procedure": "end" },{{"\n" + step}}] }"""));

        Assert.StartsWith("a.json, line 2", error.Cause);
        Assert.Contains(cause, error.Cause);
        Assert.Contains(remedy, error.Remedy);
    }

    [Theory]
    [InlineData("""{ "Signal": { "Mode": "uk" } }""", "--config")]
    [InlineData("""{ "stpes": [] }""", "'steps'")]
    [InlineData("delay_us,level_db", "right file")]
    public void A_file_with_no_steps_is_told_why(string text, string remedy) =>
        Assert.Contains(remedy, Assert.Throws<InputException>(() => Parse(text)).Remedy);

    [Fact]
    public void A_newer_format_is_named_before_its_keys_are() =>
        Assert.Contains("newer Bench", Assert.Throws<InputException>(() => Parse("""{ "novelty": 1, "format": 2 }""")).Remedy);

    [Fact]
    public void Any_plan_gives_jobs_or_our_own_error()
    {
        var values = Gen.OneOf(
            "\"end\"", "\"uk\"", "\"5us:-9dB\"", "\"\"", "\"a\\u0000b\"", "\"..\"", "2", "-1", "1e99", "null", "true", "[]",
            "[2, 3]", "[[2]]", "[null]", "{}", "{ \"0\": 2 }", "{ \"maxEnd\": 3 }");
        var keys = Gen.OneOf("procedure", "echoes", "delays", "end", "points", "repeats", "limits", "mode", "levelDbm", "format", "name");
        var members = Gen.Select(keys, values, (key, value) => $"\"{key}\": {value},").Array[0, 2].Select(parts => string.Concat(parts));

        Gen.Select(members, members, (top, step) => $$"""{ {{top}} "steps": [{ {{step}} "procedure": "end" }] }""")
            .Seeded().Sample(json => Record.Exception(() => Assert.NotEmpty(Parse(json).Jobs)) is null or InputException, iter: 2000);
    }

    static Plan Parse(string json) => PlanFile.Parse(json, "a.json", AppContext.BaseDirectory, Context);

    static int CountPoints(Job job) => Procedures.Contains(job.Procedure)
        ? 1
        : throw new InputException("There is no such procedure.", Names.Suggest(job.Procedure, Procedures));

    static void Validate(Job job)
    {
        if (job is { Procedure: "echo-pair", Delays.Count: not 2 })
        {
            throw new InputException("The delays do not make a pair.", "Give two.");
        }
    }
}
