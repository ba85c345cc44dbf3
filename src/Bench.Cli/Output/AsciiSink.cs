using System.Buffers;
using System.Text;

namespace Bench.Cli;

/// <summary>Passes JSON on as it is written, so that a long session's output is never held whole.</summary>
internal sealed class AsciiSink(TextWriter output) : IBufferWriter<byte>
{
    byte[] buffer = new byte[1 << 14];

    public void Advance(int count) => output.Write(Encoding.ASCII.GetString(buffer, 0, count));

    public Memory<byte> GetMemory(int sizeHint = 0) => buffer = sizeHint > buffer.Length ? new byte[sizeHint] : buffer;

    public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;
}
