using System.Text.Json;

namespace Bench.Cli.Tests;

/// <summary>Reads a journal as another program would, with nothing but a JSON parser.</summary>
internal static class JournalLines
{
    /// <summary>The whole lines of these types.</summary>
    public static IEnumerable<JsonElement> Of(string journal, params string[] types) => File.ReadAllText(journal).Split('\n').SkipLast(1)
        .Where(line => types.Any(type => line.StartsWith($"{{\"type\":\"{type}\"", StringComparison.Ordinal)))
        .Select(line => JsonElement.Parse(line));

    /// <summary>The job and the point of each measurement that ran to a result, as often as it did.</summary>
    public static List<(double Job, double Point)> FinishedPoints(string journal)
    {
        var entries = Of(journal, "search", "search-end").ToList();
        var searches = (
            from pair in entries.Zip(entries.Skip(1))
            where pair.First.TryGetProperty("point", out _) && pair.Second.Text("type") == "search-end"
            where pair.Second.Text("outcome") is not ("discarded" or "failed")
            select pair.First).ToList();

        // An END on the attenuator is not finished before its second lock.
        static bool IsRepeat(JsonElement search) => search.TryGetProperty("is_repeat", out _);
        static bool NeedsRelock(JsonElement search) =>
            search.Text("knob") == "attenuation" && !search.GetProperty("is_reference").GetBoolean();
        return
        [
            .. searches
                .Where((search, i) => !IsRepeat(search) && (!NeedsRelock(search) || searches.Skip(i + 1).Take(1).Any(IsRepeat)))
                .Select(search => (search.Number("job"), search.Number("point"))),
        ];
    }

    /// <summary>The index of the line at which the search for a point begins, where points count from 0 through all the jobs.</summary>
    public static int StartOfPoint(string[] lines, int point) => lines.Index()
        .Where(line => line.Item.StartsWith("{\"type\":\"search\"", StringComparison.Ordinal))
        .Select(line => (line.Index, Search: JsonElement.Parse(line.Item)))
        .Where(line => line.Search.TryGetProperty("point", out _))
        .DistinctBy(line => (line.Search.Number("job"), line.Search.Number("point")))
        .ElementAt(point).Index;

    /// <summary>The last command that switched RF, and the last that set the attenuator.</summary>
    public static (string Output, string Attenuation) LastSettings(string journal)
    {
        var sent = Of(journal, "exchange").Where(line => line.Text("kind") == "write").Select(line => line.Text("data")!.Trim()).ToList();
        string Last(string header) => sent.FindLast(command => command.StartsWith(header, StringComparison.Ordinal))![header.Length..];
        return (Last("OUTP "), Last("ATT1:ATT "));
    }
}
