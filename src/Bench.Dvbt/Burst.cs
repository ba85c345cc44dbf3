using System.Numerics;

namespace Bench.Dvbt;

/// <summary>One transmission, from random packets to a count of wrong bits. It depends on nothing but its arguments.</summary>
internal static class Burst
{
    public static long CountErrors(DvbtLink link, double noiseToDirect, int bits, ulong seed, BufferPool pool)
    {
        var mode = link.Mode;

        // Before the counted symbols, the echoes must arrive and the estimator must fill. Four symbols are a whole number of bytes.
        var leadIn = Simd.RoundUp(IChannelEstimator.Reach + 1 + (link.Response.Last / mode.SymbolSamples), 4);

        // One more symbol is decoded than counted, to give the decoder a margin at each end.
        var decodedSymbols = (Simd.RoundUp(bits, mode.BitsPerSymbol) / mode.BitsPerSymbol) + 1;
        var sentSymbols = leadIn + decodedSymbols + IChannelEstimator.Reach + 1 - (link.Response.First / mode.SymbolSamples);
        var sent = CodePackets((sentSymbols * mode.BitsPerSymbol / 8 / ReedSolomon.CodedBytes) + 1, (uint)Seeds.Derive(seed, 0), pool);
        var modulator = new Modulator(mode, Looped(sent), pool);
        var channel = EchoChannel.After(modulator, link.Response, pool);
        var noise = GaussianNoise.RelativeToSignal(mode, noiseToDirect, Seeds.Derive(seed, 1));
        IChannelEstimator estimator = link.Receiver == ReceiverKind.Ideal
            ? new KnownChannel(mode, link.Response, link.Timing, pool)
            : new PilotEstimator(mode, link.Timing, pool);
        var demodulator = new Demodulator(mode, link.Timing, estimator, pool);
        var decoder = new ViterbiDecoder(mode.CodeRate, mode.BitsPerSymbol, decodedSymbols * mode.BitsPerSymbol, pool);

        var samples = pool.TakeComplex(mode.SymbolSamples).Span;
        for (var symbol = -leadIn - IChannelEstimator.Reach; symbol < decodedSymbols; symbol++)
        {
            channel.Read(samples);
            noise.AddTo(samples);
            demodulator.Receive(samples);
            if (symbol >= 0)
            {
                demodulator.Demodulate(decoder.Input);
                decoder.Advance(mode.BitsPerSymbol);
            }
        }

        var margin = ViterbiDecoder.MarginSteps(mode.CodeRate) / 8;
        return Differences(sent.Span[((leadIn * mode.BitsPerSymbol / 8) + margin)..], decoder.Finish()[margin..], bits);
    }

    // All at once, while the coder's tables are in the cache.
    static Buffer<byte> CodePackets(int packets, uint seed, BufferPool pool)
    {
        var coder = new OuterCoder(new RandomPackets(seed)).Primed();
        var coded = pool.Take<byte>(packets * ReedSolomon.CodedBytes);
        for (var packet = 0; packet < packets; packet++)
        {
            coder.Read(coded.Span.Slice(packet * ReedSolomon.CodedBytes, ReedSolomon.CodedBytes));
        }

        return coded;
    }

    // The channel reads ahead, by up to the length of its FFT. What it takes past the end reaches no counted bit.
    static CodedPacketReader Looped(Buffer<byte> sent)
    {
        var next = 0;
        return coded =>
        {
            sent.Span.Slice(next, coded.Length).CopyTo(coded);
            next = (next + coded.Length) % sent.Span.Length;
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static long Differences(ReadOnlySpan<byte> a, ReadOnlySpan<byte> b, int bits)
    {
        long count = 0;
        var bit = 0;
        for (; bit + 64 <= bits; bit += 64)
        {
            count += BitOperations.PopCount(MemoryMarshal.Read<ulong>(a[(bit / 8)..]) ^ MemoryMarshal.Read<ulong>(b[(bit / 8)..]));
        }

        for (; bit < bits; bit++)
        {
            count += ((a[bit / 8] ^ b[bit / 8]) >> (7 - (bit % 8))) & 1;
        }

        return count;
    }
}
