using CsCheck;

namespace Bench.Parsing.Tests;

public class BinderTests
{
    internal sealed record Part(string Name, int Count = 3);

    internal sealed record Sample
    {
        public MethodSettings Method { get; init; } = new();

        public DvbtMode Mode { get; init; } = DvbtMode.Uk;

        public double FrequencyMHz { get; init; } = 666;

        public string? Note { get; init; } = "none";

        public IReadOnlyList<Part> Parts { get; init; } = [new("default")];

        public IReadOnlyList<Delay>? Delays { get; init; }

        public IReadOnlyDictionary<string, string> Commands { get; init; } = new Dictionary<string, string>();

        public SectionNode? Later { get; init; }
    }

    [Fact]
    public void Json_is_read_as_people_write_it()
    {
        var sample = Binder.FromJson<Sample>(
            """
            { // a comment
              "$schema": "x", "METHOD": { "search": { "method": "Adaptive", "gate": "50 ms", "uncertainty_db": "0,05 dB" } },
              "mode": "8K-QPSK-1/2-1/4", "frequencyMHz": "0.474GHz", "note": null, "delays": "1us,2us",
              "parts": [ { "name": "a" }, { "name": "b", "count": 1 }, ], "commands": { "Lock": "SYNC?" },
            }
            """,
            "a.json");

        SearchSettings search = new() { Method = SearchMethod.Adaptive, Gate = TimeSpan.FromMilliseconds(50), UncertaintyDb = 0.05 };
        Assert.Equal(search, sample.Method.Search);
        Assert.Equal((FftSize.Fft8K, 474, null), (sample.Mode.Fft, sample.FrequencyMHz, sample.Note));
        Assert.Equal([new("a", 3), new("b", 1)], sample.Parts);
        Assert.Equal([new(1), new(2)], sample.Delays!);
        Assert.Equal("SYNC?", sample.Commands["LOCK"]);
    }

    [Theory]
    [InlineData("{\n \"Method\": { \"Serch\": {} } }", "line 2, column 14", "Did you mean 'Search'?")]
    [InlineData("{ \"Method\": { \"Model\": { \"Isi\": \"exakt\" } } }", "column 33: Method:Model:Isi", "'exact'")]
    [InlineData("{ \"Method\": { \"Search\": { \"Gate\": \"2h\" } } }", "out of range", "from 1ms up to 3600s")]
    [InlineData("{ \"Mode\": \"8k\" }", "not a DVB-T mode", "such as 8k-64qam-2/3-1/4")]
    [InlineData("{ \"Freq\": 1 }", "no key 'Freq'", "Did you mean 'FrequencyMHz'?")]
    [InlineData("{ \"CnRef\": 19 }", "no key 'CnRef'", "another section: Method:Model:CnRefDb.")]
    [InlineData("```json\n{ \"Mode\": 1 }\n```", "line 2, column 11", "FFT-constellation")]
    [InlineData("{ \"Note\": \"µ\", \"note\": \"b\" }", "line 1, column 16", "Keep one")]
    [InlineData("{ \"FrequencyMHz\": 1, \"frequency_mhz\": 2 }", "is the same key as", "Keep one")]
    [InlineData("{ \"FrequencyMHz\": null }", "no value", "leave the key out")]
    [InlineData("{ \"FrequencyMHz\": [1, 2] }", "one value", "single")]
    [InlineData("{ \"FrequencyMHz\": 474,5 }", "column 23", "decimal point")]
    [InlineData("{ \"Parts\": [ { \"Count\": 2 } ] }", "'Name' is missing", "Add it")]
    [InlineData("{ \"Parts\": [ { \"Name\": \"a\", \"Count\": 2.5 } ] }", "whole number", "such as 3")]
    [InlineData("{\r\n\"Note\": \"C:\\lab\" }", "line 2", "backslash")]
    [InlineData("{ \"Note\": \"a\"\n  \"Mode\": \"uk\" }", "line 2, column 3", "missing comma")]
    [InlineData("{} {}", "column 4", "bracket")]
    [InlineData(" ", "is empty", "JSON object")]
    public void A_mistake_is_given_its_place_and_a_remedy(string json, string cause, string remedy)
    {
        var error = Assert.Throws<InputException>(() => Binder.FromJson<Sample>(json, "a.json"));

        Assert.StartsWith("a.json", error.Cause);
        Assert.Contains(cause, error.Cause);
        Assert.Contains(remedy, error.Remedy);
    }

    [Fact]
    public void What_a_word_processor_or_an_input_method_changes_is_undone()
    {
        var sample = Binder.FromJson<Sample>("{ \"Note\": \"a\u00A0b\", \"Method\": { \"Model\": { \"Isi\": \"ｅｘａｃｔ\" } } }", "a.json");

        Assert.Equal(("a b", IsiRule.Exact), (sample.Note, sample.Method.Model.Isi));
    }

    [Theory]
    [InlineData("8K, 16-QAM, 3/4, 1/8, 7 MHz")]
    [InlineData("8k_16 qam 3/4 – 1/8 7MHz")]
    public void A_mode_is_read_as_a_front_panel_shows_it(string text) =>
        Assert.Equal("8k-16qam-3/4-1/8-7mhz", Scalars.Parse(typeof(DvbtMode), text, Unit.None).ToString());

    [Fact]
    public void A_name_like_no_other_gets_the_choices_and_no_guess() =>
        Assert.Equal("The choices are: Signal, Rack.", Names.Suggest("Logging", ["Signal", "Rack"]));

    [Fact]
    public void Deep_nesting_is_refused() => Assert.Contains(
        "limit of 32", Assert.Throws<InputException>(() => JsonText.Parse("{\"a\":" + new string('[', 100_000), "a.json")).Cause);

    [Fact]
    public void A_record_reads_back_from_its_flat_keys()
    {
        var sample = new Sample
        {
            Method = new()
            {
                Search = new() { Gate = TimeSpan.FromTicks(1_234_567), StartDb = 0.1 + 0.2 },
                Model = new() { Isi = IsiRule.Exact },
            },
            Note = null,
            Parts = [],
            Delays = [.. Enumerable.Range(1, 12).Select(i => new Delay(i / 7.0))],
            Commands = new Dictionary<string, string> { ["SYST:ERR?"] = "" },
            Later = JsonText.Parse("{ \"a\": { \"b\": 1 } }", "b.json"),
        };

        var flat = FlatKeys.Of(sample);
        var back = Binder.FromFlat<Sample>(flat.OrderBy(pair => pair.Key, StringComparer.Ordinal), "the journal");

        Assert.Equal("exact", flat["Method:Model:Isi"]);
        Assert.Equal((sample.Method, null), (back.Method, back.Note));
        Assert.Empty(back.Parts);
        Assert.Equal(sample.Delays, back.Delays);
        Assert.Equal("", back.Commands["SYST:ERR?"]);
        Assert.Equal([new("a:b", "1", "the journal")], FlatKeys.Leaves(back.Later!));
    }

    [Fact]
    public void Laying_over_a_record_merges_and_leaves_it_as_it_was()
    {
        var below = Binder.FromJson<Sample>("""{ "Note": "below", "Commands": { "A": "1", "B": "2" } }""", "a.json");

        var merged = Binder.Bind(JsonText.Parse("""{ "Commands": { "b": "3" } }""", "b.json"), below);

        Assert.Equal(("below", "1", "3", "2"), (merged.Note, merged.Commands["A"], merged.Commands["B"], below.Commands["B"]));
    }

    [Fact]
    public void Any_text_gives_a_record_or_our_own_error() =>
        Gen.OneOf(
            "{", "}", "[", "]", ",", ":", "\"Parts\":", "\"Delays\":", "\"Mode\":", "\"\\ud800\"", "\"\"",
            "1", "null", "\n", "//", "/*", "é")
            .Array[0, 8].Select(parts => $"{{{string.Concat(parts)}}}")
            .Seeded().Sample(json => Record.Exception(() => Binder.FromJson<Sample>(json, "a.json")) is null or InputException, iter: 5000);
}
