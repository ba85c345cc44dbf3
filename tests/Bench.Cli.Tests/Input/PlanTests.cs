using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Text.Json;
using Bench.Procedures;
using Bench.Sessions;

namespace Bench.Cli.Tests;

public sealed class PlanTests : IDisposable
{
    static readonly string Docs = Path.Combine(Workbench.Repository, "docs");
    static readonly JsonElement Schema = JsonElement.Parse(File.ReadAllText(Path.Combine(Docs, "plan.schema.json")));

    readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData("acceptance.plan.json", 17, "Set-top box, sample 2")]
    [InlineData("guard-intervals.plan.json", 8, null)]
    public async Task An_example_runs_and_passes(string name, int points, string? device)
    {
        var outcome = await bench.RunAsync("run --seed 1 --json", Path.Combine(Docs, "examples", name));

        Assert.Equal((0, points), (outcome.ExitCode, outcome.Rows.Count));
        Assert.Equal(("pass", device), (outcome.Summary.Text("verdict"), outcome.Summary.Text("device")));
    }

    [Theory]
    [InlineData("""{ "procedure": "echo-nosie" }""", "line 3, column 16: step 2", "'echo-noise'")]
    [InlineData("""{ "procedure": "end", "echos": "f1" }""", "line 3, column 23: step 2", "'echoes'")]
    [InlineData("""{ "procedure": "end", "echoes": "lost.csv" }""", "line 3, column 33: step 2: There is no file", "Check")]
    [InlineData("""{ "procedure": "end", "echoes": "street.csv" }""", "step 2: street.csv, line 3", "-22dB")]
    [InlineData("""{ "procedure": "end", "delays": "5us" }""", "line 3, column 1: step 2: end does not take 'delays'", "tolerance")]
    [InlineData("""{ "procedure": "echo-pair", "end": "20dB" }""", "line 3, column 36: step 2", "0.3 up to 15")]
    [InlineData("""{ "procedure": "echo-noise", "repeats": 500 }""", "line 3, column 1: step 2 takes the plan past", "split")]
    [InlineData("""{ "procedure": "end", "levelDbm": [-40, 0] }""", "line 3, column 1: step 2", "MaxLevelDbm")]
    [InlineData("""{ "procedure": "tolerance", "limits": { "maxEnd": 3 } }""", "line 3, column 1: step 2", "multi-echo")]
    public async Task A_mistake_in_the_last_step_stops_the_run_before_it_begins(string step, string cause, string remedy)
    {
        bench.Write("street.csv", "delay_us,level_db\n5,-9\n14,22");
        bench.Write("night.json", "{ \"steps\": [\n{ \"procedure\": \"end\" },\n" + step + "] }");

        (await bench.RunAsync("run night.json --out night")).AssertRefused(cause, remedy);
        Assert.False(Directory.Exists(bench.PathOf("night")));
    }

    [Fact]
    public async Task A_step_is_held_to_the_rack_by_its_own_echoes_and_not_by_the_default_ones()
    {
        bench.Write("night.json", """{ "steps": [{ "procedure": "end", "echoes": "5us:-9dB" }] }""");
        const string SmallFader = "--dry-run --set Rack:EchoSimulator:Fader:MaxLossDb=20";

        (await bench.RunAsync($"run end {SmallFader}")).AssertRefused("14us:-22dB", "level");
        Assert.Equal(0, (await bench.RunAsync($"run night.json {SmallFader}")).ExitCode);
    }

    [Theory]
    [InlineData(typeof(PlanDocument), null)]
    [InlineData(typeof(PlanStep), "step")]
    [InlineData(typeof(PlanLimits), "limits")]
    public void The_schema_has_the_keys_and_the_ranges_that_are_read(Type type, string? definition)
    {
        var keys = (definition is null ? Schema : Definition(definition)).GetProperty("properties");
        var read = Parsing.Binder.KeysOf(type).ToDictionary(key => JsonNamingPolicy.CamelCase.ConvertName(key.Name));

        Assert.Equivalent(read.Keys, keys.EnumerateObject().Select(key => key.Name).Except(["$schema"]), strict: true);
        Assert.All(read, key => Assert.Equal(
            key.Value.GetCustomAttribute<RangeAttribute>() is { } range ? $"{range.Minimum} to {range.Maximum}" : null,
            RangeOf(keys.GetProperty(key.Key))));
    }

    [Fact]
    public void The_schema_has_every_procedure_and_every_mode()
    {
        var procedures = Definition("step").GetProperty("properties").GetProperty("procedure").GetProperty("enum");

        Assert.Equivalent(BuiltInProcedures.All.Select(known => known.Name), procedures.Deserialize<string[]>(), strict: true);
        Assert.All(DvbtMode.All, mode => Assert.Matches(Definition("mode").Text("pattern")!, mode.ToString()));
    }

    static JsonElement Definition(string name) => Schema.GetProperty("definitions").GetProperty(name);

    static string? RangeOf(JsonElement key) =>
        key.TryGetProperty("$ref", out var target) ? RangeOf(Definition(target.GetString()!.Split('/')[^1]))
        : key.TryGetProperty("anyOf", out var forms) ? RangeOf(forms[0])
        : key.TryGetProperty("maximum", out var most) ? $"{key.Number("minimum")} to {most.GetDouble()}"
        : null;
}
