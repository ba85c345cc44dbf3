using System.IO.Compression;
using CsCheck;

namespace Bench.Sessions.Tests;

/// <summary>Workbooks that are written here part by part, after ECMA-376, so that no library's habits are assumed.</summary>
public sealed class WorkbookInputTests : IDisposable
{
    const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    static readonly string Town = Row(1, "delay_us", "level_db") + Row(2, 1.0, -3.0);
    static readonly string Hill = Row(3, "Delay\n(ns)", "Level (dB)") + Row(4, 1.234, -10.0) + Row(6, "9870,5", "−20");
    static readonly Echo[] HillEchoes = [new(new(0.001234), new(-10)), new(new(9.8705), new(-20))];

    readonly string folder = Directory.CreateTempSubdirectory("bench-test-").FullName;

    string Book => Path.Combine(folder, "a.xlsx");

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public void The_one_visible_sheet_that_has_the_table_is_read()
    {
        Save(("Notes", Row(1, "Survey of March")), ("Old hidden", Town), ("Hill", Hill), ("Empty", ""));

        var profile = Read("a.xlsx");

        Assert.Equal("a.xlsx#Hill", profile.Name);
        Assert.Equal(HillEchoes, profile.Echoes);
    }

    [Fact]
    public void Of_several_sheets_with_a_table_one_must_be_named()
    {
        Save(("Town", Town), ("Hill", Hill));

        Assert.Contains("a.xlsx#Town", Refusal("a.xlsx"));
        Assert.Contains("Did you mean 'Hill'", Refusal("a.xlsx#Hil"));
        Assert.Equal(HillEchoes, Read("a.xlsx#hill").Echoes);
    }

    [Theory]
    [InlineData("<dimension ref='A1'/>")]
    [InlineData("<dimension ref='A1:XFD1048576'/>")]
    public void The_size_that_a_sheet_declares_does_not_matter(string dimension)
    {
        Save(dimension, 0, ("Hill", Hill + "<row r='1048576'><c r='C1048576'/></row>"));

        Assert.Equal(HillEchoes, Read("a.xlsx").Echoes);
    }

    [Theory]
    [InlineData("<c r='B5' t='e'><f>1/0</f><v>#DIV/0!</v></c>", "line 5, under 'level_db': '#DIV/0!'")]
    [InlineData("<c r='B5'><f>1+1</f></c>", "never calculated, in cell B5")]
    [InlineData("<c r='B5'><v>-3</v></c><c r='C5'><f>1+1</f><v></v></c>", "never calculated, in cell C5")]
    [InlineData("<c r='B5' s='1'><v>45627</v></c>", "'date 2024-12-01")]
    public void A_cell_that_is_not_a_number_is_refused_by_its_row(string cell, string cause)
    {
        Save(("Hill", Row(2, "delay_us", "level_db") + $"<row r='5'><c r='A5'><v>5</v></c>{cell}</row>"));

        Assert.Contains(cause, Refusal("a.xlsx"));
    }

    [Fact]
    public void A_merged_cell_names_each_of_its_rows_and_a_merged_note_is_no_data()
    {
        var rows = Row(1, "echoes", "attenuation_db", "ber") + Row(2, "none", 20.0, 3e-4)
            + "<row r='3'><c r='A3'/><c r='B3'><v>21</v></c><c r='C3'><v>1E-4</v></c></row>" + Row(4, "Measured in March", "", "");
        Save(("Box", rows + "</sheetData><mergeCells><mergeCell ref='A2:A3'/><mergeCell ref='A4:C4'/></mergeCells>"));

        Assert.Equal([("none", 3e-4), ("none", 1e-4)], ReadingsFile.Read(Book).Select(row => (row.Echoes, row.Ratio ?? 0)));
    }

    [Fact]
    public void An_echo_that_is_merged_over_two_rows_counts_once()
    {
        var rows = Town + Row(3, "", "");
        Save(("Town", rows + "</sheetData><mergeCells><mergeCell ref='A2:A3'/><mergeCell ref='B2:B3'/></mergeCells>"));

        Assert.Single(Read("a.xlsx").Echoes);
    }

    [Fact]
    public void Fractions_under_a_heading_in_percent_are_refused()
    {
        Save(("Hill", Row(1, "delay_us", "amplitude (%)") + Row(2, 5.0, 0.3)));

        Assert.Contains("0.3 % or 30 %", Refusal("a.xlsx"));
    }

    [Fact]
    public void A_small_file_that_unpacks_beyond_the_limit_is_refused()
    {
        Save("", WorkbookInput.MostUnpackedMegabytes, ("Hill", Hill));

        Assert.Contains("unpacks to more than the limit of 100 MB", Refusal("a.xlsx"));
    }

    [Fact]
    public void A_damaged_workbook_is_refused_or_read_right()
    {
        Save(("Hill", Hill));
        var whole = File.ReadAllBytes(Book);

        Gen.Select(Gen.Int[4, whole.Length - 1], Gen.Byte).Seeded().Sample((at, value) =>
        {
            File.WriteAllBytes(Book, [.. whole[..at], value, .. whole[(at + 1)..]]);
            var error = Record.Exception(() => Assert.Equal(HillEchoes, Read("a.xlsx").Echoes));
            Assert.True(error is null or InputException, error?.ToString());
        }, iter: 200, threads: 1);
    }

    [Fact]
    public void A_table_that_is_too_long_for_a_sheet_continues_on_the_next()
    {
        using (var file = File.Create(Book))
        {
            var table = new OutputTable(["delay_us", "level_db"], [[1.0, -11.0], [2.0, -12.0], [3.0, -13.0]]);
            WorkbookOutput.Write(file, [new("Echoes", table)], rowsInASheet: 3);
        }

        Assert.Equal(["1us:-11dB", "2us:-12dB"], Read("a.xlsx#Echoes").Echoes.Select(echo => echo.ToString()));
        Assert.Equal(["3us:-13dB"], Read("a.xlsx#Echoes 2").Echoes.Select(echo => echo.ToString()));
    }

    static string Row(int number, params object[] cells) => $"<row r='{number}'>" + string.Concat(cells.Select((cell, i) =>
        cell is double value
            ? $"<c r='{(char)('A' + i)}{number}'><v>{Numbers.Format(value)}</v></c>"
            : $"<c r='{(char)('A' + i)}{number}' t='inlineStr'><is><t>{cell}</t></is></c>")) + "</row>";

    EchoProfile Read(string name) => EchoSource.Resolve(name, folder, _ => { });

    string Refusal(string name)
    {
        var error = Assert.Throws<InputException>(() => Read(name));
        return $"{error.Cause} {error.Remedy}";
    }

    void Save(params (string Name, string Rows)[] sheets) => Save("", 0, sheets);

    void Save(string dimension, int paddingMegabytes, params (string Name, string Rows)[] sheets)
    {
        using var zip = ZipFile.Open(Book, ZipArchiveMode.Create);
        var tabs = sheets.Select((sheet, i) =>
            $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='s{i}' state='{(sheet.Name.Contains("hidden") ? "hidden" : "visible")}'/>");
        var links = sheets.Select((_, i) => $"<Relationship Id='s{i}' Type='{Relations}/worksheet' Target='worksheets/sheet{i}.xml'/>");
        Add("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>{string.Concat(tabs)}</sheets></workbook>");
        Add("xl/_rels/workbook.xml.rels",
            $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{string.Concat(links)}</Relationships>");
        Add("xl/styles.xml", $"<styleSheet xmlns='{Main}'><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/></cellXfs></styleSheet>");
        Add("xl/media/padding", new string(' ', 1 << 20), times: paddingMegabytes);
        foreach (var (i, sheet) in sheets.Index())
        {
            var rows = sheet.Rows.Contains("</sheetData>") ? sheet.Rows : $"{sheet.Rows}</sheetData>";
            Add($"xl/worksheets/sheet{i}.xml", $"<worksheet xmlns='{Main}'>{dimension}<sheetData>{rows}</worksheet>");
        }

        void Add(string name, string text, int times = 1)
        {
            var entry = zip.CreateEntry(name, CompressionLevel.Fastest);
            entry.LastWriteTime = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
            using var writer = new StreamWriter(entry.Open());
            for (var i = 0; i < times; i++)
            {
                writer.Write(text);
            }
        }
    }
}
