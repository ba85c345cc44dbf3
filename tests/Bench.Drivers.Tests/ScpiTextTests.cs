using System.Globalization;
using CsCheck;

namespace Bench.Drivers.Tests;

public class ScpiTextTests
{
    static readonly Gen<string> NumberLike = Gen.String[Gen.Char["0123456789+-.,eE \t\"\0;NAINFdBmWHz"], 0, 12];

    [Theory]
    [InlineData("12", 12, "")]
    [InlineData("+1.5E+03", 1500, "")]
    [InlineData(" \"-.5\" ", -0.5, "")]
    [InlineData("-4.28E+001 dBm", -42.8, "DBM")]
    [InlineData("666MHz", 666e6, "HZ")]
    [InlineData("#H1F", 31, "")]
    [InlineData("#q17", 15, "")]
    [InlineData("#B101", 5, "")]
    [InlineData("2.5 E -4", 2.5e-4, "")]
    [InlineData("200x10^-6", 2e-4, "")]
    [InlineData("50 %", 0.5, "")]
    [InlineData("2 uW", 2e-6, "W")]
    public void A_number_is_read_with_its_unit(string text, double value, string unit) =>
        Assert.Equal(new(value, unit), ScpiNumber.Parse(text));

    [Theory]
    [InlineData("9.91E37")]
    [InlineData("-9.9E+37")]
    [InlineData("NAN")]
    [InlineData("Infinity")]
    [InlineData("12,5")]
    [InlineData("<1E-8")]
    [InlineData("2.0E")]
    [InlineData("2.0E-")]
    [InlineData("---")]
    [InlineData("")]
    [InlineData("68 dBuV")]
    [InlineData("1\0")]
    public void What_stands_for_no_value_is_no_number(string text) => Assert.Null(ScpiNumber.Parse(text));

    [Theory]
    [InlineData("+1.00000E+00", true)]
    [InlineData("\"Locked\"", true)]
    [InlineData("0.0", false)]
    [InlineData("NOT LOCKED", false)]
    [InlineData("16", null)]
    public void A_boolean_has_many_forms(string text, bool? value) => Assert.Equal(value, ScpiNumber.ParseBoolean(text));

    [Theory]
    [InlineData(null, "-42,8", null)]
    [InlineData(@"P=([-\d.]+)", "P=-42,8 dBm", null)]
    [InlineData(@"P=([-\d.]+)", "P=-42.8,1", -42.8)]
    [InlineData("^([^,]+)", "-42,8", -42.0)]
    public void Only_a_pattern_for_a_list_cuts_a_reply_at_a_comma(string? pattern, string reply, double? value) =>
        Assert.Equal(value, new ReplyReader(ReplyPattern.Of(pattern, "test"), "Rack:PowerMeter", "Read").Read(reply)?.Value);

    [Fact]
    public void Any_text_gives_a_real_number_or_none() => Gen.OneOf(NumberLike, Gen.String).Seeded().Sample(
        text =>
        {
            Assert.True(ScpiNumber.Parse(text) is null or { Value: > -1e39 and < 1e39 });
            Assert.True(ScpiNumber.ParseCount(text) is null or >= 0);
            Assert.True(ScpiText.ErrorCode(text) is null or (> -1_000_000 and < 1_000_000));
            Assert.True(ScpiText.SameValue(text, text, 0));
        },
        iter: 20_000);

    [Theory]
    [InlineData("R", "de-DE")]
    [InlineData("E16", "sv-SE")]
    [InlineData("+0.00000000000000E+000;-0.00000000000000E+000", "tr-TR")]
    public void Each_of_scpis_forms_reads_back_in_any_culture(string format, string culture) => Gen.Double[-1e12, 1e12]
        .Seeded().Sample(value =>
    {
        var (text, before) = (value.ToString(format, CultureInfo.InvariantCulture), CultureInfo.CurrentCulture);
        CultureInfo.CurrentCulture = new(culture);
        var read = ScpiNumber.Parse(text);
        CultureInfo.CurrentCulture = before;
        Assert.Equal(value, read!.Value.Value, Math.Abs(value) * 1e-14);
    });

    [Fact]
    public void A_count_is_read_exactly() => Gen.Long[0, 8_000_000_000_000_000]
        .Seeded().Sample(count => Assert.Equal(count, ScpiNumber.ParseCount(count.ToString(CultureInfo.InvariantCulture))));

    [Fact]
    public void A_number_fills_a_placeholder_with_nothing_but_a_number() => Gen.Double[-1e9, 1e9].Seeded().Sample(value =>
    {
        Placeholder[] fields = [new("db", value)];
        Assert.Matches(@"^ATT -?\d+(\.\d+)?$", new CommandTemplate("ATT {db}", fields).Fill(fields).Command);
    });

    [Fact]
    public void Any_template_is_one_line_of_ascii_or_our_own_error() => Gen.String[Gen.Char["{}:|db0.#E+-rf ;\n\rµ"], 0, 14]
        .Seeded().Sample(
        text =>
        {
            Placeholder[] fields = [new("db", 12.5), Placeholder.Choice("rf", 1, "off|on")];
            var error = Record.Exception(() => Assert.Matches(@"^[ -~]*\z", new CommandTemplate(text, fields).Fill(fields).Command));
            Assert.True(error is null or InputException, error?.ToString());
        },
        iter: 5_000);

    [Theory]
    [InlineData("ON", "1", true)]
    [InlineData("OFF", "1", false)]
    [InlineData("G1_32", "G1_3", true)]
    [InlineData("G1_32", "G1_1", false)]
    [InlineData("G1_32", "G1_", false)]
    [InlineData("NORMal", "NORM", true)]
    [InlineData("NORM", "NORMAL", true)]
    [InlineData("T16", "T1", false)]
    [InlineData("666 MHz", "6.66E8", true)]
    [InlineData("12.30", "12.25", false)]
    [InlineData("0", "", false)]
    public void A_read_back_must_say_what_was_sent(string sent, string reply, bool isSame) =>
        Assert.Equal(isSame, ScpiText.SameValue(sent, reply, 1e-6));
}
