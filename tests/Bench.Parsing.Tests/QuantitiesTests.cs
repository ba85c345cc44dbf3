using CsCheck;

namespace Bench.Parsing.Tests;

public class QuantitiesTests
{
    [Theory]
    [InlineData("0.53us")]
    [InlineData("0.53 µs")]
    [InlineData("0.53\u00A0μ s")]
    [InlineData("0,53 USEC")]
    [InlineData("530ns")]
    [InlineData("0.00053 ms")]
    [InlineData("5.3e-7s")]
    [InlineData(" +.53 ")]
    public void A_delay_reads_the_same_in_every_spelling(string text) => Assert.Equal(new Delay(0.53), Quantities.ParseDelay(text));

    [Theory]
    [InlineData("0,05", 0.05)]
    [InlineData("0,050", 0.05)]
    [InlineData("−9", -9)]
    [InlineData("– 9.5", -9.5)]
    [InlineData("1.234", 1.234)]
    [InlineData("1,234.5", 1234.5)]
    [InlineData("14 000", 14000)]
    [InlineData("2x10^-4", 2e-4)]
    [InlineData("2,5 × 10⁻⁴", 2.5e-4)]
    public void A_number_is_read_as_it_was_meant(string text, double value) => Assert.Equal(value, Quantities.ParseNumber(text));

    [Theory]
    [InlineData("1,234")]
    [InlineData("1 2")]
    [InlineData("1.2.3")]
    [InlineData("NaN")]
    [InlineData("1e999")]
    [InlineData("10²")]
    [InlineData("5dB")]
    [InlineData("")]
    public void What_is_ambiguous_or_no_number_is_refused(string text) => Assert.Throws<InputException>(() => Quantities.ParseNumber(text));

    [Fact]
    public void Units_of_another_kind_are_refused()
    {
        Assert.Throws<InputException>(() => Quantities.ParseDb("-40dBm"));
        Assert.Throws<InputException>(() => Quantities.ParseDbm("-40dB"));
        Assert.Throws<InputException>(() => Quantities.ParseEcho("-10dB:9.87us"));
        Assert.Equal(666, Quantities.Parse("0.666 GHz", Unit.Megahertz));
    }

    [Theory]
    [InlineData("50ms", 0.05)]
    [InlineData("1,5 s", 1.5)]
    [InlineData("10min", 600)]
    [InlineData("00:00:02", 2)]
    [InlineData("0", 0)]
    public void A_duration_has_a_unit(string text, double seconds) => Assert.Equal(seconds, Quantities.ParseDuration(text).TotalSeconds);

    [Fact]
    public void A_bare_duration_is_refused_with_both_readings() =>
        Assert.Equal("Write 2000s or 2000ms.", Assert.Throws<InputException>(() => Quantities.ParseDuration("2000")).Remedy);

    [Fact]
    public void A_positive_echo_is_shown_its_minus_sign() =>
        Assert.Contains("-10dB", Assert.Throws<InputException>(() => Quantities.ParseEcho("9.87us:10dB")).Remedy);

    [Theory]
    [InlineData("0.53us,9.87us")]
    [InlineData("0.53, 9.87")]
    [InlineData("0,53us; 9870ns")]
    public void Delays_are_a_list(string text) => Assert.Equal([new(0.53), new(9.87)], Quantities.ParseDelays(text));

    [Theory]
    [InlineData("9,87us")]
    [InlineData("0,53")]
    [InlineData("0,53us,9,87us")]
    public void A_decimal_comma_never_makes_two_delays(string text) => Assert.Throws<InputException>(() => Quantities.ParseDelays(text));

    [Fact]
    public void An_echo_reads_back_from_its_own_text() =>
        Gen.Select(Gen.Int[-999_999, 999_999], Gen.Int[-60_000, 0], Gen.Int[0, 35_999]).Seeded().Sample((ns, level, phase) =>
        {
            var echo = new Echo(new(ns / 1000.0), new(level / 1000.0), phase / 100.0);
            return Quantities.ParseEcho(echo.ToString()) == echo;
        });

    [Fact]
    public void Any_text_gives_a_finite_echo_or_our_own_error() =>
        Gen.OneOf("1", "0", "999", ".", ",", "-", "−", ":", ":-", "us", "dB", "h", "e", "e308", " ", "deg", "\n", "\ud800").Array[0, 9]
            .Select(parts => string.Concat(parts)).Seeded().Sample(
                text =>
                {
                    Assert.True(Record.Exception(() => Quantities.ParseDuration(text)) is null or InputException);
                    Assert.True(Record.Exception(() => Quantities.ParseDelays(text)) is null or InputException);
                    Assert.True(Record.Exception(() =>
                        Assert.InRange(Quantities.ParseEcho(text).Power, 1e-21, 1)) is null or InputException);
                },
                iter: 3000);

    [Fact]
    public void Control_characters_are_made_visible() =>
        Assert.Equal(@"a\x1B[2J\r\n\x9B\u202Eµ", PlainText.Clean("a\u001B[2J\r\n\u009B\u202Eµ"));
}
