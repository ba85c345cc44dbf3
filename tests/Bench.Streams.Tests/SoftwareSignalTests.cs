using System.Numerics;
using System.Runtime.InteropServices;

namespace Bench.Streams.Tests;

public class SoftwareSignalTests
{
    const int Block = SoftwareSignal.BlockSamples;

    static readonly ChannelState On = ChannelState.Off with { IsOn = true };
    static readonly Converter Floats = Converter.ForProgram(SampleFormat.Cf32, 13);

    [Theory]
    [InlineData(64)]
    [InlineData(-64)]
    [InlineData(18000)]
    [InlineData(-18000)]
    public void Echoes_come_and_go_between_two_samples_and_the_direct_path_never_moves(int delaySamples)
    {
        var plain = Render(Floats, On, 8);
        var echo = EchoProfile.Of(new Echo(new(delaySamples * 7.0 / 64), new(-6.0206), 90));
        var signal = new SoftwareSignal(DvbtMode.Uk, 1);
        ChannelState[] states = [On, On, On with { Echoes = echo }, On with { Echoes = echo, IsOn = false }, On with { Echoes = echo }, On];

        foreach (var (block, state) in states.Index())
        {
            signal.Change(state);
            var samples = Render(signal, Floats, 1);
            var gain = state.Echoes == echo ? new Complex(0, 0.5) : 0;
            var errors = samples.Select((sample, i) => (block * Block) + i is var n && state.IsOn
                ? sample - plain[n] - (gain == 0 ? 0 : gain * plain[n - delaySamples])
                : sample);
            Assert.InRange(errors.Max(error => error.Magnitude), 0, 1e-4);
        }
    }

    [Fact]
    public void The_noise_among_the_carriers_is_the_set_ratio_below_the_direct_path()
    {
        var direct = Power(Render(Floats, On, 30));
        var noise = Power(Render(Floats, On with { Cn = new(20), Path = NoisePath.Alone }, 30));

        Assert.Equal(-13, Db.FromRatio(direct).Value, 0.03);
        Assert.Equal(20, Db.FromRatio(direct / (noise * 1705 / 2048)).Value, 0.04);
    }

    [Theory]
    [InlineData(SampleFormat.Cs8, 6)]
    [InlineData(SampleFormat.Cs8, 9)]
    [InlineData(SampleFormat.Cs8, 20)]
    [InlineData(SampleFormat.Cs16, 16)]
    public void The_converters_floor_is_what_its_samples_differ_by_from_exact_ones(SampleFormat format, double backOffDb)
    {
        var converter = Converter.ForProgram(format, backOffDb);
        var exact = Render(Converter.ForProgram(SampleFormat.Cf32, backOffDb), On, 30);
        var converted = Render(converter, On, 30);

        // Clipping also lowers the gain a little, which is no noise.
        var gain = exact.Zip(converted, (a, b) => (Complex.Conjugate(a) * b).Real).Average() / Power(exact);
        var error = Power([.. exact.Zip(converted, (a, b) => b - (gain * a))]);
        Assert.Equal(Db.FromRatio(error * 1705 / 2048 / Power(exact)).Value, converter.Floor(DvbtMode.Uk, 1).Value, 0.6);
    }

    [Fact]
    public async Task The_payload_is_a_transport_stream_in_which_ffmpeg_finds_no_fault()
    {
        ExternalTool.RequireProgram("ffprobe", "ffmpeg");
        var sound = await ProbeAsync(Racks.Packets(3000));
        var holed = await ProbeAsync([.. Racks.Packets(3000).Chunk(TsPacket.Length).Where((_, i) => i != 1000).SelectMany(bytes => bytes)]);

        Assert.Contains("pmt_pid=256", sound, StringComparison.Ordinal);
        Assert.Contains("id=0x101", sound, StringComparison.Ordinal);
        Assert.DoesNotMatch("Continuity check failed|corrupt|mismatch", sound);
        Assert.Contains("Continuity check failed", holed, StringComparison.Ordinal);

        // The CRC of this PAT, by zlib's CRC-32 with every bit reversed.
        Assert.Equal(Convert.FromHexString("E8F95E7D"), Racks.Packets(1)[17..21]);
    }

    static async Task<string> ProbeAsync(byte[] stream)
    {
        var file = Path.GetTempFileName();
        await File.WriteAllBytesAsync(file, stream, Racks.Stop);
        var (_, output, errors) = await ExternalTool.TryAsync("ffprobe", "-v", "debug", "-show_programs", "-count_packets", file);
        File.Delete(file);
        return output + errors;
    }

    static double Power(Complex[] samples) => samples.Average(sample => Math.Pow(sample.Magnitude, 2));

    static Complex[] Render(Converter converter, ChannelState state, int blocks)
    {
        var signal = new SoftwareSignal(DvbtMode.Uk, 1);
        signal.Change(state);
        return Render(signal, converter, blocks);
    }

    static Complex[] Render(SoftwareSignal signal, Converter converter, int blocks)
    {
        var size = Block * converter.BytesPerSample;
        var bytes = new byte[blocks * size];
        for (var block = 0; block < blocks; block++)
        {
            signal.Render(converter, bytes.AsSpan(block * size, size));
        }

        var values = converter.Format switch
        {
            SampleFormat.Cf32 => MemoryMarshal.Cast<byte, float>(bytes).ToArray(),
            SampleFormat.Cs16 => Array.ConvertAll(MemoryMarshal.Cast<byte, short>(bytes).ToArray(), value => value / 32768f),
            _ => Array.ConvertAll(bytes, value => (sbyte)value / 128f),
        };
        return [.. Enumerable.Range(0, values.Length / 2).Select(i => new Complex(values[2 * i], values[(2 * i) + 1]))];
    }
}
