using System.Text;

namespace Bench.Sessions.Tests;

public sealed class TextFileTests : IDisposable
{
    const string Text = "Delay (µs);Empfänger\r\n";

    readonly string path = Path.GetTempFileName();

    public void Dispose() => File.Delete(path);

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-8", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void Every_common_encoding_gives_the_same_text(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        File.WriteAllBytes(path, [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Text)]);
        List<string> notes = [];

        Assert.Equal(Text, TextFile.Read(path, notes.Add));
        Assert.Equal(name == "latin1" ? 1 : 0, notes.Count);
    }

    [Fact]
    public void A_stray_byte_does_not_spoil_the_rest() =>
        Assert.Equal("µs –9 ä", TextFile.Decode([.. "µs "u8, 0x96, .. "9 "u8, 0xE4], "a", codePage: CodePage(1252)));

    // The second byte of 表 is a backslash.
    [Theory]
    [InlineData(1251, "Приёмник")]
    [InlineData(932, "表 μs")]
    [InlineData(936, "接收机 μs")]
    public void Text_in_the_computers_own_code_page_is_read(int number, string text) =>
        Assert.Equal(text, TextFile.Decode(CodePage(number).GetBytes(text), "a", codePage: CodePage(number)));

    [Fact]
    public void A_file_that_is_open_for_writing_can_be_read()
    {
        File.WriteAllText(path, Text);
        using var held = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Read);

        Assert.Equal(Text, TextFile.Read(path));
    }

    [Fact]
    public void What_is_not_a_small_text_file_is_refused_by_name()
    {
        Assert.Contains("no file", Cause(path + ".lost"));
        Assert.Contains("is a folder", Cause(Path.GetTempPath()));
        File.WriteAllBytes(path, [.. "PK"u8, 3, 4]);
        Assert.Contains("workbook", Cause(path));
        File.WriteAllBytes(path, new byte[5 << 20]);
        Assert.Contains("limit of 4 MB", Cause(path));

        static string Cause(string path) => Assert.Throws<InputException>(() => TextFile.Read(path)).Cause;
    }

    static Encoding CodePage(int number) => CodePagesEncodingProvider.Instance.GetEncoding(number)!;
}
