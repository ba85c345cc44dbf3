using static System.FormattableString;

namespace Bench.Cli.Tests;

public sealed class AnalyseFloorTests : IDisposable
{
    readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    // Without echoes the BER is 2e-4 at 20 dB. With them, half of it is a floor, and the other half is reached at 22.5 dB.
    [Theory]
    [InlineData("")]
    [InlineData("table2,110,1e-4")]
    public async Task A_BER_floor_does_not_move_the_threshold_from_between_its_readings(string noiseOff)
    {
        static IEnumerable<string> Rows(string echoes, double thresholdDb, int steps, double floor) =>
            from step in Enumerable.Range(-steps, steps + 3)
            let ber = floor + ((2e-4 - floor) * Math.Pow(10, -0.1 * step))
            select Invariant($"{echoes},{thresholdDb + (0.1 * step):0.0},{ber:0.00e0}");
        string[] lines = ["echoes,attenuation_db,ber", .. Rows("none", 20, 4, 0), noiseOff, .. Rows("table2", 22.5, 20, 1e-4)];
        bench.Write("readings.csv", string.Join('\n', lines.Where(line => line.Length > 0)));

        var analysed = await bench.RunAsync("analyse readings.csv --cn-ref 19 --holds direct --json");

        Assert.Equal(2.5, analysed.Rows[0].Number("end_direct_db"), 0.03);
    }
}
