using CsCheck;

namespace Bench.Sessions.Tests;

public class ReadingsFileTests
{
    [Fact]
    public void Readings_taken_by_hand_are_read()
    {
        var rows = ReadingsFile.Read(Path.Combine(AppContext.BaseDirectory, "Fixtures", "Input", "readings.csv")).ToList();

        Assert.Equal(8, rows.Count);
        Assert.Equal(new(2, "none", 31.2) { Ratio = 3.2e-4 }, rows[0]);
        Assert.Equal(new(9, "table2", 33.6) { Ratio = 1.7e-4 }, rows[^1]);
    }

    [Theory]
    [InlineData("Box 2\n\nBER;Attenuation (dB);Echoes;Who\n2,5E-04;31,250;None;me")]
    [InlineData("Echo profile\tAtten\tBit error ratio\n\tdB\t\nno echo\t31.25 dB\t2.5x10^-4")]
    [InlineData("echoes;attenuation_db;errors;bits\nnone;31,25;2.500;10.000.000")]
    [InlineData("echoes,attenuation_db,errors,bits,ber\nnone,31.25,2500,1E+07,0.0003")]
    [InlineData("echoes,attenuation_db,errors,bits,ber\nnone,31.25,2500,1E+07,0.00")]
    [InlineData("Empfänger;Echos;Dämpfung (dB);CBER;VBER\nA;ohne;31,25;5e-2;2,5×10⁻⁴")]
    [InlineData("Echo,Att,BER before RS\nReference,31.25,0.00025")]
    public void A_reading_is_read_as_it_was_meant(string text)
    {
        var row = Assert.Single(ReadingsText.Parse(text, "a.csv"));

        Assert.Equal(("none", 31.25, 2.5e-4), (row.Echoes, row.AttenuationDb, row.Ratio));
    }

    [Fact]
    public void A_notebook_can_number_its_rows_and_show_a_ber_below_the_receivers_range()
    {
        List<string> notes = [];

        var rows = ReadingsText.Parse("Point,Echoes,Att,BER,Receiver MER\n1,off,31,2e-4,20\n2,Table 2,40,<1E-8,29", "a.csv", notes.Add);

        Assert.Equal([new(2, "none", 31) { Ratio = 2e-4 }, new(3, "table2", 40) { Ratio = 0 }], rows);
        Assert.Contains("a.csv: Not used: the column 'Receiver MER'.", notes);
    }

    [Fact]
    public void A_label_that_only_one_row_has_is_pointed_out()
    {
        List<string> notes = [];

        ReadingsText.Parse("echoes,att,ber\nnone,31,3e-4\nnoen,31.1,2e-4\nnone,31.2,1e-4", "a.csv", notes.Add);

        Assert.StartsWith("a.csv, line 3: No other row has the echoes 'noen'", Assert.Single(notes));
    }

    [Fact]
    public void An_exported_row_keeps_every_column()
    {
        var row = Assert.Single(ReadingsText.Parse(
            "holds;time_s;point;echoes;attenuation_db;locked;errors;bits;ber;gate_s;search;setup;knob;echo_level_db;paths;mode;"
            + "outcome;simulated\n"
            + "total;12,345;3;'-1us:-3dB;-1,5;true;20;100000;0,0002;0,05;4;1;echo-level;-7,5;'-1us:-3dB 2us:-7.5dB:90deg;uk;"
            + "never-fails;WAHR",
            "a.csv"));

        Assert.Equal([new(new(-1), new(-3)), new(new(2), new(-7.5), 90)], row.Paths!);
        Assert.Equal(
            new(2, "-1us:-3dB", -1.5)
            {
                Holds = HeldLevel.Total,
                TimeS = 12.345,
                Point = 3,
                Errors = 20,
                Tested = 100_000,
                Ratio = 2e-4,
                GateS = 0.05,
                Search = 4,
                Setup = 1,
                Knob = Knob.EchoLevel,
                EchoLevelDb = -7.5,
                Mode = DvbtMode.Uk,
                Outcome = SearchOutcome.NeverFails,
                Simulated = true,
            },
            row with { Paths = null });
    }

    [Theory]
    [InlineData("echoes,attenuation_db,ber,locked\nnone,30,0,no")]
    [InlineData("echoes,attenuation_db,ber,locked\nnone,30,,false")]
    [InlineData("echoes,attenuation_db,ber\nnone,30,No lock")]
    [InlineData("echoes,attenuation_db,ber,lock\nnone,30,1e-4,no sync")]
    public void An_unlocked_reading_has_no_ber(string text) => Assert.Null(Assert.Single(ReadingsText.Parse(text, "a.csv")).Ratio);

    [Theory]
    [InlineData("attenuation_db,ber\n30,1e-4", "no column 'echoes'")]
    [InlineData("echoes,attenuation_db,BER (%)\nnone,30,0.02", "no column 'ber'")]
    [InlineData("echoes,attenuation_db,ber,BER\nnone,30,1e-4,1e-2", "same column")]
    [InlineData("echoes,attenuation_db,ber\nnone,31,2,3e-4", "line 2: The row has 4 cells")]
    [InlineData("echoes,attenuation_db,ber\nnone,31,2e-4\n,32,1e-4", "line 3, under 'echoes'")]
    [InlineData("echoes,attenuation_db,ber\nnone,NaN,2e-4", "'NaN' is not a number")]
    [InlineData("echoes,attenuation_db,ber\nnone,31,2e4", "out of range")]
    [InlineData("echoes,attenuation_db,ber\nnone,31,3.2-4", "not a number")]
    [InlineData("echoes,attenuation_db,ber\nnone,31,", "no BER")]
    [InlineData("echoes,attenuation_db,errors,bits\nnone,31,1e7,2500", "more errors than bits")]
    [InlineData("echoes,attenuation_db,errors,bits,ber\nnone,31,2500,1e7,2.5e-3", "is not errors/bits")]
    [InlineData("echoes,attenuation_db,ber\nnone,31,2e-4\nSecond box\nnone,33,2e-4", "line 3: 'Second box' could begin a second table")]
    [InlineData("Receiver,echoes,att,ber\nA,none,31,2e-4\nB,none,33,2e-4", "line 3: Under 'Receiver', 'B' follows 'A'")]
    [InlineData("f (MHz),echoes,att,ber\n474,none,31,2e-4\n666,none,33,2e-4", "'666' follows '474'")]
    [InlineData("echoes,attenuation_db,ber\nnone,31,<1e-3", "not a number")]
    [InlineData("echoes,attenuation_db,ber\n", "no readings")]
    public void A_bad_reading_is_refused_with_its_place(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => ReadingsText.Parse(text, "a.csv")).Cause);

    [Fact]
    public void Any_text_gives_sound_readings_or_our_own_error() =>
        Gen.OneOf("none", "0", "31", "2e-4", "1.234", "1e308", "-", ",", ",", ",", ";", "\n", "\"", "'", "\uFFFE", " ").Array[0, 14]
            .Seeded().Sample(
            parts => Record.Exception(() => Assert.All(
                ReadingsText.Parse("echoes,attenuation_db,ber,errors,bits,paths\n" + string.Concat(parts), "a.csv"),
                row => Assert.InRange(row.Ratio ?? 0, 0, 1))) is null or InputException,
            iter: 1000);
}
