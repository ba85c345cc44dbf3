using static System.FormattableString;

namespace Bench.Sessions;

/// <summary>Splits a journal into lines of bytes, without decoding them.</summary>
internal static class JournalLineReader
{
    const int LongestLine = 64 << 20;

    /// <summary>Each line without its LF, and the position just after it. The next line overwrites the memory.</summary>
    public static IEnumerable<(ReadOnlyMemory<byte> Line, long End)> Read(Stream stream, string name)
    {
        var buffer = new byte[1 << 16];
        var start = 0;
        var filled = 0;
        var position = 0L;
        while (true)
        {
            var length = buffer.AsSpan(start, filled - start).IndexOf((byte)'\n');
            if (length >= 0)
            {
                position += length + 1;
                yield return (buffer.AsMemory(start, length), position);
                start += length + 1;
                continue;
            }

            buffer.AsSpan(start, filled - start).CopyTo(buffer);
            filled -= start;
            start = 0;
            if (filled >= LongestLine)
            {
                throw new InputException(
                    Invariant($"{name} has a line of over {LongestLine >> 20} MB."), "Give a session's folder, or its session.jsonl.");
            }

            if (filled == buffer.Length)
            {
                Array.Resize(ref buffer, 2 * filled);
            }

            var read = stream.Read(buffer, filled, buffer.Length - filled);
            if (read == 0)
            {
                yield return (buffer.AsMemory(0, filled), position + filled);
                yield break;
            }

            filled += read;
        }
    }
}
