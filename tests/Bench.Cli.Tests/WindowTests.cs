using CsCheck;

namespace Bench.Cli.Tests;

/// <summary>The output fits the window, and no word is broken.</summary>
public sealed class WindowTests : IDisposable
{
    readonly Workbench bench = new() { Columns = 80 };

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData("run end --seed 1 --max-end 3 --max-cn 22 --acquire --device Set-top-box-number-seven")]
    [InlineData("run multi-echo --search adaptive --max-end 2 --max-cn 21")]
    [InlineData("run paper --dry-run")]
    [InlineData("run end --mode dvb-t2")]
    [InlineData("check")]
    [InlineData("list")]
    [InlineData("predict --echoes short")]
    [InlineData("predict --modes guards --tolerance --ripples")]
    public async Task No_line_reaches_the_last_column(string command)
    {
        var outcome = await bench.RunAsync(command);

        Assert.All(LinesOf(outcome.Output + outcome.Errors), line => Assert.True(line.Length < 80, line));
    }

    [Fact]
    public async Task A_plans_row_takes_one_line_under_its_signal()
    {
        var plan = Path.Combine(Workbench.Repository, "docs", "examples", "acceptance.plan.json");

        var lines = LinesOf((await bench.RunAsync("run --search adaptive --seed 1", plan)).Output);
        var listed = LinesOf((await bench.RunAsync("list sessions")).Output);

        var rows = lines.Where(line => line.Contains("0.92us:-9dB")).ToList();
        Assert.Equal(4, rows.Count);
        Assert.All(rows, row => Assert.Matches(@"0\.92us:-9dB 13\.03us:-18dB .*1\.\d\d ± 0\.\d\d +3\.50 +\+[12]\.\d\d +pass$", row));
        Assert.Contains("2k-64qam-2/3-1/32, 474 MHz, -40 dBm", lines);
        Assert.All([.. lines, .. listed], line => Assert.True(line.Length < 80, line));
    }

    [Fact]
    public async Task A_row_with_both_kinds_of_limit_takes_one_line()
    {
        var run = await bench.RunAsync("run --seed 1", Path.Combine(Workbench.Repository, "docs", "examples", "boxes.plan.json"));

        Assert.Contains("Verdict: PASS", run.Output);
        Assert.Matches(@"\ntable2 .* 3\.50 +\+0\.\d\d .*pass\s+0\.92us:-6dB .* 22\.00 +\+1\.\d\d +pass", run.Output);
    }

    [Fact]
    public void A_remedy_continues_under_its_label_and_a_figure_keeps_its_unit() => Assert.Equal(
        ["  fix: Keep it below", "       2.62 ± 0.03 dB in", "       \"tuner a\"."],
        WordWrap.Hanging("  fix: Keep it below 2.62 ± 0.03 dB in \"tuner a\".", 30));

    [Fact]
    public void Wrapping_keeps_every_word_and_only_a_single_word_overflows() =>
        Gen.Select(Gen.String[Gen.Char["ab:界"], 1, 30].Array[1, 20], Gen.Int[1, 100]).Seeded().Sample((words, width) =>
        {
            var lines = WordWrap.Hanging(string.Join(' ', words), width);

            Assert.Equal(words, lines.SelectMany(WordsOf));
            Assert.All(lines, line => Assert.True(line.Length + line.Count('界') <= width || line == WordsOf(line)[0]));
        });

    [Fact]
    public void A_table_keeps_every_word_at_any_width() =>
        Gen.Select(Gen.String[Gen.Char["ab "], 0, 25].Array[4], Gen.Int[1, 120], Gen.Bool).Seeded().Sample((cells, width, isText) =>
        {
            var (_, body) = new TextTable(["A", "B b", "C", "D"], [true, false, false, isText], [cells]).LayOut(width);

            Assert.Equal(cells.SelectMany(WordsOf), body.SelectMany(WordsOf));
            Assert.All(body, line => Assert.True(line.Length <= width || WordsOf(line).Length == 1));
        });

    static string[] LinesOf(string text) => text.ReplaceLineEndings("\n").Split('\n');

    static string[] WordsOf(string line) => line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
