using System.Collections.Concurrent;
using System.Text;
using PuppeteerSharp;
using PuppeteerSharp.Media;

namespace Bench.Cli.Tests;

public sealed class BrowserTests : IDisposable
{
    const int A4TextWidth = 688;
    const string LongName = "a_folder_with_a_long_name_such_as_people_give_to_their_sessions";

    // The page, and any box in it such as a table's, scrolls sideways if its content is wider than it is.
    const string SidewaysScrollers = """
        [document.documentElement, ...document.querySelectorAll('body :not(svg *)')]
            .filter(box => box === document.documentElement || ['auto', 'scroll'].includes(getComputedStyle(box).overflowX))
            .filter(box => box.scrollWidth > box.clientWidth)
            .map(box => `${box.tagName} is ${box.scrollWidth} px wide: ${box.innerText.slice(0, 80)}`)
        """;

    const string ClippedLabels = """
        [...document.querySelectorAll('svg text')].filter(text => text.checkVisibility()).filter(text => {
            const [label, plot] = [text, text.ownerSVGElement].map(element => element.getBoundingClientRect());
            return label.left < plot.left - 1 || label.right > plot.right + 1
                || label.top < plot.top - 1 || label.bottom > plot.bottom + 1;
        }).map(text => text.textContent)
        """;

    const string DrawnFigures = """
        [...document.querySelectorAll('figure')]
            .filter(figure => figure.querySelectorAll('svg polyline').length > 5)
            .map(figure => figure.querySelector('h4').innerText)
        """;

    readonly Workbench bench = new();

    [Fact]
    public async Task The_papers_report_has_its_figures_asks_for_nothing_and_fits_a_phone()
    {
        await using var browser = await Chromium.LaunchAsync(bench.PathOf("profile"));
        Assert.Equal(0, (await bench.RunAsync("run paper --seed 1 --out paper")).ExitCode);
        Assert.Equal(0, (await bench.RunAsync("run end --seed 2 --out", LongName)).ExitCode);
        Assert.Equal(0, (await bench.RunAsync("report -o both.html paper", LongName)).ExitCode);

        foreach (var report in new[] { Path.Combine("paper", "report.html"), "both.html" })
        {
            var figures = await OpenAsync(browser, new Uri(bench.PathOf(report)).AbsoluteUri);

            Assert.All(
                ["BER against", "noise bucket", "echo profile", "channel's response", "Fig. 1", "Fig. 5", "Fig. 6", "Fig. 7", "Fig. 8"],
                name => Assert.Contains(figures, title => title.Contains(name, StringComparison.Ordinal)));
        }
    }

    [Fact]
    public async Task A_failed_run_an_unfinished_one_a_plan_and_a_prediction_do_the_same()
    {
        await using var browser = await Chromium.LaunchAsync(bench.PathOf("profile"));
        const string Hang = "--set Simulator:Faults:Lasting=hang@generator --set Simulator:Faults:LastingFrom=60s";
        var plan = Path.Combine(Workbench.Repository, "docs", "examples", "acceptance.plan.json");
        Assert.Equal(3, (await bench.RunAsync($"run paper --seed 1 --out failed {Hang}")).ExitCode);
        Assert.Equal(0, (await bench.RunAsync("run --seed 1 --out plan", plan)).ExitCode);
        var lines = File.ReadAllLines(bench.PathOf("plan/session.jsonl"));
        File.WriteAllLines(bench.PathOf("half.jsonl"), lines[..(lines.Length / 2)]);
        Assert.Equal(0, (await bench.RunAsync("report half.jsonl -o half.html")).ExitCode);
        Assert.Equal(0, (await bench.RunAsync("predict --echoes p1 --report p1.html")).ExitCode);

        foreach (var report in new[] { "failed/report.html", "plan/report.html", "half.html", "p1.html" })
        {
            Assert.Contains("The echo profile", await OpenAsync(browser, new Uri(bench.PathOf(report)).AbsoluteUri));
        }
    }

    [Fact]
    public async Task One_receiver_with_one_profile_prints_on_three_pages_and_a_comparison_on_a_plan_fits_a_phone()
    {
        await using var browser = await Chromium.LaunchAsync(bench.PathOf("profile"));
        const string Particulars = "--set Report:Lab=Lab --set Report:Number=1 --set Report:Calibration:Modulator:Date=2001-01-01";
        var plan = Path.Combine(Workbench.Repository, "docs", "examples", "acceptance.plan.json");
        Assert.Equal(0, (await bench.RunAsync($"run end --seed 1 --max-end 3 --max-cn 23 --out one {Particulars}")).ExitCode);
        Assert.Equal(0, (await bench.RunAsync("run --seed 1 --out plan", plan)).ExitCode);
        Assert.Equal(0, (await bench.RunAsync("report one plan")).ExitCode);

        await OpenAsync(browser, new Uri(bench.PathOf("comparison.html")).AbsoluteUri);
        await using var page = await browser.NewPageAsync();
        await page.GoToAsync(new Uri(bench.PathOf("one/report.html")).AbsoluteUri, timeout: 120_000);
        foreach (var paper in new[] { PaperFormat.A4, PaperFormat.Letter })
        {
            var pdf = Encoding.Latin1.GetString(await page.PdfDataAsync(new() { Format = paper }));
            Assert.InRange(pdf.Split("/Type /Page\n").Length - 1, 1, 3);
        }
    }

    public void Dispose() => bench.Dispose();

    static async Task<string[]> OpenAsync(IBrowser browser, string address)
    {
        await using var page = await browser.NewPageAsync();
        ConcurrentQueue<string> messages = [], requests = [];
        page.Console += (_, line) => messages.Enqueue(line.Message.Text);
        page.PageError += (_, error) => messages.Enqueue(error.Message);
        page.Request += (_, sent) => requests.Enqueue(sent.Request.Url);

        await page.GoToAsync(address, timeout: 120_000);
        await page.EvaluateExpressionAsync("document.querySelectorAll('details').forEach(folded => folded.open = true)");
        foreach (var width in new[] { 400, 768, 1024, A4TextWidth })
        {
            await page.EmulateMediaTypeAsync(width == A4TextWidth ? MediaType.Print : MediaType.Screen);
            await page.SetViewportAsync(new() { Width = width, Height = 800 });
            Assert.Equal("", string.Join('\n', await page.EvaluateExpressionAsync<string[]>(SidewaysScrollers)));
            Assert.Empty(await page.EvaluateExpressionAsync<string[]>(ClippedLabels));
        }

        Assert.Empty(messages);
        Assert.Equal([address], requests.Where(url => !url.StartsWith("data:", StringComparison.Ordinal)));
        return await page.EvaluateExpressionAsync<string[]>(DrawnFigures);
    }
}
