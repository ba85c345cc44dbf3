using System.Numerics;

namespace Bench.Dvbt.Tests;

internal static class Signals
{
    public static Complex[] Read(SampleSource source, int count)
    {
        var samples = Zeros(count);
        source.Read(samples);
        return ToArray(samples);
    }

    public static ComplexSpan Zeros(int count) => new(new float[count], new float[count]);

    public static Complex[] ToArray(ComplexSpan samples)
    {
        var values = new Complex[samples.Length];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = samples[i];
        }

        return values;
    }

    public static EchoProfile Echoes(string text) =>
        BuiltInEchoes.Find(text) ?? EchoProfile.Of([.. text.Split(' ').Select(Quantities.ParseEcho)]);
}

/// <summary>A signal that is given as a function of the sample's number.</summary>
internal sealed class FunctionSource(Func<int, Complex> valueAt) : SampleSource
{
    readonly ComplexBuffer block = new BufferPool().TakeComplex(100);
    int next;

    protected override ComplexSpan Block => block.Span;

    protected override void MakeBlock()
    {
        var samples = Block;
        for (var i = 0; i < samples.Length; i++)
        {
            samples[i] = valueAt(next++);
        }
    }
}
