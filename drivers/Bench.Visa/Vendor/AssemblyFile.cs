using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace Bench.Visa;

/// <summary>
/// What an assembly's file says of itself, read without loading it.
/// The builds of VISA.NET for .NET Framework and for .NET have the same name and version, so only the target tells them apart.
/// </summary>
sealed record AssemblyFile(string Path, Version Version, bool IsForFramework)
{
    /// <summary>Where VPP-4.3.6, 18.1.1, puts the vendors' builds for .NET 6 and later, in its order.</summary>
    public static IReadOnlyList<string> UsualFolders()
    {
        var programs = Environment.GetFolderPath(Environment.SpecialFolder.ProgramFiles);
        return
        [
            Environment.GetEnvironmentVariable("IviVisaVendorAssembliesPath") ?? "",
            programs == "" ? "" : System.IO.Path.Combine(programs, "IVI Foundation", "VISA", "Microsoft.NET", "VendorAssemblies"),
            System.IO.Path.Combine(AppContext.BaseDirectory, "VisaVendorAssemblies"),
        ];
    }

    /// <summary>A build for .NET: the one beside the program, or else the highest version under the first folder that has one.</summary>
    public static AssemblyFile? Find(string name, IEnumerable<string> folders)
    {
        var search = new EnumerationOptions { RecurseSubdirectories = true, MatchCasing = MatchCasing.CaseInsensitive };
        return folders.Where(Directory.Exists)
            .Select(folder => Directory.EnumerateFiles(folder, name + ".dll", search))
            .Prepend([System.IO.Path.Combine(AppContext.BaseDirectory, name + ".dll")])
            .Select(paths => paths.Select(TryRead).Where(file => file is { IsForFramework: false }).MaxBy(file => file!.Version))
            .FirstOrDefault(file => file is not null);
    }

    /// <exception cref="BadImageFormatException">The file is not an assembly.</exception>
    public static AssemblyFile Read(string path)
    {
        using var image = new PEReader(File.OpenRead(path));
        if (!image.HasMetadata || image.GetMetadataReader() is not { IsAssembly: true } metadata)
        {
            throw new BadImageFormatException($"{path} is not a .NET assembly.");
        }

        return new(System.IO.Path.GetFullPath(path), metadata.GetAssemblyDefinition().Version, TargetsFramework(metadata));
    }

    static AssemblyFile? TryRead(string path)
    {
        try
        {
            return Read(path);
        }
        catch (Exception e) when (e is IOException or BadImageFormatException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    // An old build has no TargetFrameworkAttribute, and is known by its core library.
    static bool TargetsFramework(MetadataReader metadata)
    {
        var attributes = metadata.GetAssemblyDefinition().GetCustomAttributes()
            .Select(handle => metadata.GetBlobBytes(metadata.GetCustomAttribute(handle).Value));
        var references = metadata.AssemblyReferences
            .Select(handle => metadata.GetString(metadata.GetAssemblyReference(handle).Name)).ToList();
        return attributes.Any(value => value.AsSpan().IndexOf(".NETFramework,Version="u8) >= 0)
            || (references.Contains("mscorlib") && !references.Contains("System.Runtime") && !references.Contains("netstandard"));
    }
}
