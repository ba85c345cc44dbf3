using System.Text.Json;

namespace Bench.Cli.Tests;

/// <summary>Reads a journal as another program would, with nothing but a JSON parser.</summary>
internal static class JournalLines
{
    /// <summary>The whole lines of these types.</summary>
    public static IEnumerable<JsonElement> Of(string journal, params string[] types) => File.ReadAllText(journal).Split('\n').SkipLast(1)
        .Where(line => types.Any(type => line.StartsWith($"{{\"type\":\"{type}\"", StringComparison.Ordinal)))
        .Select(line => JsonElement.Parse(line));

    /// <summary>The job and the point of each search that ran to a result, as often as it did.</summary>
    public static List<(double Job, double Point)> FinishedPoints(string journal)
    {
        var entries = Of(journal, "search", "search-end").ToList();
        return
        [
            .. from pair in entries.Zip(entries.Skip(1))
               where pair.First.TryGetProperty("point", out _) && pair.Second.Text("type") == "search-end"
               where pair.Second.Text("outcome") is not ("discarded" or "failed")
               select (pair.First.Number("job"), pair.First.Number("point")),
        ];
    }

    /// <summary>The last command that switched RF, and the last that set the attenuator.</summary>
    public static (string Output, string Attenuation) LastSettings(string journal)
    {
        var sent = Of(journal, "exchange").Where(line => line.Text("kind") == "write").Select(line => line.Text("data")!.Trim()).ToList();
        string Last(string header) => sent.FindLast(command => command.StartsWith(header, StringComparison.Ordinal))![header.Length..];
        return (Last("OUTP "), Last("ATT1:ATT "));
    }
}
