namespace Bench.Sessions.Tests;

internal static class ReadingsText
{
    /// <summary>Reads every row, so that every note is given and every error thrown.</summary>
    public static List<ReadingRow> Parse(string text, string source, Action<string>? note = null, Criterion? criterion = null) =>
        [.. ReadingsFile.Parse(text, source, note, criterion)];
}
