using CsCheck;

namespace Bench.Visa.Tests;

public sealed class DecoderTests
{
    // Small numbers and the marks of both protocols get past the first check far more often than random bytes do.
    static readonly Gen<byte[]> Noise = Gen.OneOf(
            Gen.UInt[0, 24], Gen.Const(0u), Gen.UInt[0x8000_0000, 0x8000_0040], Gen.UInt[0x4853_0000, 0x4853_1900], Gen.UInt)
        .Array[0, 24]
        .Select(Gen.Int[0, 3], (words, cut) => words.SelectMany(word => BitConverter.GetBytes(word).Reverse()).SkipLast(cut).ToArray());

    [Fact]
    public void A_call_has_the_layout_of_RFC_5531() => Assert.Equal(
        "80000034" + "00000007" + "00000000" + "00000002" + "000607AF" + "00000001" + "0000000A" + new string('0', 32)
            + "00000005" + "696E737430000000",
        Convert.ToHexString(new XdrWriter().BeginCall(7, 0x0607AF, 1, 10).Bytes("inst0"u8).Finish().Span));

    [Fact]
    public void A_HiSLIP_message_has_the_layout_of_IVI_6_1() => Assert.Equal(
        "4853" + "07" + "01" + "FFFFFF02" + "0000000000000002" + "310A",
        Convert.ToHexString(new HislipMessage(HislipType.DataEnd, 1, 0xFFFF_FF02, "1\n"u8.ToArray()).Encode()));

    [Fact]
    public void A_record_is_the_same_however_it_is_fragmented_and_is_not_given_before_its_last_byte() =>
        Gen.Byte.Array[0, 9].Array[1, 5].Seeded().Sample(
            fragments =>
            {
                byte Mark(int index) => index == fragments.Length - 1 ? (byte)0x80 : (byte)0;
                byte[] wire = [.. fragments.SelectMany((f, i) => (byte[])[Mark(i), 0, 0, (byte)f.Length, .. f])];

                Assert.All(Enumerable.Range(0, wire.Length), cut => Assert.False(Rpc.TryDecodeRecord(wire.AsMemory(0, cut), out _, out _)));
                Assert.True(Rpc.TryDecodeRecord((byte[])[.. wire, 1, 2, 3], out var record, out var consumed));
                Assert.Equal(fragments.SelectMany(f => f), record.ToArray());
                Assert.Equal(wire.Length, consumed);
            });

    [Fact]
    public void A_HiSLIP_message_reads_back_and_is_not_given_before_its_last_byte() =>
        Gen.Select(Gen.Byte, Gen.Byte, Gen.UInt, Gen.Byte.Array[0, 40]).Seeded().Sample(
            (type, control, parameter, payload) =>
            {
                var wire = new HislipMessage((HislipType)type, control, parameter, payload).Encode();

                Assert.All(Enumerable.Range(0, wire.Length), cut => Assert.False(HislipMessage.TryDecode(wire.AsMemory(0, cut), out _)));
                Assert.True(HislipMessage.TryDecode((byte[])[.. wire, 1], out var read));
                Assert.Equal((type, control, parameter), ((byte)read.Type, read.Control, read.Parameter));
                Assert.Equal(payload, read.Payload.ToArray());
            });

    [Fact]
    public void Any_bytes_give_a_value_or_a_protocol_fault() => Noise.Seeded().Sample(
        bytes =>
        {
            Action[] decoders =
            [
                () => Rpc.TryDecodeRecord(bytes, out _, out _),
                () => Rpc.DecodeCall((byte[])[0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 2, .. bytes]).Arguments.Bytes(),
                () => Rpc.DecodeReply((byte[])[0, 0, 0, 1, 0, 0, 0, 1, .. bytes], 1).Bytes(),
                () => HislipMessage.TryDecode(bytes, out _),
                () => Assert.InRange(new HislipMessage(default, Payload: bytes).PayloadLimit, 1, 1 << 20),
            ];
            Assert.All(
                decoders, decode => Assert.True(Record.Exception(decode) is null or TransportException { Fault: TransportFault.Protocol }));
        },
        iter: 3000);

    [Fact]
    public void A_huge_length_is_refused_from_its_header_alone()
    {
        Assert.Throws<TransportException>(() => Rpc.TryDecodeRecord(Convert.FromHexString("FFFFFFFF"), out _, out _));
        Assert.Throws<TransportException>(() => HislipMessage.TryDecode(Convert.FromHexString("48530700000000000000000000100001"), out _));
    }

    [Fact]
    public void Empty_fragments_cannot_go_on_for_ever() =>
        Assert.Throws<TransportException>(() => Rpc.TryDecodeRecord(new byte[2 << 20], out _, out _));
}
