using System.Globalization;
using Ivi.Visa;

namespace NationalInstruments.Visa;

/// <summary>Knows aliases such as <c>usb-PORT</c>, each a server on that port of loopback.</summary>
public sealed class ResourceManager : IResourceManager
{
    static readonly Dictionary<string, string> Aliases = new()
    {
        ["usb"] = "USB0::0x0001::0x0002::3::INSTR",
        ["gpib"] = "GPIB0::27::INSTR",
        ["socket"] = "TCPIP0::127.0.0.1::5025::SOCKET",
        ["serial"] = "ASRL1::INSTR",
    };

    public IVisaSession Open(string resourceName) => Open(resourceName, AccessModes.None, 2000);

    public IVisaSession Open(string resourceName, AccessModes accessModes, int timeoutMilliseconds) =>
        resourceName.Split('-') is [var kind, var port] && Aliases.TryGetValue(kind, out var name)
            ? new Session(name, int.Parse(port, CultureInfo.InvariantCulture))
            : throw new NativeVisaException(unchecked((int)0xBFFF0011), $"{resourceName} is not present in the system.");

    public void Dispose()
    {
    }
}
