using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace Bench.Sessions;

/// <summary>Writes a table as CSV, the same in every culture.</summary>
public static class CsvOutput
{
    /// <summary>Writes the headings and the rows.</summary>
    /// <param name="table">What to write.</param>
    /// <param name="writer">Where.</param>
    /// <param name="decimalComma">Semicolons and decimal commas, as a spreadsheet expects in much of Europe.</param>
    public static void Write(OutputTable table, TextWriter writer, bool decimalComma = false)
    {
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture) { Delimiter = decimalComma ? ";" : ",", NewLine = "\n" };
        configuration.ShouldQuote = field => field.Field.AsSpan().ContainsAny(decimalComma ? "\";\n" : "\";,\n");
        using var csv = new CsvWriter(writer, configuration, leaveOpen: true);
        foreach (var cells in table.Rows.Prepend([.. table.Columns]))
        {
            foreach (var cell in cells)
            {
                csv.WriteField(cell switch
                {
                    null => "",
                    bool flag => flag ? "true" : "false",
                    double number => decimalComma ? Numbers.Format(number).Replace('.', ',') : Numbers.Format(number),
                    string text => AsText(text),
                    _ => Convert.ToString(cell, CultureInfo.InvariantCulture),
                });
            }

            csv.NextRecord();
        }
    }

    /// <summary>
    /// A spreadsheet would run text that begins like a formula. Numbers never pass through here, so they keep their minus sign.
    /// </summary>
    static string AsText(string text)
    {
        var line = PlainText.Clean(text.ReplaceLineEndings(" "));
        return line.TrimStart() is ['=' or '+' or '-' or '@', ..] ? $"'{line}" : line;
    }
}
