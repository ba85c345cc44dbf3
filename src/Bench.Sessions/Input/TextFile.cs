using System.Buffers;
using System.Text;
using System.Text.Unicode;
using static System.FormattableString;

namespace Bench.Sessions;

/// <summary>Reads a user's file as text, whichever common encoding it was saved in.</summary>
internal static class TextFile
{
    /// <summary>The limit on an echo list, a plan, a profile or a settings file.</summary>
    public const int MostMegabytes = 4;

    public const int Megabyte = 1 << 20;

    // On Windows, the code page in which this computer's Excel and Notepad save "ANSI" text. Elsewhere there is none.
    static Encoding LocalCodePage =>
        CodePagesEncodingProvider.Instance.GetEncoding(0) ?? CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>The path of a file that another file names. A name written on Windows is found anywhere.</summary>
    public static string Beside(string directory, string name) =>
        Path.Combine(directory, File.Exists(Path.Combine(directory, name)) || OperatingSystem.IsWindows() ? name : name.Replace('\\', '/'));

    /// <summary>Reads a file. <paramref name="note"/> is told if the encoding had to be guessed.</summary>
    public static string Read(string path, Action<string>? note = null) => Decode(ReadBytes(path, MostMegabytes), path, note);

    public static ArraySegment<byte> ReadBytes(string path, int mostMegabytes)
    {
        try
        {
            // Excel keeps a CSV open for writing, and lets others read it only if they allow that.
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            return ReadAtMost(file, mostMegabytes * Megabyte) ?? throw new InputException(
                Invariant($"{path} is larger than the limit of {mostMegabytes} MB."), "Check that it is the right file.");
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException($"There is no file {PlainText.Clean(path)}.", "Check its name and its folder.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Directory.Exists(path)
                ? new InputException($"{path} is a folder.", "Name a file in it.", error)
                : new InputException(
                    $"{path} cannot be read: {error.Message}", "Check its permissions, and close any program that has it open.", error);
        }
    }

    public static string Decode(ReadOnlySpan<byte> bytes, string source, Action<string>? note = null, Encoding? codePage = null)
    {
        var text = bytes switch
        {
            _ when WorkbookInput.IsZip(bytes) => throw new InputException(
                $"{source} is a workbook or a document, not a text file.", "Only echo lists and readings can be in a workbook."),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => throw new InputException(
                $"{source} is a workbook or a document of an old format, or has a password.",
                "Save it as plain text. Save a table as CSV, or as .xlsx with no password."),
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(bytes),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode.GetString(bytes),
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
            _ when Utf8.IsValid(bytes) || bytes.Contains((byte)0) => Encoding.UTF8.GetString(bytes),
            _ => DecodeLegacy(bytes, codePage ?? LocalCodePage, source, note),
        };

        // Old tools end a file with Ctrl-Z.
        text = text.TrimStart('\uFEFF').TrimEnd('\x1A');
        return text.IndexOf('\0') is >= 0 and var nul
            ? throw new InputException(
                Invariant($"{source}, line {text.AsSpan(0, nul).Count('\n') + 1}: There is a NUL byte, so this is not plain text."),
                "Save the file again as UTF-8 text.")
            : text;
    }

    static string DecodeLegacy(ReadOnlySpan<byte> bytes, Encoding codePage, string source, Action<string>? note)
    {
        note?.Invoke($"{source} is not UTF-8, so it was read as {codePage.WebName}. If a name looks wrong, save it as UTF-8.");
        if (!codePage.IsSingleByte)
        {
            return codePage.GetString(bytes);
        }

        // Byte by byte, since a file that two editors have saved can contain both encodings.
        var text = new char[bytes.Length];
        var length = 0;
        while (Utf8.ToUtf16(bytes, text.AsSpan(length), out var read, out var written, replaceInvalidSequences: false) is var status)
        {
            length += written;
            if (status == OperationStatus.Done)
            {
                break;
            }

            length += codePage.GetChars(bytes.Slice(read, 1), text.AsSpan(length));
            bytes = bytes[(read + 1)..];
        }

        return new(text, 0, length);
    }

    // A pipe has no length, so the limit is kept while reading too.
    static ArraySegment<byte>? ReadAtMost(FileStream file, int limit)
    {
        if (file.CanSeek && file.Length > limit)
        {
            return null;
        }

        using var all = new MemoryStream(file.CanSeek ? (int)file.Length : 0);
        var block = new byte[1 << 16];
        while (all.Length <= limit && file.Read(block) is > 0 and var count)
        {
            all.Write(block, 0, count);
        }

        return all.Length > limit ? default(ArraySegment<byte>?) : new(all.GetBuffer(), 0, (int)all.Length);
    }
}
