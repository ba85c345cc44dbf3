using System.ComponentModel.DataAnnotations;

namespace Bench.Visa;

/// <summary>When the vendor's VISA is used.</summary>
public enum VendorUse
{
    /// <summary>For GPIB, USB and aliases, which have no built-in transport.</summary>
    WhereNeeded,

    /// <summary>For every name but those of Prologix adapters.</summary>
    Always,
}

/// <summary>How the vendor's VISA is reached.</summary>
public enum VendorRoute
{
    /// <summary>The route whose file is given. With none, VISA.NET if its packages are built in, and otherwise the C library.</summary>
    Auto,

    /// <summary>VISA.NET: <c>Ivi.Visa</c> with <c>NationalInstruments.Visa</c>.</summary>
    Dotnet,

    /// <summary>The VISA C library.</summary>
    Native,
}

/// <summary>The <c>Visa</c> section of the settings.</summary>
public sealed record VisaSettings
{
    /// <summary>When the vendor's VISA is used.</summary>
    public VendorUse UseVendor { get; init; }

    /// <summary>How the vendor's VISA is reached.</summary>
    public VendorRoute Route { get; init; }

    /// <summary>The file of the VISA C library. By default the usual names are tried.</summary>
    public string? Library { get; init; }

    /// <summary>The file <c>Ivi.Visa.dll</c>. By default the usual places are tried.</summary>
    public string? IviAssembly { get; init; }

    /// <summary>The file <c>NationalInstruments.Visa.dll</c>. By default the usual places are tried.</summary>
    public string? VendorAssembly { get; init; }

    /// <summary>The port on which a VXI-11 instrument is asked where its server is.</summary>
    [Range(1, 65535)]
    public int PortmapperPort { get; init; } = Rpc.PortmapperPort;
}
