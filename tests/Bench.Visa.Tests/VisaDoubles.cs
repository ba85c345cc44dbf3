namespace Bench.Visa.Tests;

/// <summary>Settings that lead to the doubles of a vendor's VISA.</summary>
static class VisaDoubles
{
    static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "VisaDoubles");
    static readonly Lazy<Task<string>> Library = new(async () =>
    {
        var library = Path.Combine(Folder, "libvisa_double.so");
        var source = Path.Combine(AppContext.BaseDirectory, "Fixtures", "visa_double.c");
        await ExternalTool.RunAsync("gcc", "-shared", "-fPIC", "-Wall", "-Werror", "-o", library, source);
        return library;
    });

    public static string File(string name) => Path.Combine(Folder, name);

    public static async Task<VisaSettings> ForAsync(VendorRoute route)
    {
        if (route == VendorRoute.Dotnet)
        {
            return new() { VendorAssembly = File("NationalInstruments.Visa.dll") };
        }

        ExternalTool.RequireProgram("gcc", "gcc");
        return new() { Library = await Library.Value };
    }
}
