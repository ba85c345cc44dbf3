namespace Bench.Cli.Tests;

public sealed class ExportTests : IDisposable
{
    readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task Decimal_commas_come_with_semicolons_and_negative_numbers_stay_numbers()
    {
        await bench.RunAsync("run end --echo 9.87us:-12.5dB --out s");

        await bench.RunAsync("export s --decimal-comma -o german.csv");

        Assert.StartsWith("1;end;ok;;9.87us:-12.5dB;9,87;-12,5;;", File.ReadLines(bench.PathOf("german.csv")).Last());
    }

    [Fact]
    public async Task A_file_that_is_open_in_a_spreadsheet_is_written_beside_itself()
    {
        await bench.RunAsync("run cn-ref --out s");
        File.WriteAllLines(bench.PathOf("s/session.jsonl"), File.ReadAllLines(bench.PathOf("s/session.jsonl"))[..^2]);
        using var spreadsheet = File.Open(bench.PathOf("s/results.csv"), FileMode.Open, FileAccess.ReadWrite, FileShare.None);

        var resume = await bench.RunAsync("resume s");

        Assert.Equal(0, resume.ExitCode);
        Assert.Contains("results.csv is open in another program, so Bench wrote results-2.csv instead", resume.Errors);
        Assert.Equal(2, File.ReadAllLines(bench.PathOf("s/results-2.csv")).Length);
    }

    [Fact]
    public async Task An_export_never_replaces_a_journal()
    {
        await bench.RunAsync("run cn-ref --out s");

        Assert.Equal(2, (await bench.RunAsync("export s -o s/session.jsonl")).ExitCode);
        Assert.Equal(0, (await bench.RunAsync("replay s")).ExitCode);
    }

    [Fact]
    public async Task A_folder_that_cannot_be_made_is_refused_before_the_run()
    {
        bench.Write("file", "");

        var run = await bench.RunAsync("run end --out file/s");

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains("--out", run.Errors);
    }
}
