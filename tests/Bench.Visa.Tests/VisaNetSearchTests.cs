using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.Versioning;

namespace Bench.Visa.Tests;

/// <summary>The layout of files is that of VPP-4.3.5, rules 4.4.5 and 4.4.8, and of VPP-4.3.6, 18.1.1.</summary>
public sealed class VisaNetSearchTests : IDisposable
{
    const string Framework = ".NETFramework,Version=v4.5";
    const string Net6 = ".NETCoreApp,Version=v6.0";

    readonly DirectoryInfo root = Directory.CreateTempSubdirectory("bench-visa-");

    public void Dispose() => root.Delete(recursive: true);

    [Fact]
    public void The_highest_version_for_dotnet_is_found_whatever_the_dates_of_the_files()
    {
        var wanted = Install("NI/25.5/NationalInstruments.Visa.dll", "25.5.0.0", Net6);
        File.SetLastWriteTimeUtc(wanted, DateTime.UnixEpoch);
        Install("NI/25.0/NationalInstruments.Visa.dll", "25.0.0.0", Net6);
        Install("Framework64/NationalInstruments.Visa.dll", "26.0.0.0", Framework);
        File.WriteAllText(Path.Combine(root.FullName, "NationalInstruments.Visa.dll"), "not an assembly");

        Assert.Equal(wanted, AssemblyFile.Find("NationalInstruments.Visa", ["", root.FullName])?.Path);
    }

    [Fact]
    public void An_installers_build_for_the_Framework_is_not_used()
    {
        Install("Framework64/v4.0.30319/VISA.NET Shared Components 8.0.1/Ivi.Visa.dll", "8.0.0.0", Framework);

        var failure = Assert.Throws<TransportException>(() => DotnetVisa.Load(new(), [root.FullName]));

        Assert.Contains("no Ivi.Visa.dll for .NET 6 or later was found", failure.Message);
        Assert.Contains("-p:VisaNet=true", failure.Remedy);
    }

    [Fact]
    public async Task A_build_for_the_Framework_that_the_settings_name_is_refused_as_that()
    {
        await using var transport = To($"GPIB0::27::INSTR", new() { IviAssembly = Install("Ivi.Visa.dll", "8.0.0.0", Framework) });

        Assert.Contains("built for .NET Framework", (await FailsAsync(TransportFault.Unavailable, transport.OpenedAsync)).Message);
    }

    [Fact]
    public async Task A_file_that_was_loaded_by_its_path_does_not_count_as_built_in()
    {
        DotnetVisa.Load(await VisaDoubles.ForAsync(VendorRoute.Dotnet));

        Assert.Null(DotnetVisa.BuiltIn);
    }

    [Theory]
    [InlineData(VendorRoute.Auto, null, null, false, VendorRoute.Native)]
    [InlineData(VendorRoute.Auto, null, null, true, VendorRoute.Dotnet)]
    [InlineData(VendorRoute.Auto, "visa64.dll", null, true, VendorRoute.Native)]
    [InlineData(VendorRoute.Auto, "visa64.dll", "Ivi.Visa.dll", false, VendorRoute.Dotnet)]
    [InlineData(VendorRoute.Native, null, null, true, VendorRoute.Native)]
    public void Auto_prefers_the_packages_unless_the_settings_say_otherwise(
        VendorRoute route, string? library, string? ivi, bool builtIn, VendorRoute expected) =>
        Assert.Equal(expected, Transports.RouteOf(new() { Route = route, Library = library, IviAssembly = ivi }, builtIn));

    string Install(string file, string version, string target)
    {
        var path = Path.GetFullPath(file, root.FullName);
        var name = new AssemblyName(Path.GetFileNameWithoutExtension(path)) { Version = new(version) };
        var attribute = new CustomAttributeBuilder(typeof(TargetFrameworkAttribute).GetConstructor([typeof(string)])!, [target]);
        var assembly = new PersistedAssemblyBuilder(name, typeof(object).Assembly, [attribute]);
        assembly.DefineDynamicModule(name.Name!);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        assembly.Save(path);
        return path;
    }
}
