using System.Reflection;

namespace Bench.Visa;

/// <summary>The assemblies of VISA.NET (VPP-4.3.6), found at run time.</summary>
/// <param name="Ivi">Ivi.Visa, which declares the interfaces.</param>
/// <param name="Vendor">NationalInstruments.Visa. Without it, Ivi.Visa looks for a vendor itself.</param>
sealed record DotnetVisa(Assembly Ivi, Assembly? Vendor)
{
    const string Remedy = "Install NI-VISA with its .NET support, and set Visa:IviAssembly and Visa:VendorAssembly to the files "
        + "Ivi.Visa.dll and NationalInstruments.Visa.dll. Or set Visa:Route to native.";

    public static DotnetVisa Load(VisaSettings settings)
    {
        var vendor = Given(settings.VendorAssembly) ?? Find("NationalInstruments.Visa.dll");
        var beside = vendor is null ? null : Path.Combine(Path.GetDirectoryName(vendor) ?? "", "Ivi.Visa.dll");
        var ivi = Given(settings.IviAssembly) ?? (File.Exists(beside) ? beside : Find("Ivi.Visa.dll"))
            ?? throw Missing("this address needs VISA.NET, and Ivi.Visa.dll was not found");
        try
        {
            // Version 7 brings the process down at exit if it is used without the shared components.
            if (OperatingSystem.IsWindows() && AssemblyName.GetAssemblyName(ivi).Version?.Major < 8
                && !File.Exists(Path.Combine(Environment.SystemDirectory, "visaConfMgr.dll")))
            {
                throw Missing("the VISA shared components are not installed");
            }

            return new(Assembly.LoadFrom(ivi), vendor is null ? null : Assembly.LoadFrom(vendor));
        }
        catch (Exception e) when (e is IOException or BadImageFormatException or UnauthorizedAccessException or ArgumentException)
        {
            throw Missing($"VISA.NET could not be loaded: {e.Message.Trim()}", e);
        }
    }

    public static TransportException Missing(string cause, Exception? inner = null) =>
        new(TransportFault.Unavailable, cause, Remedy, inner);

    public Type Type(string name) => Ivi.GetType($"Ivi.Visa.{name}") ?? throw Missing($"{Ivi.GetName().Name} has no type Ivi.Visa.{name}");

    static string? Given(string? path) => string.IsNullOrEmpty(path) ? null : path;

    /// <summary>The newest copy in the first of the usual places that has one.</summary>
    static string? Find(string file)
    {
        var programs = Environment.GetFolderPath(Environment.SpecialFolder.ProgramFiles);
        var windows = Environment.GetFolderPath(Environment.SpecialFolder.Windows);
        string?[] roots =
        [
            Environment.GetEnvironmentVariable("IviVisaVendorAssembliesPath"),
            programs.Length > 0 ? Path.Combine(programs, "IVI Foundation", "VISA", "Microsoft.NET") : null,
            Path.Combine(AppContext.BaseDirectory, "VisaVendorAssemblies"),
            windows.Length > 0 ? Path.Combine(windows, "Microsoft.NET", "assembly", "GAC_MSIL", file[..^".dll".Length]) : null,
        ];
        var search = new EnumerationOptions { RecurseSubdirectories = true, MatchCasing = MatchCasing.CaseInsensitive };
        return roots.Where(Directory.Exists)
            .Select(root => Directory.EnumerateFiles(root!, file, search).MaxBy(File.GetLastWriteTimeUtc))
            .Prepend(Path.Combine(AppContext.BaseDirectory, file))
            .FirstOrDefault(File.Exists);
    }
}
