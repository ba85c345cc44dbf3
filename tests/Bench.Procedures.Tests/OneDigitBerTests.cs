namespace Bench.Procedures.Tests;

public class OneDigitBerTests
{
    [Fact]
    public void A_BER_that_repeats_with_one_digit_is_no_better_than_its_rounding()
    {
        // At a decade for each dB, "2E-4" is shown from 29.90 to 30.12 dB: ±0.11 dB, which repeats cannot narrow.
        (double SettingDb, double Ber)[] shown = [(29.6, 5e-4), (30.3, 1e-4), .. Enumerable.Repeat((30.0, 2e-4), 30)];
        var record = new RunRecord(
        [
            new SetUp(0, Signal.Default),
            new SearchStarted(0, 0, 0, IsReference: true, Knob.Attenuation, EchoProfile.None),
            .. shown.Select((each, i) => new Reading(i + 1, each.SettingDb, 1, each.Ber)),
            new SearchEnded(shown.Length, SearchOutcome.Found),
        ]);

        var search = record.Searches[0];

        Assert.InRange(record.ScatterOf(search.SetUp.Rate).U95(search.Fit?.SettingVariance ?? 0), 0.09, 0.2);
    }
}
