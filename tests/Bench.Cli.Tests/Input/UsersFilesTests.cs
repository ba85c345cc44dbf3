using System.Globalization;

namespace Bench.Cli.Tests;

/// <summary>The files that users bring, through the whole command, on computers that write numbers in other ways.</summary>
public sealed class UsersFilesTests : IDisposable
{
    static readonly string Samples = Path.Combine(Workbench.Repository, "tests", "Bench.Sessions.Tests", "Fixtures", "Input");

    readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData("table2.csv", "de-DE")]
    [InlineData("table2-pasted.txt", "sv-SE")]
    [InlineData("table2-excel.csv", "en-US")]
    [InlineData("table2-ns.csv", "tr-TR")]
    public async Task Every_form_of_table_2_gives_its_end(string file, string culture)
    {
        CultureInfo.CurrentCulture = new(culture);

        var outcome = await bench.RunAsync("predict --set MODEL:ISI=LINEAR --cn-ref 19.0 --echoes", Path.Combine(Samples, file));

        Assert.Matches(@"-9\.00(?s:.*)END_total +2\.71 dB", outcome.Output);
    }

    [Fact]
    public async Task Readings_taken_by_hand_give_their_end()
    {
        var outcome = await bench.RunAsync("analyse --cn-ref 19 --holds direct --json", Path.Combine(Samples, "readings.csv"));

        Assert.Equal(2.07, Assert.Single(outcome.Rows).Number("end_direct_db"), 0.02);
    }

    [Fact]
    public async Task The_example_readings_give_the_end_between_their_two_crossings()
    {
        var outcome = await bench.RunAsync("analyse --json", Path.Combine(Workbench.Repository, "docs", "examples", "readings.csv"));

        // The file has a BER of exactly 2e-4 at 24.2 dB and at 25.7 dB.
        Assert.Equal(1.5, Assert.Single(outcome.Rows).Number("end_direct_db"), 0.02);
    }
}
