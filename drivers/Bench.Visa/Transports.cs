using Bench.Core;

namespace Bench.Visa;

/// <summary>Chooses the transport for a resource name.</summary>
public static class Transports
{
    /// <summary>Makes a transport, not yet opened.</summary>
    /// <exception cref="InputException">The name is that of a simulated instrument, which only its rack can open.</exception>
    public static ITransport Create(ResourceName name, VisaSettings visa, SerialSettings serial) => name.Kind switch
    {
        ResourceKind.Simulated => throw new InputException($"{name} is a simulated instrument.", "Give the address of a real one."),
        ResourceKind.Prologix => new PrologixTransport(name, serial),
        _ when visa.UseVendor == VendorUse.Always => Vendor(name, visa, serial),
        ResourceKind.Socket => new SocketTransport(name.Host, name.Port!.Value),
        ResourceKind.Vxi11 => new Vxi11Transport(name, visa.PortmapperPort),
        ResourceKind.Hislip => new HislipTransport(name),
        ResourceKind.Serial => new SerialTransport(name.Device, serial),
        _ => Vendor(name, visa, serial),
    };

    static VendorTransport Vendor(ResourceName name, VisaSettings visa, SerialSettings serial)
    {
        var dotnet = visa.Route == VendorRoute.Dotnet
            || (visa.Route == VendorRoute.Auto && (visa.IviAssembly ?? visa.VendorAssembly) is { Length: > 0 });

        // A name that a vendor's VISA might not know, such as COM3 or 192.168.001.010, has a canonical form that it does.
        var text = name.Kind == ResourceKind.Vendor ? name.Text : name.ToString();
        return dotnet
            ? new(timeoutMs => new DotnetVisaSession(DotnetVisa.Load(visa), text, timeoutMs), serial)
            : new(timeoutMs => new NativeVisaSession(NativeVisa.Load(visa), text, timeoutMs), serial);
    }
}
