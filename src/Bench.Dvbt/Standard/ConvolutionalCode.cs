using System.Numerics;

namespace Bench.Dvbt;

/// <summary>The inner code of EN 300 744: 64 states, generators 171 and 133 octal, and its puncturing.</summary>
internal static class ConvolutionalCode
{
    public const int Memory = 6;

    /// <summary>Output X (0) or Y (1), from a register whose bit d is the input of d steps ago.</summary>
    public static int Output(int register, int which) =>
        BitOperations.PopCount((uint)register & (which == 0 ? 0b1001111u : 0b1101101u)) & 1;

    /// <summary>The bits that one puncturing period sends, as places in the sequence X1 Y1 X2 Y2 and so on.</summary>
    public static int[] SentPlaces(CodeRate rate) => rate switch
    {
        CodeRate.Rate1of2 => [0, 1],
        CodeRate.Rate2of3 => [0, 1, 3],
        CodeRate.Rate3of4 => [0, 1, 3, 4],
        CodeRate.Rate5of6 => [0, 1, 3, 4, 7, 8],
        CodeRate.Rate7of8 => [0, 1, 3, 5, 7, 8, 11, 12],
        _ => throw new ArgumentOutOfRangeException(nameof(rate)),
    };

    /// <summary>The place in X1 Y1 X2 Y2 and so on of the sent bit with this number.</summary>
    public static int PlaceOf(CodeRate rate, int sentBit)
    {
        var places = SentPlaces(rate);
        return (sentBit / places.Length * 2 * (int)rate) + places[sentBit % places.Length];
    }
}
