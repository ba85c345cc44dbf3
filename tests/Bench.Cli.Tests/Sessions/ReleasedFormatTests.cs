using System.Text.Json.Nodes;
using CsCheck;

namespace Bench.Cli.Tests;

/// <summary>A session of each released format must open, whole, for ever. The fixtures are never made again.</summary>
public sealed class ReleasedFormatTests : IDisposable
{
    readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData("1")]
    [InlineData("2")]
    public async Task It_replays_exports_reports_and_resumes(string format)
    {
        var lines = Fixture(format);
        File.WriteAllLines(bench.PathOf("session.jsonl"), lines);

        var replay = await bench.RunAsync("replay . --json");

        Assert.Equal(["ok", "tolerates-0db", "ok"], replay.Rows.Select(row => row.Text("status")));
        Assert.Equal(("pass", "Fixture"), (replay.Summary.Text("verdict"), replay.Summary.Text("device")));
        var recorded = JournalLines.Of(bench.PathOf("session.jsonl"), "result").First().GetProperty("row");
        Assert.Equal(recorded.Number("end_total_db"), replay.Rows[0].Number("end_total_db"), 0.01);
        Assert.Equal(recorded.Number("cn_ref_db"), replay.Rows[0].Number("cn_ref_db"), 0.01);
        Assert.Equal(
            lines.Count(line => line.Contains("\"type\":\"reading\"")) + 1,
            (await bench.RunAsync("export . --table readings")).Output.Count(c => c == '\n'));
        Assert.Equal(0, (await bench.RunAsync("report .")).ExitCode);

        File.WriteAllLines(bench.PathOf("session.jsonl"), lines[..(lines.Length / 2)]);
        Assert.Equal(3, (await bench.RunAsync("resume . --json")).Rows.Count);
    }

    [Theory]
    [InlineData("1-noise-step")]
    [InlineData("1-total-held")]
    [InlineData("1-own-noise")]
    public async Task Other_racks_of_format_1_give_their_recorded_figures_and_resume(string format)
    {
        var lines = Fixture(format);
        File.WriteAllLines(bench.PathOf("session.jsonl"), lines);
        var recorded = JournalLines.Of(bench.PathOf("session.jsonl"), "result").Single().GetProperty("row");

        var replay = await bench.RunAsync("replay . --json");

        Assert.Equal((0, recorded.Text("holds")), (replay.ExitCode, replay.Rows[0].Text("holds")));
        string[] columns = ["end_total_db", "end_direct_db", "cn_ref_db"];
        Assert.All(columns, column => Assert.Equal(recorded.Number(column), replay.Rows[0].Number(column), 0.02));
        Assert.Equal(0, (await bench.RunAsync("report .")).ExitCode);
        Assert.Equal(0, (await bench.RunAsync("export .")).ExitCode);

        File.WriteAllLines(bench.PathOf("session.jsonl"), lines[..(JournalLines.StartOfPoint(lines, 0) + 2)]);
        var resumed = await bench.RunAsync("resume . --json");
        Assert.Equal(recorded.Number("end_total_db"), resumed.Rows[0].Number("end_total_db"), 0.1);
    }

    [Theory]
    [InlineData("1")]
    [InlineData("2")]
    public async Task Any_value_in_any_place_gives_results_or_our_own_error(string format)
    {
        var lines = Fixture(format);
        var values = Gen.OneOf("null", "0", "-1", "1e300", "-1e300", "2147483647", "\"\"", "\"x\"", "[]", "[null]", "{}", "true");
        await Gen.Select(Gen.Int[0, lines.Length - 1], Gen.Int[0, 999], values).Seeded().SampleAsync(
            async (line, place, value) =>
            {
                // One line of each type is as likely as another, however many readings there are.
                var entries = lines.Select(text => JsonNode.Parse(text)!).ToList();
                var types = entries.GroupBy(entry => (string?)entry["type"]).ToList();
                var nodes = types[line % types.Count].SelectMany(Descendants).ToList();
                nodes[place % nodes.Count].ReplaceWith(JsonNode.Parse(value));
                using var copy = new Workbench();
                File.WriteAllLines(copy.PathOf("session.jsonl"), entries.Select(entry => entry.ToJsonString()));

                Assert.InRange((await copy.RunAsync("replay .")).ExitCode, 0, 3);
            },
            iter: 300);
    }

    static IEnumerable<JsonNode> Descendants(JsonNode? node) =>
        (node switch { JsonObject members => members.Select(member => member.Value), JsonArray items => items, _ => [] })
        .OfType<JsonNode>().SelectMany(child => Descendants(child).Prepend(child));

    static string[] Fixture(string format) =>
        File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "Fixtures", "Sessions", $"format-{format}.jsonl"));
}
