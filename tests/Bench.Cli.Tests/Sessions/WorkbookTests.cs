using System.Globalization;
using System.IO.Compression;
using System.Xml.Linq;
using Bench.Doubles;
using CsvHelper;

namespace Bench.Cli.Tests;

/// <summary>Several sessions in one table, and workbooks as LibreOffice reads and saves them.</summary>
public sealed class WorkbookTests : IDisposable
{
    static readonly string[] Devices = ["=1+1", "Größe µ", "007"];

    readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task Several_sessions_share_one_table_in_which_each_row_names_its_own()
    {
        await bench.RunAsync("run cn-ref --seed 1 --out monday/night");
        await bench.RunAsync("run cn-ref --seed 2 --out tuesday/night");

        var results = Cells((await bench.RunAsync("export monday/night tuesday/* monday/night")).Output);
        await bench.RunAsync("export monday/night tuesday/night --table readings -o both.csv");

        string[] names = [Path.Combine("monday", "night"), Path.Combine("tuesday", "night")];
        Assert.Equal(names, Column(results, "session"));
        Assert.Equal(names, Column(Read("both.csv"), "session").Distinct());
        Assert.Contains("could be several tables", (await bench.RunAsync("analyse both.csv")).Errors);
    }

    [Fact]
    public async Task A_workbook_has_typed_cells_and_no_formula_and_its_readings_give_the_runs_END()
    {
        var run = await bench.RunAsync("run end --seed 1 --out s --json --device =1+1 --notes", "bell\a _x0041_");

        await bench.RunAsync("export s -o s.XLSX");

        using var zip = ZipFile.OpenRead(bench.PathOf("s.XLSX"));
        var parts = zip.Entries.Where(entry => entry.Name.StartsWith("sheet", StringComparison.Ordinal) && entry.Name.EndsWith('l'))
            .SelectMany(entry => XDocument.Load(entry.Open()).Descendants()).ToLookup(part => part.Name.LocalName, part => part.Value);
        Assert.Empty(parts["f"]);
        Assert.All(["=1+1", "END total (dB)", "Delay (µs)", @"bell\x07 _x005F_x0041_"], text => Assert.Contains(text, parts["t"]));
        Assert.Contains(run.Rows[0].GetProperty("end_total_db").GetRawText(), parts["v"]);
        var analysed = await bench.RunAsync("analyse s.XLSX --json");
        Assert.Equal(run.Rows[0].Number("end_total_db"), analysed.Rows[0].Number("end_total_db"), 0.005);
    }

    [Fact]
    public async Task A_name_of_another_kind_of_workbook_is_refused()
    {
        await bench.RunAsync("run cn-ref --out s");

        var export = await bench.RunAsync("export s -o s.xls");

        Assert.Equal((2, false), (export.ExitCode, File.Exists(bench.PathOf("s.xls"))));
    }

    [Fact]
    public async Task LibreOffice_converts_a_workbook_back_to_the_same_numbers_and_names()
    {
        ExternalTool.RequireProgram("soffice", "libreoffice-calc");
        foreach (var (i, device) in Devices.Index())
        {
            await bench.RunAsync($"run end --seed {i + 1} --max-end 3 --out s{i} --device", device);
        }

        await bench.RunAsync("export s0 s1 s2 -o week.xlsx");
        await bench.RunAsync("export s0 s1 s2 -o results.csv");
        await bench.RunAsync("export s0 s1 s2 --table readings -o readings.csv");

        // UTF-8, the cells' contents and not their shown digits, and every sheet.
        await ConvertAsync("csv:Text - txt - csv (StarCalc):44,34,76,1,,1033,false,true,false,false,false,-1", "week.xlsx");

        AssertSameCells(Read("results.csv"), Read("week-Results.csv"));
        AssertSameCells(Read("readings.csv"), Read("week-Readings.csv"));
        Assert.Equal(Devices, Column(Read("week-Results.csv"), "Device"));
        var summary = Read("week-Summary.csv");
        Assert.Equal(Devices.Order(), Column(summary, "Device").Order());
        Assert.Equal(Column(Read("results.csv"), "end_total_db").Order(), Column(summary, "END total (dB)").Order());
        Assert.Equal(["3", "3", "3"], Column(summary, "Max END (dB)"));
    }

    [Fact]
    public async Task Workbooks_that_LibreOffice_saved_are_read()
    {
        ExternalTool.RequireProgram("soffice", "libreoffice-calc");
        bench.Write("echoes.csv", "Site survey\n\nDelay (ns),Level (dB)\n1.234,-20\n=2*4935,-10\n");
        bench.Write("hand.csv", "C/N (dB),BER no echo,BER echoes.xlsx\n20,4e-4,\n20.2,1e-4,\n22,,4e-4\n22.2,,1e-4\n");
        bench.Write("broken.csv", "delay_us,level_db,phase_deg\n5,-10,=1/0\n");

        await ConvertAsync("xlsx", "--infilter=CSV:44,34,76,1,,1033", "echoes.csv", "hand.csv", "broken.csv");

        var analysed = await bench.RunAsync("analyse hand.xlsx --holds total --json --out s");
        Assert.Equal(2, analysed.Rows[0].Number("end_total_db"), 0.005);
        Assert.Equal("0.001234us:-20dB 9.87us:-10dB", Column(Read("s/readings.csv"), "paths")[^1]);
        Assert.Contains("line 2, under 'phase_deg': '#DIV/0!'", (await bench.RunAsync("predict --echoes broken.xlsx")).Errors);
    }

    static void AssertSameCells(List<string[]> csv, List<string[]> sheet)
    {
        Assert.Equal(csv.Count, sheet.Count);
        foreach (var (expected, actual) in csv.Zip(sheet).Skip(1))
        {
            Assert.Equal(expected.Select(Meaning), actual.Select(Meaning));
        }
    }

    static object Meaning(string cell)
    {
        if (double.TryParse(cell, CultureInfo.InvariantCulture, out var number))
        {
            return number.ToString("G12", CultureInfo.InvariantCulture);
        }

        var isTime = cell.Count(':') >= 2 && DateTimeOffset.TryParse(cell, CultureInfo.InvariantCulture, out _);
        return isTime ? DateTimeOffset.Parse(cell, CultureInfo.InvariantCulture).DateTime : cell.TrimStart('\'').ToUpperInvariant();
    }

    static List<string> Column(List<string[]> rows, string heading) =>
        [.. rows.Skip(1).Select(row => row[Array.IndexOf(rows[0], heading)])];

    static List<string[]> Cells(string csv)
    {
        using var parser = new CsvParser(new StringReader(csv), CultureInfo.InvariantCulture);
        List<string[]> rows = [];
        while (parser.Read())
        {
            rows.Add(parser.Record!);
        }

        return rows;
    }

    List<string[]> Read(string file) => Cells(File.ReadAllText(bench.PathOf(file)));

    // With a profile of its own, it does not hand the job to a LibreOffice that is already open.
    Task<string> ConvertAsync(string format, params string[] arguments) => ExternalTool.RunAsync("soffice",
    [
        $"-env:UserInstallation={new Uri(bench.PathOf("profile")).AbsoluteUri}", "--headless", "--convert-to", format,
        "--outdir", bench.Folder, .. arguments.Select(argument => argument[0] == '-' ? argument : bench.PathOf(argument)),
    ]);
}
