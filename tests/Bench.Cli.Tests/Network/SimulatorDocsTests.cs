using System.Text.RegularExpressions;
using Bench.Simulation;

namespace Bench.Cli.Tests;

/// <summary>Holds the tables of docs/simulator.md to the code.</summary>
public sealed partial class SimulatorDocsTests
{
    static readonly string Page = File.ReadAllText(Path.Combine(Workbench.Repository, "docs", "simulator.md"));

    [Fact]
    public void Every_setting_is_listed_with_its_default()
    {
        var listed = Rows("| Key | Default")
            .Concat(Rows("| Key in `Simulator:Faults`").Select(row => (Key: $"Faults:{row.Key}", row.Value))).ToList();
        var defaults = FlatKeys.Of(new SimulatorSettings());

        // The traits are off by default, so their table has no such column.
        var traits = Table("| Key | Meaning").SelectMany(line => Key().Matches(line.Split('|')[1])).Select(key => key.Groups[1].Value);

        // A key with no value of its own is described in words.
        var given = listed.Where(row => defaults.GetValueOrDefault(row.Key) is not (null or ""))
            .Select(row => new FlatValue(row.Key, row.Value, "the page"));

        Assert.Equal(defaults.Keys.Order(), listed.Select(row => row.Key).Concat(traits).Order());
        Assert.Equal(new SimulatorSettings(), Binder.Bind<SimulatorSettings>(FlatKeys.ToNode(given, "the page")));
    }

    [Fact]
    public void Every_fault_is_listed() =>
        Assert.Equal(Enum.GetValues<FaultKind>().Select(kind => kind.Keyword()), Rows("| Kind |").Select(row => row.Key));

    static IEnumerable<(string Key, string Value)> Rows(string heading) => Table(heading)
        .Select(line => Row().Match(line))
        .TakeWhile(row => row.Success)
        .Select(row => (row.Groups[1].Value, row.Groups[2].Value.Trim('`')));

    static IEnumerable<string> Table(string heading) => Page.Split('\n')
        .SkipWhile(line => !line.StartsWith(heading, StringComparison.Ordinal))
        .Skip(2)
        .TakeWhile(line => line.StartsWith('|'));

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex Key();

    [GeneratedRegex(@"^\| `([^`]+)`[ *]*\| (.*?) \|")]
    private static partial Regex Row();
}
