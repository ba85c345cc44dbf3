using System.Reflection;
using System.Runtime.CompilerServices;
using System.Xml.Linq;

namespace Bench.Cli.Tests;

public class ArchitectureTests
{
    /// <summary>
    /// Procedures see only roles, drivers know no procedure, and the simulator knows neither. Bench.Lab joins them.
    /// </summary>
    static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Bench.Core"] = [],
        ["Bench.Parsing"] = ["Bench.Core"],
        ["Bench.Dvbt"] = ["Bench.Core"],
        ["Bench.Sessions"] = ["Bench.Core", "Bench.Parsing"],
        ["Bench.Reports"] = ["Bench.Core", "Bench.Parsing"],
        ["Bench.Procedures"] = ["Bench.Core"],
        ["Bench.Visa"] = ["Bench.Core"],
        ["Bench.Drivers"] = ["Bench.Core", "Bench.Parsing", "Bench.Visa"],
        ["Bench.Streams"] = ["Bench.Core", "Bench.Parsing", "Bench.Drivers", "Bench.Dvbt"],
        ["Bench.Simulation"] = ["Bench.Core", "Bench.Parsing", "Bench.Visa", "Bench.Dvbt"],
        ["Bench.Lab"] =
        [
            "Bench.Core", "Bench.Parsing", "Bench.Dvbt", "Bench.Sessions", "Bench.Reports", "Bench.Procedures",
            "Bench.Visa", "Bench.Drivers", "Bench.Streams", "Bench.Simulation",
        ],
        ["Bench.Cli"] = ["Bench.Lab"],
    };

    /// <summary>Who sees each assembly's internals, beside its own tests. The project files give the reasons.</summary>
    static readonly Dictionary<string, (string[] Product, string[] Tests)> Friends = new()
    {
        ["Bench.Core"] = ([], []),
        ["Bench.Parsing"] = ([], []),
        ["Bench.Dvbt"] = (["Bench.Lab", "Bench.Streams"], ["Bench.Benchmarks", "Bench.Streams.Tests"]),
        ["Bench.Sessions"] = (["Bench.Lab"], ["Bench.Benchmarks", "Bench.Cli.Tests"]),
        ["Bench.Reports"] = (["Bench.Lab", "bench"], []),
        ["Bench.Procedures"] = (["Bench.Lab"], ["Bench.Benchmarks", "Bench.Cli.Tests", "Bench.Drivers.Tests"]),
        ["Bench.Visa"] = (
            ["Bench.Lab", "Bench.Drivers", "Bench.Simulation"], ["Bench.Benchmarks", "Bench.Cli.Tests", "Bench.Drivers.Tests"]),
        ["Bench.Drivers"] = (["Bench.Lab", "Bench.Streams"], ["Bench.Cli.Tests", "Bench.Streams.Tests"]),
        ["Bench.Streams"] = (["Bench.Lab"], ["Bench.Benchmarks"]),
        ["Bench.Simulation"] = (["Bench.Lab"], ["Bench.Benchmarks", "Bench.Cli.Tests", "Bench.Drivers.Tests", "Bench.Procedures.Tests"]),
        ["Bench.Lab"] = (["bench"], ["Bench.Benchmarks", "Bench.Cli.Tests"]),
        ["Bench.Cli"] = ([], ["Bench.Benchmarks"]),
    };

    public static TheoryData<string> Projects => [.. MayUse.Keys];

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_opens_its_internals_only_to_the_listed_ones(string project)
    {
        var assembly = Assembly.Load(project == "Bench.Cli" ? "bench" : project);
        var actual = assembly.GetCustomAttributes<InternalsVisibleToAttribute>().Select(friend => friend.AssemblyName);

        var (product, tests) = Friends[project];
        Assert.Equal(product.Concat(tests).Order(), actual.Except([$"{project}.Tests"]).Order());
    }

    [Fact]
    public void Each_library_depends_only_on_what_lies_below_it()
    {
        var uses = (
            from area in (string[])["src", "drivers", "procedures"]
            from folder in Directory.GetDirectories(Path.Combine(Workbench.Repository, area))
            from file in Directory.GetFiles(folder, "*.csproj")
            select (Name: Path.GetFileName(folder), References: XDocument.Load(file).Descendants("ProjectReference")
                .Select(reference => Path.GetFileNameWithoutExtension((string)reference.Attribute("Include")!)))).ToList();

        Assert.Equal(MayUse.Keys.Order(), uses.Select(project => project.Name).Order());
        Assert.All(uses, project => Assert.Empty(project.References.Except(MayUse[project.Name])));
    }
}
