namespace Bench.Dvbt;

/// <summary>An endless signal that is made in blocks of its own size, and read in pieces of any size.</summary>
internal abstract class SampleSource
{
    int unread;

    /// <summary>The samples that <see cref="MakeBlock"/> made last.</summary>
    protected abstract ComplexSpan Block { get; }

    public void Read(ComplexSpan destination)
    {
        while (destination.Length > 0)
        {
            if (unread == 0)
            {
                MakeBlock();
                unread = Block.Length;
            }

            var count = Math.Min(unread, destination.Length);
            Block[^unread..][..count].CopyTo(destination);
            destination = destination[count..];
            unread -= count;
        }
    }

    protected abstract void MakeBlock();

    /// <summary>Makes the next read start with a new block.</summary>
    protected void DropBlock() => unread = 0;
}
