using MathNet.Numerics.Distributions;

namespace Bench.Dvbt.Tests;

public sealed class ViterbiTests
{
    // Clean bits at both ends pin the state there, so that the two decoders solve the same problem.
    const int CleanSteps = 48;

    // Each noise gives a BER of about 1e-2: near the loss of lock, where survivors merge most slowly.
    [Theory]
    [InlineData(CodeRate.Rate1of2, 0.85)]
    [InlineData(CodeRate.Rate2of3, 0.68)]
    [InlineData(CodeRate.Rate3of4, 0.6)]
    [InlineData(CodeRate.Rate5of6, 0.53)]
    [InlineData(CodeRate.Rate7of8, 0.48)]
    public void The_vector_decoder_finds_as_good_a_path_as_a_plain_one(CodeRate rate, double noise)
    {
        var (sent, pairs) = Transmit(rate, steps: 40_000, amplitude: 24, noise);

        var (plain, vector) = (PlainViterbi.Decode(pairs), Decode(rate, pairs, piece: 3000));

        Assert.InRange(plain.Zip(sent).Count(bit => bit.First != bit.Second), 40, 4000);
        Assert.Equal(PlainViterbi.Metric(plain, pairs), PlainViterbi.Metric(vector, pairs));
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.8)]
    public void The_largest_soft_values_do_not_overflow_the_metrics(double noise)
    {
        var (_, pairs) = Transmit(CodeRate.Rate1of2, steps: 20_000, amplitude: 1e6, noise);

        var vector = Decode(CodeRate.Rate7of8, pairs, piece: 1000);

        Assert.Equal(PlainViterbi.Metric(PlainViterbi.Decode(pairs), pairs), PlainViterbi.Metric(vector, pairs));
    }

    [Theory]
    [InlineData(104, 104)]
    [InlineData(8191, 1)]
    [InlineData(8193, 8193)]
    [InlineData(16_500, 777)]
    [InlineData(50_001, 31_752)]
    public void A_stream_of_any_length_comes_back_whole_in_pieces_of_any_size(int steps, int piece)
    {
        var (sent, pairs) = Transmit(CodeRate.Rate3of4, steps, amplitude: 24, noise: 0.2);

        Assert.Equal(sent, Decode(CodeRate.Rate3of4, pairs, piece));
    }

    static (int[] Sent, sbyte[] Pairs) Transmit(CodeRate rate, int steps, double amplitude, double noise)
    {
        var random = new Random(steps + (int)rate);
        var sent = Enumerable.Range(0, steps).Select(_ => random.Next(2)).ToArray();
        var places = ConvolutionalCode.SentPlaces(rate);
        return (sent, [.. PlainViterbi.Encode(sent).Select((bit, i) =>
        {
            var soft = i / 2 < CleanSteps || i / 2 >= steps - CleanSteps ? 1e6 * (1 - (2 * bit))
                : places.Contains(i % (2 * (int)rate)) ? amplitude * Normal.Sample(random, 1 - (2 * bit), noise)
                : 0;
            return (sbyte)Math.Clamp(Math.Round(soft), -Trellis.LargestSoftValue, Trellis.LargestSoftValue);
        })]);
    }

    static int[] Decode(CodeRate rate, sbyte[] pairs, int piece)
    {
        var decoder = new ViterbiDecoder(rate, piece, pairs.Length / 2, new());
        foreach (var chunk in pairs.Chunk(2 * piece))
        {
            chunk.CopyTo(decoder.Input);
            decoder.Advance(chunk.Length / 2);
        }

        var bytes = decoder.Finish().ToArray();
        return [.. Enumerable.Range(0, pairs.Length / 2).Select(bit => (bytes[bit / 8] >> (7 - (bit % 8))) & 1)];
    }
}
