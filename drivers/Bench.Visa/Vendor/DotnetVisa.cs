using System.Reflection;

namespace Bench.Visa;

/// <summary>The assemblies of VISA.NET (VPP-4.3.6): those built into the program, or files that are found at run time.</summary>
/// <param name="Ivi">Ivi.Visa, which declares the interfaces.</param>
/// <param name="Vendor">NationalInstruments.Visa. Without it, Ivi.Visa looks for a vendor itself.</param>
sealed record DotnetVisa(Assembly Ivi, Assembly? Vendor)
{
    const string IviName = "Ivi.Visa";
    const string VendorName = "NationalInstruments.Visa";
    const string Remedy = "Install NI-VISA, and use a Bench that was built with -p:VisaNet=true. Or set Visa:IviAssembly and "
        + "Visa:VendorAssembly to the builds for .NET 6 or later of Ivi.Visa.dll and NationalInstruments.Visa.dll. "
        + "Or set Visa:Route to native, which needs neither.";

    // An explicit constructor runs before Load does: a file that was loaded by its path would pass for a reference.
    static DotnetVisa() => BuiltIn = Referenced(IviName) is { } ivi ? new(ivi, Referenced(VendorName)) : null;

    /// <summary>The packages that the program references, if it does.</summary>
    public static DotnetVisa? BuiltIn { get; }

    public static DotnetVisa Load(VisaSettings settings) => Load(settings, AssemblyFile.UsualFolders());

    public static DotnetVisa Load(VisaSettings settings, IReadOnlyList<string> folders)
    {
        try
        {
            var ivi = Given(settings.IviAssembly);
            var vendor = Given(settings.VendorAssembly);
            if (ivi is null || vendor is null)
            {
                // A build for .NET Framework finds its other half through the GAC, which .NET ignores.
                RefuseFramework(ivi ?? vendor);
            }

            if (ivi is null && BuiltIn is not null)
            {
                return vendor is null ? BuiltIn : BuiltIn with { Vendor = Assembly.LoadFrom(vendor.Path) };
            }

            vendor ??= AssemblyFile.Find(VendorName, folders);
            ivi ??= AssemblyFile.Find(IviName, vendor is null ? folders : [Path.GetDirectoryName(vendor.Path)!, .. folders]);
            return LoadFiles(ivi, vendor);
        }
        catch (Exception e) when (e is IOException or BadImageFormatException or UnauthorizedAccessException or ArgumentException)
        {
            throw Missing($"VISA.NET could not be loaded: {e.Message.Trim()}", e);
        }
    }

    public static TransportException Missing(string cause, Exception? inner = null) =>
        new(TransportFault.Unavailable, cause, Remedy, inner);

    public Type Type(string name) => Ivi.GetType($"Ivi.Visa.{name}") ?? throw Missing($"{Ivi.GetName().Name} has no type Ivi.Visa.{name}");

    static AssemblyFile? Given(string? path) => string.IsNullOrEmpty(path) ? null : AssemblyFile.Read(path);

    static void RefuseFramework(AssemblyFile? file)
    {
        if (file is { IsForFramework: true })
        {
            throw Missing($"{file.Path} was built for .NET Framework, and Bench needs the build for .NET 6 or later");
        }
    }

    static DotnetVisa LoadFiles(AssemblyFile? ivi, AssemblyFile? vendor)
    {
        if (ivi is null)
        {
            throw Missing("this address needs VISA.NET, and no Ivi.Visa.dll for .NET 6 or later was found");
        }

        // Version 7 brings the process down at exit if it is used without the shared components.
        if (OperatingSystem.IsWindows() && ivi.Version.Major < 8
            && !File.Exists(Path.Combine(Environment.SystemDirectory, "visaConfMgr.dll")))
        {
            throw Missing("the VISA shared components are not installed");
        }

        return new(Assembly.LoadFrom(ivi.Path), vendor is null ? null : Assembly.LoadFrom(vendor.Path));
    }

    static Assembly? Referenced(string name)
    {
        try
        {
            return Assembly.Load(name);
        }
        catch (Exception e) when (e is IOException or BadImageFormatException)
        {
            return null;
        }
    }
}
