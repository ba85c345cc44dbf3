using CsCheck;

namespace Bench.Streams.Tests;

public class ReaderProperties
{
    const int Count = 40;

    static readonly Gen<int> Spacing = Gen.Int[0, 3].Select(i => new[] { 188, 192, 204, 208 }[i]);
    static readonly byte[][] Sent = [.. Racks.Packets(Count).Chunk(TsPacket.Length)];

    [Fact]
    public void Packets_are_found_whatever_their_spacing_the_pieces_and_what_came_before() =>
        Gen.Select(Spacing, Gen.Int[1, 3000], Gen.Byte[0, 0x46].Array[0, 500]).Sample((spacing, piece, before) =>
        {
            var spaced = Sent.SelectMany(packet => spacing == 192 ? [0, 1, 2, 3, .. packet] : packet.Concat(new byte[spacing - 188]));

            Assert.Equal(Sent, Frame([.. before, .. spaced], piece));
        });

    [Fact]
    public void Bytes_that_are_cut_out_cost_only_the_packets_that_they_touch_and_the_next() =>
        Gen.Select(Gen.Int[6 * 188, 20 * 188], Gen.Int[1, 600], Gen.Int[1, 3000]).Sample((at, length, piece) =>
        {
            var stream = Racks.Packets(Count);
            var found = Frame([.. stream[..at], .. stream[(at + length)..]], piece);

            var untouched = Sent.Where((_, i) => i < at / 188 || i > ((at + length) / 188) + 2);
            Assert.All(untouched, packet => Assert.Contains(packet, found));
        });

    [Fact]
    public void No_bytes_at_all_upset_a_reader_or_pass_for_a_numbered_packet() =>
        Gen.OneOf(Gen.Byte, Gen.Const((byte)0x47), Gen.Const((byte)0x47), Gen.Const((byte)0x90)).Array[0, 5000].Sample(bytes =>
        {
            var checker = new ContinuityChecker();
            var found = Frame(bytes, 1316);
            found.ForEach(packet => checker.Take(packet));
            new RtpReader().Read(bytes, out var payload);

            Assert.All(found, packet => Assert.Null(new NumberedPackets(1).Identify(packet)));
            Assert.Equal(found.Count, checker.Totals.Received);
            Assert.InRange(payload.Length, 0, Math.Max(0, bytes.Length - 12));
        });

    [Fact]
    public void Any_change_to_a_numbered_packet_makes_it_incorrect() =>
        Gen.Select(Gen.Int[2, Count - 1], Gen.Int[0, 187], Gen.Byte[1, 255]).Sample((number, at, flip) =>
        {
            var packets = new NumberedPackets(1);
            var changed = Sent[number].ToArray();
            changed[at] ^= flip;

            Assert.Equal((number, true), packets.Identify(Sent[number]));
            Assert.Equal(at is >= 12 and < 20 ? null : (number, false), packets.Identify(changed));
            Assert.Null(new NumberedPackets(2).Identify(Sent[number]));
        });

    [Fact]
    public void An_rtp_payload_lies_between_any_header_and_any_padding() =>
        Gen.Select(Gen.Int[0, 15], Gen.Int[-1, 20], Gen.Byte[0, 40], Gen.Byte.Array[0, 1400]).Sample((sources, words, padding, sent) =>
        {
            byte[] extension = words < 0 ? [] : [0xBE, 0xDE, 0, (byte)words, .. new byte[4 * words]];
            var first = (byte)(0x80 | (padding > 0 ? 0x20 : 0) | (words < 0 ? 0 : 0x10) | sources);
            byte[] datagram = [first, 33, .. new byte[10 + (4 * sources)], .. extension, .. sent, .. Enumerable.Repeat(padding, padding)];

            Assert.Equal(RtpArrival.InOrder, new RtpReader().Read(datagram, out var payload));
            Assert.Equal(sent, payload.ToArray());
        });

    [Fact]
    public void Only_the_next_rtp_sequence_number_is_in_order() =>
        Gen.Select(Gen.OneOf(Gen.UShort, Gen.Const(ushort.MaxValue)), Gen.Int[-3, 3]).Sample((first, step) =>
        {
            var reader = new RtpReader();
            reader.Read(Datagram(first), out _);

            var expected = step switch { 0 => RtpArrival.Repeated, 1 => RtpArrival.InOrder, _ => RtpArrival.AfterGap };
            Assert.Equal(expected, reader.Read(Datagram(first + step), out _));

            static byte[] Datagram(int sequence) => [0x80, 33, (byte)(sequence >> 8), (byte)sequence, .. new byte[8]];
        });

    [Fact]
    public void Packets_taken_out_and_flagged_are_each_counted_once() =>
        Gen.Int[0, 19].Array[200].Sample(fates =>
        {
            const int TakenOut = 0, Flagged = 1, FlaggedWithWrongPid = 2;
            var checker = new ContinuityChecker();
            int[] all = [9, 9, 9, .. fates, 9];
            foreach (var (fate, packet) in all.Zip(Racks.Packets(all.Length + 2).Chunk(TsPacket.Length).Skip(2)))
            {
                packet[1] |= (byte)(fate is Flagged or FlaggedWithWrongPid ? 0x80 : 0);
                packet[2] ^= (byte)(fate == FlaggedWithWrongPid ? 0x55 : 0);
                if (fate != TakenOut)
                {
                    checker.Take(packet);
                }
            }

            Assert.Equal(fates.Count(fate => fate is Flagged or FlaggedWithWrongPid), checker.Totals.Flagged);
            Assert.Equal(fates.Count(fate => fate == TakenOut), checker.Totals.Missing);
        });

    static List<byte[]> Frame(byte[] stream, int piece)
    {
        List<byte[]> found = [];
        var framer = new PacketFramer(packet => found.Add(packet.ToArray()));
        foreach (var part in stream.Chunk(piece))
        {
            framer.Push(part);
        }

        return found;
    }
}
