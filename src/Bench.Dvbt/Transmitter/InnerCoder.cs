using System.Buffers.Binary;
using System.Collections.Concurrent;

namespace Bench.Dvbt;

/// <summary>Writes the next 204 bytes that are to enter the inner coder.</summary>
internal delegate void CodedPacketReader(Span<byte> coded);

/// <summary>
/// The convolutional coder and puncturing. A cell's coded bits depend on at most 12 input bits and on where in the puncturing period
/// the cell starts, so each cell is one look-up.
/// </summary>
internal sealed class InnerCoder(DvbtMode mode, CodedPacketReader read)
{
    const int WindowBits = 12;

    static readonly ConcurrentDictionary<(CodeRate, int), Phase[]> PhasesByCode = new();

    readonly Phase[] phases = PhasesByCode.GetOrAdd((mode.CodeRate, mode.BitsPerCell), static code => MakePhases(code.Item1, code.Item2));

    // The first byte is the coder's memory, which starts at zero.
    readonly byte[] input = new byte[(mode.BitsPerSymbol / 8) + ReedSolomon.CodedBytes + (2 * sizeof(uint))];
    int bytesHeld = 1;
    int nextBit = 8;

    /// <summary>Writes one symbol's cells. Each has its coded bits in its low bits, the earliest highest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Span<byte> cells)
    {
        cells = cells[..mode.DataCells];
        for (; 8 * bytesHeld < nextBit + mode.BitsPerSymbol; bytesHeld += ReedSolomon.CodedBytes)
        {
            read(input.AsSpan(bytesHeld, ReedSolomon.CodedBytes));
        }

        var period = phases.Length;
        var bitsPerPeriod = period * mode.BitsPerSymbol / cells.Length;
        ref var bytes = ref input[0];
        for (var first = 0; first < period; first++)
        {
            ref var table = ref phases[first].Cells[0];
            nint bit = nextBit + phases[first].FirstInput - ConvolutionalCode.Memory;
            for (var cell = first; (uint)cell < (uint)cells.Length; cell += period, bit += bitsPerPeriod)
            {
                var word = BinaryPrimitives.ReadUInt32BigEndian(MemoryMarshal.CreateReadOnlySpan(ref bytes.At(bit >> 3), sizeof(uint)));
                cells[cell] = table.At((nint)((word << ((int)bit & 7)) >> (32 - WindowBits)));
            }
        }

        nextBit += mode.BitsPerSymbol;
        var spent = (nextBit / 8) - 1;
        input.AsSpan(spent..bytesHeld).CopyTo(input);
        (bytesHeld, nextBit) = (bytesHeld - spent, nextBit - (8 * spent));
    }

    static Phase[] MakePhases(CodeRate rate, int bitsPerCell)
    {
        var period = Enumerable.Range(1, 8).First(cells => cells * bitsPerCell % ((int)rate + 1) == 0);
        return [.. Enumerable.Range(0, period).Select(cell =>
            MakePhase([.. Enumerable.Range(cell * bitsPerCell, bitsPerCell).Select(bit => ConvolutionalCode.PlaceOf(rate, bit))]))];
    }

    static Phase MakePhase(int[] places)
    {
        var firstInput = places[0] / 2;
        var cells = new byte[1 << WindowBits];
        for (var window = 0; window < cells.Length; window++)
        {
            foreach (var place in places)
            {
                var register = window >> (WindowBits - 1 - ConvolutionalCode.Memory - ((place / 2) - firstInput));
                cells[window] = (byte)((cells[window] << 1) | ConvolutionalCode.Output(register, place % 2));
            }
        }

        return new(firstInput, cells);
    }

    readonly record struct Phase(int FirstInput, byte[] Cells);
}
