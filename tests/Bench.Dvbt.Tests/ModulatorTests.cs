using System.Numerics;
using System.Security.Cryptography;
using MathNet.Numerics.IntegralTransforms;

namespace Bench.Dvbt.Tests;

/// <summary>Holds a whole super-frame to the SHA-256 digests of what GNU Radio 3.10.5.1 (gr-dtv) makes from the same packets.</summary>
public sealed class ModulatorTests
{
    const int Symbols = 272;

    static readonly Dictionary<string, Digests> GnuRadio = new()
    {
        ["2k-64qam-2/3-1/32"] = new(
            Seed: 1,
            Packets: 1008,
            Input: "8ae0afef29fc072eff6c9654272a9744e59d8f957b295f3eac009834b0164487",
            Outer: "ddaa76eb2bed9583c85e492e4f67918898b099fd0f8bbe7748b62804568f74ac",
            Inner: "aef84450974510a540f5ccca4ade585a135c2e7c092d6699551b4013cd345d91",
            Carriers: "615804af6f8dd93d32dc7a26a4c4465b2e9024ed4d6f6d51e9ed6af32d400ee8"),
        ["2k-qpsk-1/2-1/4"] = new(
            Seed: 2,
            Packets: 252,
            Input: "933bfb3eb6d4df07381b3a1e02ac32767baacef3cb885764c427873fb6a0dbf3",
            Outer: "43627c5330583a65f09c458c9ab9c08b481e379aeb29d1d37d2908dd9779e53e",
            Inner: "af502c59269cc81144222541bf63ef7d8afbbffaff86a57c668096982b248f8c",
            Carriers: "3e58a658bfda92c9839bd3a1cea5136c19eb20675147018983aadd84bd13b0e0"),
        ["8k-16qam-3/4-1/8"] = new(
            Seed: 3,
            Packets: 3024,
            Input: "fca52eee8e87d684a79a98edf11357d9d8a28ff8f4672d65d8dc164ca58013c9",
            Outer: "66f3020d82c5e22035a65803186ad70dd7673fff24938ccd4eaf2ab865f1a427",
            Inner: "1d2ba3e3f720ea91a605559bc9d3ac8279ed6fde5f6809108270902a4a2d6fe1",
            Carriers: "f7bc14c3341766f068d3b08c2f2374b1b253b0e409d19765c177bcf81304fb75"),
    };

    public static TheoryData<string> Modes => [.. GnuRadio.Keys];

    [Theory]
    [MemberData(nameof(Modes))]
    public void The_coded_bytes_are_GNU_Radios(string name)
    {
        var (mode, expected) = (DvbtMode.Parse(name), GnuRadio[name]);
        OuterCoder Coder() => new(new RandomPackets(expected.Seed));

        Assert.Equal(expected.Input, Digest(expected.Packets, 188, new RandomPackets(expected.Seed).Read));
        Assert.Equal(expected.Outer, Digest(expected.Packets, 204, Coder().Read));
        Assert.Equal(expected.Inner, Digest(Symbols, mode.DataCells, new InnerCoder(mode, Coder().Read).Read));
    }

    // The digest is of each carrier's real and imaginary part as a signed byte, in eighths of the constellation's unit.
    [Theory]
    [MemberData(nameof(Modes))]
    public void The_samples_hold_GNU_Radios_carriers_pilots_and_TPS(string name)
    {
        var (mode, expected) = (DvbtMode.Parse(name), GnuRadio[name]);
        var modulator = new Modulator(mode, new OuterCoder(new RandomPackets(expected.Seed)).Read, new());
        var (points, guard) = ((int)mode.Fft, (int)mode.Fft / (int)mode.Guard);
        var unit = Math.Sqrt(mode.Constellation switch { Constellation.Qpsk => 2, Constellation.Qam16 => 10, _ => 42 });

        Assert.Equal(expected.Carriers, Digest(Symbols, 2 * mode.Carriers, levels =>
        {
            var symbol = Signals.Read(modulator, guard + points);
            Assert.Equal(symbol[^guard..], symbol[..guard]);
            var bins = symbol[guard..];
            Fourier.Forward(bins, FourierOptions.Matlab);
            var carriers = Enumerable.Range(0, points)
                .Select(k => bins[(k - (mode.Carriers / 2) + points) % points] * Math.Sqrt(27.0 * mode.DataCells) / points).ToArray();

            Assert.InRange(carriers[mode.Carriers..].Max(Complex.Abs), 0, 1e-5);
            Assert.InRange(carriers[..mode.Carriers].Max(cell => DistanceFromLevel(cell.Real, unit)), 0, 1e-5);
            for (var k = 0; k < mode.Carriers; k++)
            {
                levels[2 * k] = (byte)(sbyte)Math.Round(8 * unit * carriers[k].Real);
                levels[(2 * k) + 1] = (byte)(sbyte)Math.Round(8 * unit * carriers[k].Imaginary);
            }
        }));
    }

    // The three modes above leave out two code rates, and most pairs of rate and constellation.
    [Theory]
    [InlineData("1/2", "X1 Y1")]
    [InlineData("2/3", "X1 Y1 Y2")]
    [InlineData("3/4", "X1 Y1 Y2 X3")]
    [InlineData("5/6", "X1 Y1 Y2 X3 Y4 X5")]
    [InlineData("7/8", "X1 Y1 Y2 Y3 Y4 X5 Y6 X7")]
    public void The_inner_coder_sends_the_standards_bits_at_every_rate(string rate, string sent)
    {
        foreach (var constellation in new[] { "qpsk", "16qam", "64qam" })
        {
            var mode = DvbtMode.Parse($"2k-{constellation}-{rate}-1/4");
            var (random, input) = (new Random(1), new List<int>());
            var coder = new InnerCoder(mode, coded =>
            {
                random.NextBytes(coded);
                input.AddRange(coded.ToArray().SelectMany(value => BitsOf(value, 8)));
            });
            var cells = new byte[5 * mode.DataCells];
            for (var start = 0; start < cells.Length; start += mode.DataCells)
            {
                coder.Read(cells.AsSpan(start));
            }

            var code = PlainViterbi.Encode(input);
            var expected = code.Chunk(2 * (int)mode.CodeRate)
                .SelectMany(period => sent.Split(' ').Select(bit => period[(2 * (bit[1] - '1')) + (bit[0] - 'X')]));
            var actual = cells.SelectMany(cell => BitsOf(cell, (int)mode.Constellation)).ToList();
            Assert.Equal(expected.Take(actual.Count), actual);
        }
    }

    static IEnumerable<int> BitsOf(byte value, int count) => Enumerable.Range(1, count).Select(i => (value >> (count - i)) & 1);

    // A part is a data level, a pilot's ±4/3 or the ±1 of TPS.
    static double DistanceFromLevel(double part, double unit) => Math.Min(
        Math.Abs(part - (Math.Round(part * unit) / unit)), Math.Min(Math.Abs(Math.Abs(part) - (4.0 / 3)), Math.Abs(Math.Abs(part) - 1)));

    static string Digest(int blocks, int bytes, Action<Span<byte>> read)
    {
        var all = new byte[blocks * bytes];
        for (var block = 0; block < blocks; block++)
        {
            read(all.AsSpan(block * bytes, bytes));
        }

        return Convert.ToHexStringLower(SHA256.HashData(all));
    }

    sealed record Digests(uint Seed, int Packets, string Input, string Outer, string Inner, string Carriers);
}
