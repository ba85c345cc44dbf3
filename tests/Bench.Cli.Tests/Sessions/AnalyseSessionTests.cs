namespace Bench.Cli.Tests;

/// <summary>Readings by hand in the shapes that people write down, and the session that <c>analyse --out</c> makes of them.</summary>
public sealed class AnalyseSessionTests : IDisposable
{
    // Straight in log BER, so the thresholds are at 20.05 and 22.25 dB by interpolation. Table 2's echoes add 0.565 dB.
    const string ByHand = """
        echoes,attenuation_db,ber
        none,19.9,2.83e-4
        none,20.0,2.24e-4
        none,20.1,1.78e-4
        table2,22.1,2.46e-4
        table2,22.2,2.14e-4
        table2,22.3,1.87e-4
        """;

    const string SideBySide = """
        19.9,2.83e-4,unlocked
        20.0,2.24e-4,
        20.1,1.78e-4,-
        22.1,,2.46e-4
        22.2,,2.14e-4
        22.3,,1.87e-4
        """;

    readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData("--max-end 4", 0, "pass")]
    [InlineData("--max-end 2", 1, "fail")]
    [InlineData("--cn-ref 19 --max-cn 23", 0, "pass")]
    [InlineData("--cn-ref 19 --max-cn 21", 1, "fail")]
    public async Task A_limit_gives_a_verdict_which_the_session_keeps(string limit, int exitCode, string verdict)
    {
        bench.Write("r.csv", ByHand);

        var analysed = await bench.RunAsync($"analyse r.csv {limit} --out s --json");
        File.Delete(bench.PathOf("r.csv"));
        var replayed = await bench.RunAsync("replay s --wire --json");

        Assert.Equal((exitCode, verdict), (analysed.ExitCode, analysed.Rows[0].Text("verdict")));
        Assert.Equal(bench.PathOf("s"), analysed.Summary.Text("session"));
        Assert.Equal((exitCode, true), (replayed.ExitCode, replayed.Summary.GetProperty("matches").GetBoolean()));
        Assert.Equal(analysed.Rows[0].GetRawText(), replayed.Rows[0].GetRawText());
    }

    [Fact]
    public async Task The_session_has_a_report_and_tables_that_claim_nothing_that_the_file_did_not_say()
    {
        bench.Write("r.csv", ByHand);

        await bench.RunAsync("analyse r.csv --out s --device Box3 --notes warm");
        var report = File.ReadAllText(bench.PathOf("s/report.html"));
        var results = (await bench.RunAsync("export s")).Output;
        var readings = (await bench.RunAsync("export s --table readings")).Output;

        Assert.All(["Box3", "warm", "2.76", "r.csv"], text => Assert.Contains(text, report));
        Assert.DoesNotMatch(@"666\sMHz|40\sdBm", report);
        Assert.Equal(File.ReadAllText(bench.PathOf("s/results.csv")), results);
        Assert.DoesNotContain(",666,", results);
        Assert.Equal(File.ReadAllText(bench.PathOf("s/readings.csv")), readings);
        Assert.StartsWith(",1,none,19.9,true,,,0.000283,,", readings.Split('\n')[1]);
    }

    [Fact]
    public async Task A_frequency_and_a_level_that_are_given_are_recorded()
    {
        bench.Write("r.csv", ByHand);

        await bench.RunAsync("analyse r.csv --out s --frequency 474 --level -50");
        var row = (await bench.RunAsync("replay s --json")).Rows[0];

        Assert.Equal((474, -50), (row.Number("frequency_mhz"), row.Number("level_dbm")));
    }

    [Fact]
    public async Task A_simulated_runs_readings_make_a_session_that_is_marked_as_simulated()
    {
        var run = await bench.RunAsync("run end --seed 1 --out run --json");

        await bench.RunAsync("analyse run/readings.csv --out s");
        var replayed = await bench.RunAsync("replay s --json");

        Assert.True(replayed.Summary.GetProperty("matches").GetBoolean());
        Assert.True(replayed.Summary.GetProperty("simulated").GetBoolean());
        Assert.Equal(run.Rows[0].Number("end_total_db"), replayed.Rows[0].Number("end_total_db"), 0.005);
    }

    [Fact]
    public async Task The_session_is_never_resumed_on_a_rack_nor_written_over()
    {
        bench.Write("r.csv", ByHand.Replace("2.46e-4", "9e-4").Replace("2.14e-4", "8e-4").Replace("1.87e-4", "7e-4"));

        var analysed = await bench.RunAsync("analyse r.csv --out s");
        var journal = File.ReadAllText(bench.PathOf("s/session.jsonl"));
        var resumed = await bench.RunAsync("resume s");
        var again = await bench.RunAsync("analyse r.csv --out s");

        Assert.Equal((3, 2, 2), (analysed.ExitCode, resumed.ExitCode, again.ExitCode));
        Assert.Contains("r.csv", resumed.Errors);
        Assert.Equal(journal, File.ReadAllText(bench.PathOf("s/session.jsonl")));
    }

    [Theory]
    [InlineData("C/N (dB)")]
    [InlineData("cn_db")]
    [InlineData("CNR")]
    public async Task A_column_of_C_N_gives_the_END_and_the_C_N(string heading)
    {
        bench.Write("r.csv", ByHand.Replace("attenuation_db", heading));

        var row = (await bench.RunAsync("analyse r.csv --holds total --max-cn 23 --json")).Rows[0];

        Assert.Equal(2.2, row.Number("end_total_db"), 0.005);
        Assert.Equal(20.05, row.Number("cn_ref_db"), 0.005);
        Assert.Equal(22.25, row.Number("cn_db"), 0.005);
        Assert.Equal("pass", row.Text("verdict"));
    }

    [Theory]
    [InlineData("Attenuation (dB),BER no echo,BER with echo", "--echoes table2")]
    [InlineData("Attenuation (dB),BER (without echoes),BER (Table 2)", "")]
    [InlineData("attenuation_db,ber_none,ber_table2", "")]
    [InlineData("C/N (dB),Reference BER,table2 BER", "")]
    [InlineData("Att,VBER - none,VBER with table2", "")]
    public async Task Each_profile_can_have_a_column_of_its_own(string headings, string options)
    {
        bench.Write("r.csv", $"{headings}\n{SideBySide}");

        var row = Assert.Single((await bench.RunAsync($"analyse r.csv --json {options}")).Rows);

        Assert.Equal("table2", row.Text("echoes"));
        Assert.Equal(2.765, row.Number("end_total_db"), 0.005);
    }

    [Fact]
    public async Task A_column_with_only_a_label_gives_what_the_attenuator_shows()
    {
        bench.Write("r.csv", $"Attenuation (dB),BER no echo,BER with echo\n{SideBySide}");

        await bench.RunAsync("analyse r.csv --out s");
        var replayed = await bench.RunAsync("replay s --json");

        Assert.Equal(2.2, replayed.Rows[0].Number("end_direct_db"), 0.005);
        Assert.Null(replayed.Rows[0].Text("end_total_db"));
        Assert.Contains("--echoes", replayed.Errors);
    }

    [Fact]
    public async Task A_search_with_more_settings_than_the_limit_is_refused()
    {
        bench.Write("r.csv", ByHand + string.Concat(Enumerable.Range(1000, 2001).Select(digits => $"\nnone,20.{digits},1e-4")));

        Assert.Contains("limit of 2,000 settings", (await bench.RunAsync("analyse r.csv")).Errors);
    }

    [Fact]
    public async Task A_profile_whose_column_is_empty_gets_a_warning()
    {
        bench.Write("r.csv", $"att,BER none,BER table2,BER 5us:-9dB\n{SideBySide}");

        var errors = (await bench.RunAsync("analyse r.csv")).Errors;

        Assert.Contains("no readings under 'BER 5us:-9dB'", errors);
        Assert.DoesNotContain("no readings under 'BER table2'", errors);
    }

    [Theory]
    [InlineData("att,BER none,BER table2", "--max-cn 20", "give no C/N")]
    [InlineData("att,BER none,BER table2", "--echoes table2", "has no label")]
    [InlineData("att,BER none,BER a,BER b\n21,,,1e-4", "--echoes table2", "could be those of")]
    [InlineData("att,BER none,BER off", "", "name the same echoes")]
    [InlineData("att,BER none,BER", "", "does not name its echoes")]
    [InlineData("att,BER first,BER second", "", "There is no column 'echoes'")]
    public async Task What_is_ambiguous_is_refused_and_leaves_no_folder(string headings, string options, string cause)
    {
        bench.Write("r.csv", $"{headings}\n{SideBySide}");

        var analysed = await bench.RunAsync($"analyse r.csv --out s {options}");

        Assert.Equal(2, analysed.ExitCode);
        Assert.Contains(cause, analysed.Errors);
        Assert.False(Directory.Exists(bench.PathOf("s")));
    }
}
