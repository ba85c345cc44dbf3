using System.Reflection;
using PublicApiGenerator;

namespace Bench.Cli.Tests;

/// <summary>All that is public is promised, so a change to it must show in a review as a change to <c>docs/api</c>.</summary>
public class PublicApiTests
{
    const string UpdateVariable = "BENCHTEST_UPDATE_API";

    static readonly string Folder = Path.Combine(Workbench.Repository, "docs", "api");

    public static TheoryData<string> Libraries =>
    [
        .. Directory.GetFiles(AppContext.BaseDirectory, "Bench.*.dll").Select(file => Path.GetFileNameWithoutExtension(file))
            .Where(name => name.Count(c => c == '.') == 1).Order(StringComparer.Ordinal),
    ];

    [Theory]
    [MemberData(nameof(Libraries))]
    public void A_librarys_public_types_are_those_of_its_listing(string library)
    {
        var (path, actual) = (Path.Combine(Folder, library + ".txt"), ListingOf(Assembly.Load(library)));
        if (Environment.GetEnvironmentVariable(UpdateVariable) is not null && (actual.Length > 0 || File.Exists(path)))
        {
            File.WriteAllText(path, actual);
        }

        var listed = File.Exists(path) ? File.ReadAllText(path) : "";
        var (before, after) = (listed.Split('\n'), actual.Split('\n'));
        Assert.True(listed == actual, string.Join('\n',
        [
            $"docs/api/{library}.txt is out of date. If the change is meant, run this test with {UpdateVariable}=1.",
            .. before.Except(after).Select(line => "- " + line),
            .. after.Except(before).Select(line => "+ " + line),
        ]));
    }

    static string ListingOf(Assembly library) => library
        .GeneratePublicApi(new() { IncludeAssemblyAttributes = false, TreatRecordsAsClasses = false })
        .ReplaceLineEndings("\n").TrimEnd() is { Length: > 0 } listing ? listing + "\n" : "";
}
