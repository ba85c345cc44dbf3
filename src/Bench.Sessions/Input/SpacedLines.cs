using static Bench.Sessions.TableSyntax;

namespace Bench.Sessions;

/// <summary>Reads a table that is aligned with spaces as one that has tabs. It works line by line, so the text is never copied.</summary>
internal sealed class SpacedLines(string text) : TextReader
{
    readonly StringReader lines = new(text);
    ReadOnlyMemory<char> rest;

    public override string? ReadLine() => lines.ReadLine() is { } line ? CellSpace().Replace(line.Trim(' ', '\t'), "\t") : null;

    public override int Read(char[] buffer, int index, int count)
    {
        if (rest.IsEmpty && ReadLine() is { } line)
        {
            rest = (line + "\n").AsMemory();
        }

        var length = Math.Min(count, rest.Length);
        rest[..length].CopyTo(buffer.AsMemory(index));
        rest = rest[length..];
        return length;
    }

    protected override void Dispose(bool disposing)
    {
        lines.Dispose();
        base.Dispose(disposing);
    }
}
