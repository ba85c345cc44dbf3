using System.Globalization;
using System.Text;
using CsCheck;

namespace Bench.Sessions.Tests;

/// <summary>Whichever way a table is saved, the same numbers come out of it.</summary>
public class SavedTableProperties
{
    static readonly Gen<Style> Styles = Gen.Select(
        Gen.OneOf(",", ";", "\t", "|"),
        Gen.Bool,
        Gen.Bool,
        Gen.OneOf("\n", "\r\n", "\r"),
        Gen.OneOf("", "Survey 3, north side", "# saved by a script"),
        Gen.OneOf(Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1),
        Gen.Bool,
        (separator, comma, quoted, newLine, title, encoding, reversed) =>
            new Style(separator, comma, quoted, newLine, title, encoding, reversed));

    [Fact]
    public void An_echo_list_survives() => Gen.Select(
        Styles,
        Gen.OneOf(("delay_us", 1000m), ("Delay (µs)", 1000m), ("DELAY [NS]", 1m), ("delay in ms", 1_000_000m)),
        Gen.OneOf(("level_db", -1), ("Loss (dB)", 1), ("dB", 1), ("Gain/dB", -1)),
        Gen.Select(Gen.Int[1, 999_999], Gen.Int[1, 6000]).Array[1, 6])
    .Seeded().Sample(
        (style, delay, level, paths) =>
        {
            var text = style.Save([[delay.Item1, level.Item1], .. paths.Select(path =>
                new object[] { path.Item1 / delay.Item2, level.Item2 * path.Item2 / 100m })]);

            Assert.Equal(
                paths.Select(path => new Echo(new(path.Item1 / 1000.0), new(-path.Item2 / 100.0))),
                EchoListFile.Parse(text, "a.csv", _ => { }).Echoes);
        },
        iter: 400);

    [Fact]
    public void Readings_survive() => Gen.Select(Styles, Gen.Select(Gen.Int[0, 99_999], Gen.Int[0, 99_999]).Array[1, 6]).Seeded().Sample(
        (style, readings) =>
        {
            var text = style.Save([["Echoes", "Attenuation (dB)", "BER"], .. readings.Select(reading =>
                new object[] { "table2", reading.Item1 / 1000m, reading.Item2 / 1e7 })]);

            Assert.Equal(
                readings.Select(reading => (reading.Item1 / 1000.0, (double?)(reading.Item2 / 1e7))),
                ReadingsText.Parse(text, "a.csv").Select(row => (row.AttenuationDb, row.Ratio)));
        },
        iter: 400);

    [Fact]
    public void Any_bytes_give_text_or_our_own_error() => Gen.Byte.Array[0, 40].Seeded().Sample(
        bytes => Record.Exception(() => EchoListFile.Parse(TextFile.Decode(bytes, "a.csv"), "a.csv", _ => { })) is null or InputException,
        iter: 1000);

    sealed record Style(string Separator, bool DecimalComma, bool Quoted, string NewLine, string Title, Encoding Encoding, bool Reversed)
    {
        public string Save(object[][] rows)
        {
            var lines = rows.Select(row => string.Join(Separator, (Reversed ? Enumerable.Reverse(row) : row).Select(Cell)));
            var text = string.Join(NewLine, Title == "" ? lines : [Title, "", .. lines, ""]);
            return TextFile.Decode([.. Encoding.GetPreamble(), .. Encoding.GetBytes(text)], "a.csv", codePage: Encoding.Latin1);
        }

        string Cell(object value)
        {
            var text = Convert.ToString(value, CultureInfo.InvariantCulture)!.Replace('.', DecimalComma ? ',' : '.');
            return Quoted || text.Contains(Separator) ? $"\"{text}\"" : text;
        }
    }
}
