using System.Numerics;
using System.Runtime.InteropServices;

namespace Bench.Cli.Tests;

public sealed class WaveformTests : IDisposable
{
    const int SymbolSamples = 2048 + 64;

    readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    // Samples 0, 1 and 4000 of what GNU Radio 3.10.5.1 makes from the same packets.
    [Theory]
    [InlineData("--mode uk", new[] { -0.152510, -0.150207, 0.020037, -0.023902, -0.152031, 0.010234 })]
    [InlineData("--mode 2k-qpsk-1/2-1/4 --seed 2", new[] { -0.418359, -0.373415, -0.125501, -0.030895, -0.004933, 0.004990 })]
    [InlineData("--mode 8k-16qam-3/4-1/8 --seed 3", new[] { -0.194036, -0.348175, 0.030292, -0.241541, 0.123259, 0.033778 })]
    public async Task The_file_starts_as_GNU_Radios_does(string options, double[] parts)
    {
        var samples = await WriteAsync($"{options} --symbols 2");

        var expected = parts.Chunk(2).Select(pair => new Complex(pair[0], pair[1]));
        Assert.All(expected.Zip([0, 1, 4000]), pair => Assert.InRange((pair.First - samples[pair.Second]).Magnitude, 0, 1e-5));
    }

    [Fact]
    public async Task Noise_is_added_at_the_CN_within_the_carriers_band()
    {
        var (clean, noisy) = (await WriteAsync(""), await WriteAsync("--cn 10"));

        var noise = clean.Zip(noisy, (a, b) => Math.Pow((a - b).Magnitude, 2)).Average() * 1705 / 2048;
        var signal = clean.Skip(4 * SymbolSamples).Average(sample => Math.Pow(sample.Magnitude, 2));
        Assert.Equal(272 * SymbolSamples, clean.Length);
        Assert.Equal(10, 10 * Math.Log10(signal / noise), 0.03);
    }

    [Fact]
    public async Task An_echo_is_a_delayed_copy()
    {
        // 7 µs is 64 samples.
        var (clean, echoed) = (await WriteAsync("--symbols 8"), await WriteAsync("--symbols 8 --echo 7us:-20dB:90deg"));

        var expected = clean.Select((sample, n) => sample + (n < 64 ? 0 : clean[n - 64] * new Complex(0, 0.1)));
        Assert.InRange(expected.Zip(echoed, (a, b) => (a - b).Magnitude).Max(), 0, 1e-5);
    }

    // A super-frame holds 1008 packets, and the interleaver holds the last one back by 11.
    [Theory]
    [InlineData(1, 272)]
    [InlineData(997, 272)]
    [InlineData(998, 544)]
    public async Task An_input_is_sent_whole_and_followed_by_null_packets(int packets, int symbols)
    {
        byte[] nullPacket = [0x47, 0x1F, 0xFF, 0x10, .. Enumerable.Repeat<byte>(0xFF, 184)];
        File.WriteAllBytes(bench.PathOf("in.ts"), Packets(packets, 188));
        var padding = Enumerable.Repeat(nullPacket, 2020).SelectMany(packet => packet);
        File.WriteAllBytes(bench.PathOf("padded.ts"), [.. Packets(packets, 188), .. padding]);

        var samples = await WriteAsync("--input in.ts");

        var padded = await WriteAsync($"--input padded.ts --symbols {symbols}");
        Assert.Equal(symbols * SymbolSamples, samples.Length);
        Assert.True(samples.SequenceEqual(padded));
    }

    [Theory]
    [InlineData("--input long.ts", "packet 2, at byte 188")]
    [InlineData("--input empty.ts", "one whole packet")]
    [InlineData("--input missing.ts", "There is no file")]
    [InlineData("--input out.cf32", "both the input and the output")]
    [InlineData("--symbols 0", "--symbols")]
    [InlineData("--symbols 2.5", "--symbols")]
    [InlineData("--cn loud", "--cn")]
    [InlineData("--cn -900", "--cn")]
    public async Task Bad_input_is_named_and_leaves_the_old_file_alone(string options, string message)
    {
        File.WriteAllBytes(bench.PathOf("long.ts"), Packets(20, 204));
        bench.Write("empty.ts", "");
        bench.Write("out.cf32", "old");

        var outcome = await bench.RunAsync($"waveform -o out.cf32 {options}");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(message, outcome.Errors);
        Assert.Equal("old", File.ReadAllText(bench.PathOf("out.cf32")));
        Assert.Equal(3, Directory.GetFiles(bench.Folder).Length);
    }

    [Fact]
    public async Task The_summary_gives_both_CNs_and_the_peaks_of_the_file()
    {
        var summary = (await bench.RunAsync("waveform --echoes table2 --cn 20 --json -o out.cf32")).Json;

        var parts = MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(bench.PathOf("out.cf32"))).ToArray();
        var startUp = 2 * SymbolSamples * (int)summary.Number("start_up_symbols");
        Assert.Equal(20.57, summary.Number("cn_total_db"), 0.03);
        Assert.Equal(20 * Math.Log10(parts[..startUp].Max(Math.Abs)), summary.Number("start_up_peak_dbfs"), 0.001);
        Assert.Equal(20 * Math.Log10(parts[startUp..].Max(Math.Abs)), summary.Number("peak_dbfs"), 0.001);
        Assert.InRange(summary.Number("peak_dbfs"), -4, 0);
    }

    // An independent trial chain needs 16.7 dB without echoes and 17.5 dB with these when the channel is known; 17.95 and 19.4 when not.
    [Theory]
    [InlineData("ideal", 16.7, 0.8)]
    [InlineData("pilots", 17.95, 1.45)]
    public async Task The_rack_measures_the_bit_true_receivers_END(string receiver, double cnRefDb, double endDirectDb)
    {
        var outcome = await bench.RunAsync(
            $"run end --set Simulator:Engine=waveform --set Simulator:Receiver={receiver} "
            + "--search adaptive --uncertainty 0.15 --seed 1 --json");

        var row = Assert.Single(outcome.Rows);
        Assert.Equal(cnRefDb, row.Number("cn_ref_db"), 0.2);
        Assert.Equal(endDirectDb, row.Number("end_direct_db"), 0.25);
    }

    static byte[] Packets(int count, int size) => [.. Enumerable.Range(0, count * size).Select(i => (byte)(i % size == 0 ? 0x47 : i))];

    async Task<Complex[]> WriteAsync(string options)
    {
        var outcome = await bench.RunAsync($"waveform -o out.cf32 {options}");
        Assert.True(outcome.ExitCode == 0, outcome.Errors);
        var parts = MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(bench.PathOf("out.cf32"))).ToArray();
        return [.. parts.Chunk(2).Select(pair => new Complex(pair[0], pair[1]))];
    }
}
