namespace Bench.Sessions.Tests;

public class PacketReadingsTests
{
    [Theory]
    [InlineData("echoes,attenuation_db,bad_packets,packets\nnone,30,16,16000")]
    [InlineData("Echoes;Att (dB);Packet errors;Total packets\nnone;30,0;16;16 000")]
    [InlineData("echoes,attenuation_db,PER\nnone,30,1e-3")]
    [InlineData("echoes,attenuation_db,ber,bad_packets,packets,failures\nnone,30,,16,16000,")]
    public void A_file_with_only_packets_is_by_the_packet_error_ratio(string text)
    {
        var row = Assert.Single(ReadingsText.Parse(text, "a.csv", Assert.Fail));

        Assert.Equal((Criterion.Per, 1e-3), (row.Criterion, row.Ratio));
    }

    [Theory]
    [InlineData(null, "", "ber", 2e-4)]
    [InlineData("per:1e-2", "", "per:1e-2", 1e-3)]
    [InlineData("ber", "per", "per", 1e-3)]
    public void A_row_with_both_kinds_goes_by_its_own_criterion_and_then_by_the_settings(
        string? setting, string cell, string criterion, double ratio)
    {
        var text = $"echoes,attenuation_db,ber,bad_packets,packets,criterion\nnone,30,2e-4,16,16000,{cell}";

        var row = ReadingsText.Parse(text, "a.csv", criterion: setting is null ? null : Criterion.Parse(setting))[0];

        Assert.Equal((criterion, ratio), (row.Criterion.ToString(), row.Ratio));
    }

    [Fact]
    public void The_cells_of_the_other_kind_are_not_read() =>
        Assert.Equal(2e-4, ReadingsText.Parse("echoes,attenuation_db,ber,packets\nnone,30,2e-4,many", "a.csv")[0].Ratio);

    [Theory]
    [InlineData("bad_packets,packets\nnone,30,unlocked,")]
    [InlineData("bad_packets,packets,locked\nnone,30,0,16000,no")]
    public void An_unlocked_reading_has_no_ratio(string text) =>
        Assert.Null(ReadingsText.Parse($"echoes,attenuation_db,{text}", "a.csv")[0].Ratio);

    [Theory]
    [InlineData("bad_packets,packets\nnone,30,16000,16", "more bad packets than packets")]
    [InlineData("bad_packets,packets\nnone,30,0,0", "The row has no packet error ratio")]
    [InlineData("bad_packets\nnone,30,16", "nor both 'bad_packets' and 'packets'")]
    [InlineData("bad_packets,packets,per\nnone,30,16,16000,0.1", "is not bad_packets/packets")]
    [InlineData("ber,criterion\nnone,30,2e-4,per", "There is no column 'per'")]
    public void Packets_that_cannot_be_right_are_refused(string text, string cause) => Assert.Contains(
        cause, Assert.Throws<InputException>(() => ReadingsText.Parse($"echoes,attenuation_db,{text}", "a.csv")).Message);
}
