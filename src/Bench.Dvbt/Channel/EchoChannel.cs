using System.Numerics;

namespace Bench.Dvbt;

/// <summary>
/// Convolves the stream of samples with an impulse response, by overlap-save, so 40 paths cost no more than one. It knows nothing of
/// symbols. The direct path keeps its timing: for pre-echoes the channel reads ahead.
/// </summary>
internal sealed class EchoChannel : SampleSource
{
    const int SmallestFft = 1024;

    readonly SampleSource source;
    readonly int overlap;
    readonly Fft fft;
    readonly ComplexBuffer gains;
    readonly ComplexBuffer input;
    readonly ComplexBuffer spectrum;
    readonly ComplexBuffer output;

    EchoChannel(SampleSource source, ImpulseResponse response, BufferPool pool)
    {
        this.source = source;
        overlap = Simd.RoundUp(response.Taps.Count - 1);
        var size = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(SmallestFft, 5 * overlap / 2));
        fft = new(size, pool);
        (gains, input) = (pool.TakeComplex(size), pool.TakeComplex(size));
        (spectrum, output) = (pool.TakeComplex(size), pool.TakeComplex(size));

        var taps = output.Span;
        for (var i = 0; i < response.Taps.Count; i++)
        {
            taps[i] = response.Taps[i] / size;
        }

        fft.Forward(taps, gains.Span);
        source.Read(input.Span[(size + response.First)..]);
    }

    protected override ComplexSpan Block => output.Span[overlap..];

    public static SampleSource After(SampleSource source, ImpulseResponse response, BufferPool pool) =>
        response.Taps.Count == 1 ? source : new EchoChannel(source, response, pool);

    protected override void MakeBlock()
    {
        input.Span[^overlap..].CopyTo(input.Span);
        source.Read(input.Span[overlap..]);
        fft.Forward(input.Span, spectrum.Span);
        spectrum.Span.MultiplyBy(gains.Span);
        fft.Inverse(spectrum.Span, output.Span);
    }
}
