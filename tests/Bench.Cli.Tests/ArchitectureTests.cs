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
        ["Bench.Dvbt"] = ["Bench.Core"],
        ["Bench.Sessions"] = ["Bench.Core"],
        ["Bench.Reports"] = ["Bench.Core"],
        ["Bench.Procedures"] = ["Bench.Core"],
        ["Bench.Visa"] = ["Bench.Core"],
        ["Bench.Drivers"] = ["Bench.Core", "Bench.Visa"],
        ["Bench.Streams"] = ["Bench.Core", "Bench.Drivers", "Bench.Dvbt"],
        ["Bench.Simulation"] = ["Bench.Core", "Bench.Visa", "Bench.Dvbt"],
        ["Bench.Lab"] =
        [
            "Bench.Core", "Bench.Parsing", "Bench.Dvbt", "Bench.Sessions", "Bench.Reports", "Bench.Procedures",
            "Bench.Visa", "Bench.Drivers", "Bench.Streams", "Bench.Simulation",
        ],
        ["Bench.Cli"] = ["Bench.Lab"],
    };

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
