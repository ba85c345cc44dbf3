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

    /// <summary>Makes a raw socket, not yet opened, end each connection with a reset. Other transports are left as they are.</summary>
    internal static ITransport ClosingWithReset(this ITransport transport)
    {
        if (transport is SocketTransport socket)
        {
            socket.ClosesWithReset = true;
        }

        return transport;
    }

    /// <summary>The route that <c>auto</c> stands for. A file that the settings name counts for more than what is built in.</summary>
    internal static VendorRoute RouteOf(VisaSettings visa, bool visaNetIsBuiltIn) => visa switch
    {
        { Route: not VendorRoute.Auto } => visa.Route,
        { IviAssembly.Length: > 0 } or { VendorAssembly.Length: > 0 } => VendorRoute.Dotnet,
        { Library.Length: > 0 } => VendorRoute.Native,
        _ => visaNetIsBuiltIn ? VendorRoute.Dotnet : VendorRoute.Native,
    };

    static VendorTransport Vendor(ResourceName name, VisaSettings visa, SerialSettings serial)
    {
        // A name that a vendor's VISA might not know, such as COM3 or 192.168.001.010, has a canonical form that it does.
        var text = name.Kind == ResourceKind.Vendor ? name.Text : name.ToString();
        return RouteOf(visa, DotnetVisa.BuiltIn is not null) == VendorRoute.Dotnet
            ? new(timeoutMs => new DotnetVisaSession(DotnetVisa.Load(visa), text, timeoutMs), serial)
            : new(timeoutMs => new NativeVisaSession(NativeVisa.Load(visa), text, timeoutMs), serial);
    }
}
