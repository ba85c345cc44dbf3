using Bench.Core;

namespace Bench.Visa;

/// <summary>Chooses the transport for a resource name.</summary>
public static class Transports
{
    /// <summary>Makes a transport, not yet opened.</summary>
    /// <exception cref="InputException">The name is that of a simulated instrument, which only its rack can open.</exception>
    public static ITransport Create(ResourceName name, VisaSettings visa, SerialSettings serial) => name.Kind switch
    {
        ResourceKind.Socket => new SocketTransport(name.Host, name.Port!.Value),
        _ => throw new InputException($"{name} has no transport.", "Give the address of a real instrument."),
    };
}
