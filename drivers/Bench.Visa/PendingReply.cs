namespace Bench.Visa;

/// <summary>A piece of a reply that has come, handed out in parts where the caller's buffer is the smaller.</summary>
sealed class PendingReply
{
    ReadOnlyMemory<byte> data;
    bool end;

    public bool Any => end || !data.IsEmpty;

    public ReadOnlyMemory<byte> Data => data;

    public void Set(ReadOnlyMemory<byte> piece, bool endsReply)
    {
        data = piece;
        end = endsReply;
    }

    public void Clear() => Set(default, false);

    public Received Take(Memory<byte> buffer)
    {
        var count = Math.Min(buffer.Length, data.Length);
        data[..count].CopyTo(buffer);
        var received = new Received(count, end && count == data.Length);
        Set(data[count..], end && !received.End);
        return received;
    }
}
