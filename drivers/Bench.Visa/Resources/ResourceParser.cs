using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using Bench.Core;
using static System.FormattableString;

namespace Bench.Visa;

/// <summary>The grammar of resource names: VPP-4.3's, with forms for Prologix adapters and simulated instruments.</summary>
sealed partial class ResourceParser(string text)
{
    public const int HislipPort = 4880;
    const int PrologixPort = 1234;
    const int LongestName = 255;
    const string LanForms = "Write TCPIP::host::5025::SOCKET, TCPIP::host::INSTR (VXI-11) or TCPIP::host::hislip0::INSTR.";
    const string SerialForms = "Write ASRL3::INSTR for COM3, or ASRL/dev/ttyUSB0::INSTR.";
    const string PrologixForms = "Write PRLGX-TCPIP::host::27::INSTR or PRLGX-ASRL::COM3::27::INSTR, where 27 is the GPIB address.";
    static readonly string[] Interfaces = ["TCPIP", "GPIB", "USB", "ASRL", "PRLGX-TCPIP", "PRLGX-ASRL", "SIM"];

    string remedy = LanForms;

    public ResourceName Parse()
    {
        if (text.Length is 0 or > LongestName || text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            throw new InputException(Invariant($"A resource name must have 1 to {LongestName} printable ASCII characters."), LanForms);
        }

        var parts = Separator().Split(text).Select(part => part.Trim()).ToList();
        if (parts.Contains(""))
        {
            throw Invalid("a part of it is empty");
        }

        var first = parts[0];
        var head = InterfaceAndBoard().Match(first.ToUpperInvariant());
        var family = head.Groups[1].Value;
        var board = head.Groups[2].Value;
        parts.RemoveAt(0);
        if (family != "SIM" && parts.Count > 0 && Is(parts[^1], "INSTR"))
        {
            parts.RemoveAt(parts.Count - 1);
        }

        var hasParts = text.Contains("::", StringComparison.Ordinal);
        var name = family switch
        {
            _ when first.StartsWith("ASRL", StringComparison.OrdinalIgnoreCase) => Serial(first[4..], parts),
            _ when !hasParts => Alias(),
            "TCPIP" => Lan(parts),
            "GPIB" => Gpib(board, parts),
            "USB" => Usb(parts),
            "PRLGX-TCPIP" or "PRLGX-ASRL" => Prologix(family, parts),
            "SIM" => Simulated(parts),
            "VXI" or "PXI" or "GPIB-VXI" or "VICP" or "RSNRP" => new(ResourceKind.Vendor, text.ToUpperInvariant()),
            _ when first.StartsWith("visa://", StringComparison.OrdinalIgnoreCase) => new(ResourceKind.Vendor, text.ToUpperInvariant()),
            _ => throw Invalid($"'{first}' is not an interface", Names.Suggest(first, Interfaces)),
        };
        return name with { Text = text };
    }

    static bool Is(string part, string word) => part.Equals(word, StringComparison.OrdinalIgnoreCase);

    static string Bracketed(string host) => host.Contains(':', StringComparison.Ordinal) ? $"[{host}]" : host;

    static ResourceName Socket(string host, int port) =>
        new(ResourceKind.Socket, Invariant($"TCPIP::{Bracketed(host)}::{port}::SOCKET")) { Host = host, Port = port };

    static string Format((int Primary, int? Secondary) address) =>
        address.Secondary is null ? Invariant($"{address.Primary}") : Invariant($"{address.Primary}::{address.Secondary}");

    // An IPv6 address in brackets has colons of its own.
    [GeneratedRegex(@"::(?![^\[]*\])")]
    private static partial Regex Separator();

    [GeneratedRegex("^([A-Z-]+)([0-9]*)$")]
    private static partial Regex InterfaceAndBoard();

    [GeneratedRegex(@"^[A-Za-z0-9_][A-Za-z0-9_.-]*$")]
    private static partial Regex Word();

    [GeneratedRegex(@"^(?:[Cc][Oo][Mm])?0*([0-9]{1,4})$")]
    private static partial Regex ComPort();

    [GeneratedRegex(@"^(?:[0-9.]+|.*[:/].*)$")]
    private static partial Regex AddressAlone();

    ResourceName Alias()
    {
        if (ComPort().IsMatch(text) && !char.IsAsciiDigit(text[0]))
        {
            return Serial(text, []);
        }

        if (AddressAlone().IsMatch(text))
        {
            throw Invalid("it names no interface", text.StartsWith('/') ? SerialForms : LanForms);
        }

        return new(ResourceKind.Vendor, text.ToUpperInvariant());
    }

    ResourceName Simulated(List<string> parts) =>
        parts is [var name] && Word().IsMatch(name)
            ? new(ResourceKind.Simulated, $"SIM::{name.ToLowerInvariant()}") { Device = name.ToLowerInvariant() }
            : throw Invalid("it must name one simulated instrument", "Write SIM::name.");

    ResourceName Lan(List<string> parts)
    {
        if (parts.Count > 0 && parts[0].Contains('@', StringComparison.Ordinal))
        {
            // TLS was asked for, which the built-in transports must not answer with plain text.
            return new(ResourceKind.Vendor, text.ToUpperInvariant());
        }

        return parts switch
        {
            [var host, var port, var last] when Is(last, "SOCKET") => Socket(Host(host), Port(port)),
            [.., var last] when Is(last, "SOCKET") => throw Invalid("a socket needs a host and a port"),
            [var host] => Vxi11(host, "inst0"),
            [_, var port] when port.All(char.IsAsciiDigit) => throw Invalid("a port number must be followed by ::SOCKET"),
            [var host, var device] when device.StartsWith("hislip", StringComparison.OrdinalIgnoreCase) => Hislip(Host(host), device),
            [var host, var device] => Vxi11(host, device.ToLowerInvariant()),
            _ => throw Invalid(parts.Count == 0 ? "it has no host" : $"'{parts[^1]}' is neither SOCKET nor INSTR"),
        };
    }

    ResourceName Vxi11(string hostAndPort, string device)
    {
        var (written, port) = SplitPort(hostAndPort);
        var host = Host(written);
        var at = port is null ? "" : Invariant($",{port}");
        return device.Split(',').All(Word().IsMatch)
            ? new(ResourceKind.Vxi11, $"TCPIP::{Bracketed(host)}{at}::{device}::INSTR") { Host = host, Port = port, Device = device }
            : throw Invalid($"'{device}' is not a device name");
    }

    ResourceName Hislip(string host, string deviceAndPort)
    {
        var (device, port) = SplitPort(deviceAndPort.ToLowerInvariant());
        var at = port is null or HislipPort ? "" : Invariant($",{port}");
        var canonical = $"TCPIP::{Bracketed(host)}::{device}{at}::INSTR";
        return Word().IsMatch(device)
            ? new(ResourceKind.Hislip, canonical) { Host = host, Port = port ?? HislipPort, Device = device }
            : throw Invalid($"'{device}' is not a device name");
    }

    ResourceName Serial(string port, List<string> rest)
    {
        var com = ComPort().Match(port);
        var isPath = port.StartsWith('/') && !port.EndsWith(':') && port.IndexOfAny(['[', ']']) < 0;
        if (rest.Count > 0 || !(com.Success || isPath))
        {
            throw Invalid("it must name one serial port", SerialForms);
        }

        var number = com.Groups[1].Value;
        return com.Success
            ? new(ResourceKind.Serial, $"ASRL{number}::INSTR") { Device = $"COM{number}" }
            : new(ResourceKind.Serial, $"ASRL{port}::INSTR") { Device = port };
    }

    ResourceName Gpib(string board, List<string> parts)
    {
        remedy = "Write GPIB0::27::INSTR, where 27 is the instrument's address.";
        var number = board.Length == 0 ? 0 : Number(board, "board", 0, 255);
        return new(ResourceKind.Vendor, Invariant($"GPIB{number}::{Format(GpibAddress(parts))}::INSTR"));
    }

    ResourceName Usb(List<string> parts)
    {
        remedy = "Write USB::0x0AAD::0x00E2::serial::INSTR, as the vendor's VISA lists the instrument.";
        if (parts.Count is not (3 or 4) || !Word().IsMatch(parts[2]))
        {
            throw Invalid("it needs a maker, a model and a serial number");
        }

        var number = parts.Count == 4 ? Number(parts[3], "interface", 0, 255) : 0;
        var tail = number == 0 ? "" : Invariant($"::{number}");
        var serial = parts[2].ToUpperInvariant();
        return new(ResourceKind.Vendor, Invariant($"USB::0x{UsbId(parts[0]):X4}::0x{UsbId(parts[1]):X4}::{serial}{tail}::INSTR"));
    }

    int UsbId(string part) =>
        part.StartsWith("0x", StringComparison.OrdinalIgnoreCase)
        && ushort.TryParse(part.AsSpan(2), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var id)
            ? id
            : Number(part, "USB id", 0, ushort.MaxValue);

    ResourceName Prologix(string family, List<string> parts)
    {
        remedy = PrologixForms;
        if (parts.Count < 2 || Is(parts[^1], "INTFC"))
        {
            throw Invalid("it needs both the adapter and the instrument's GPIB address");
        }

        ResourceName adapter;
        string place;
        if (family == "PRLGX-ASRL")
        {
            adapter = Serial(parts[0], []);
            place = adapter.Device;
        }
        else
        {
            var (host, port) = SplitPort(parts[0]);
            adapter = Socket(Host(host), port ?? PrologixPort);
            place = Bracketed(adapter.Host) + (adapter.Port == PrologixPort ? "" : Invariant($",{port}"));
        }

        var address = GpibAddress(parts[1..]);
        return new(ResourceKind.Prologix, $"{family}::{place}::{Format(address)}::INSTR") { Adapter = adapter, Gpib = address };
    }

    (int, int?) GpibAddress(List<string> parts) => parts switch
    {
        [var primary] => (Number(primary, "GPIB address", 0, 30), null),
        [var primary, var secondary] => (Number(primary, "GPIB address", 0, 30), Number(secondary, "secondary address", 0, 30)),
        _ => throw Invalid("it needs one GPIB address"),
    };

    (string, int?) SplitPort(string part) => part.Split(',', 2) is [var name, var port] ? (name.Trim(), Port(port.Trim())) : (part, null);

    string Host(string part)
    {
        if (part is ['[', .. var inner, ']'] && inner.Contains(':', StringComparison.Ordinal) && IPAddress.TryParse(inner, out var address))
        {
            return address.ToString();
        }

        // Front panels show 192.168.001.010, which the system would read as octal, and so reach another instrument.
        if (part.All(c => c == '.' || char.IsAsciiDigit(c)))
        {
            return part.Split('.') is { Length: 4 } groups
                ? string.Join('.', groups.Select(group => Invariant($"{Number(group, "part of an IP address", 0, 255)}")))
                : throw Invalid($"'{part}' is not a whole IP address");
        }

        return Word().IsMatch(part) ? part.ToLowerInvariant() : throw Invalid($"'{part}' is not a host name or an IP address");
    }

    int Port(string part) => Number(part, "port", 1, ushort.MaxValue);

    int Number(string part, string what, int least, int most) =>
        int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most
            ? value
            : throw Invalid(Invariant($"'{part}' is not a {what} from {least} to {most}"));

    InputException Invalid(string why, string? fix = null) => new($"'{text}' is not a resource name: {why}.", fix ?? remedy);
}
