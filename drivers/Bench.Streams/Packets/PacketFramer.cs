using System.Text;

namespace Bench.Streams;

/// <summary>Finds the packets in bytes that come in pieces of any size. They may be 188, 192, 204 or 208 bytes apart.</summary>
sealed class PacketFramer(PacketHandler handler)
{
    // ETSI TR 101 290 takes five sync bytes in a row as synchronised.
    const int SyncsNeeded = 5;
    const int LongestSpacing = 208, FirstBytesKept = 40;
    const byte InvertedSync = 0xB8;

    static readonly int[] Spacings = [188, 192, 204, LongestSpacing];

    readonly byte[] buffer = new byte[64 * 1024];
    int held;
    int spacing;
    int toSkip;
    long bytes;

    /// <summary>How many bytes have come.</summary>
    public long Bytes => Interlocked.Read(ref bytes);

    /// <summary>The first few of them, for a message about a stream that is not what it should be.</summary>
    public string FirstBytes { get; private set; } = "";

    public void Push(ReadOnlySpan<byte> piece)
    {
        if (FirstBytes.Length < FirstBytesKept)
        {
            FirstBytes += Encoding.Latin1.GetString(piece[..Math.Min(piece.Length, FirstBytesKept - FirstBytes.Length)]);
        }

        Interlocked.Add(ref bytes, piece.Length);
        while (!piece.IsEmpty)
        {
            var count = Math.Min(piece.Length, buffer.Length - held);
            piece[..count].CopyTo(buffer.AsSpan(held));
            piece = piece[count..];
            held += count;
            var used = Frame(buffer.AsSpan(0, held));
            buffer.AsSpan(used..held).CopyTo(buffer);
            held -= used;
        }
    }

    /// <summary>Forgets a half-read packet, after a break in the stream.</summary>
    public void Restart()
    {
        held = 0;
        spacing = 0;
        toSkip = 0;
    }

    // A stream with its Reed-Solomon bytes may also keep the inverted sync byte of every eighth packet.
    static bool IsSync(byte value, int spacing) => value == TsPacket.SyncByte || (value == InvertedSync && spacing == 204);

    static int SpacingAt(ReadOnlySpan<byte> data)
    {
        foreach (var spacing in Spacings)
        {
            var syncs = 0;
            while (syncs < SyncsNeeded && IsSync(data[syncs * spacing], spacing))
            {
                syncs++;
            }

            if (syncs == SyncsNeeded)
            {
                return spacing;
            }
        }

        return 0;
    }

    /// <returns>How many bytes are done with.</returns>
    int Frame(Span<byte> data)
    {
        var at = 0;
        while (true)
        {
            var skipped = Math.Min(toSkip, data.Length - at);
            at += skipped;
            toSkip -= skipped;
            var rest = data[at..];
            if (spacing > 0 && rest.Length >= TsPacket.Length && IsSync(rest[0], spacing))
            {
                rest[0] = TsPacket.SyncByte;
                handler(rest[..TsPacket.Length]);
                toSkip = spacing;
            }
            else if (rest.Length <= (SyncsNeeded - 1) * LongestSpacing)
            {
                return at;
            }
            else if (spacing > 0 && IsSync(rest[spacing], spacing) && IsSync(rest[2 * spacing], spacing))
            {
                // Only this packet's sync byte is damaged.
                toSkip = spacing;
            }
            else
            {
                spacing = SpacingAt(rest);
                toSkip = spacing > 0 ? 0 : 1;
            }
        }
    }
}
