using System.Numerics;

namespace Bench.Dvbt;

/// <summary>One transmission, from random packets to a count of wrong bits. It depends on nothing but its arguments.</summary>
internal static class Burst
{
    public static long CountErrors(DvbtLink link, double noiseToDirect, int bits, ulong seed, Workspace workspace)
    {
        var mode = link.Mode;

        // Before the counted symbols, the echoes must arrive and the estimator must fill. Four symbols are a whole number of bytes.
        var leadIn = Simd.RoundUp(IChannelEstimator.Reach + 1 + (link.Response.Last / mode.SymbolSamples), 4);

        // One more symbol is decoded than counted, to give the decoder a margin at each end.
        var decodedSymbols = (Simd.RoundUp(bits, mode.BitsPerSymbol) / mode.BitsPerSymbol) + 1;
        var sent = workspace.Take<byte>(((leadIn + decodedSymbols) * mode.BitsPerSymbol / 8) + (2 * ReedSolomon.CodedBytes));
        var coder = new OuterCoder(new RandomPackets((uint)Seeds.Derive(seed, 0))).Primed();
        var modulator = new Modulator(mode, Recorded(coder, sent), workspace);
        var channel = EchoChannel.After(modulator, link.Response, workspace);
        var noise = GaussianNoise.RelativeToSignal(mode, noiseToDirect, Seeds.Derive(seed, 1));
        IChannelEstimator estimator = link.Receiver == ReceiverKind.Ideal
            ? new KnownChannel(mode, link.Response, link.Timing, workspace)
            : new PilotEstimator(mode, link.Timing, workspace);
        var demodulator = new Demodulator(mode, link.Timing, estimator, workspace);
        var decoder = new ViterbiDecoder(mode.CodeRate, mode.BitsPerSymbol, decodedSymbols * mode.BitsPerSymbol, workspace);

        var samples = workspace.TakeComplex(mode.SymbolSamples).Span;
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

    // Keeps a copy of as much as fits. The modulator runs on beyond that, into symbols that are never decoded.
    static CodedPacketReader Recorded(OuterCoder coder, Buffer<byte> copy)
    {
        var kept = 0;
        return coded =>
        {
            coder.Read(coded);
            kept += coded.TryCopyTo(copy.Span[kept..]) ? coded.Length : 0;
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
