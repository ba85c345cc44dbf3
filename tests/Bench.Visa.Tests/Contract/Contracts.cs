namespace Bench.Visa.Tests;

public sealed class SocketContract : TransportContract
{
    protected override bool MarksEnd => false;

    protected override async Task<ITransport> CreateAsync(Func<ITransport> connect) =>
        To($"TCPIP::127.0.0.1::{Own(SocketServer.Start(FreePort, connect)).Port}::SOCKET");
}

public sealed class Vxi11Contract : TransportContract
{
    protected override bool MarksEnd => true;

    protected override async Task<ITransport> CreateAsync(Func<ITransport> connect) =>
        To($"TCPIP::127.0.0.1::INSTR", new() { PortmapperPort = Own(Vxi11Server.Start(FreePort, [connect])).Port });
}

public sealed class HislipContract : TransportContract
{
    protected override bool MarksEnd => true;

    protected override async Task<ITransport> CreateAsync(Func<ITransport> connect) =>
        To($"TCPIP::127.0.0.1::hislip0,{Own(HislipServer.Start(FreePort, [connect])).Port}::INSTR");
}

public sealed class SerialContract : TransportContract
{
    protected override bool MarksEnd => false;

    protected override bool SurvivesADrop => false;

    protected override async Task<ITransport> CreateAsync(Func<ITransport> connect) =>
        To($"ASRL{Own(new PseudoTerminal(Own(SocketServer.Start(FreePort, connect)).Port)).Device}::INSTR");
}

public sealed class PrologixLanContract : TransportContract
{
    protected override bool MarksEnd => true;

    protected override async Task<ITransport> CreateAsync(Func<ITransport> connect) =>
        To($"PRLGX-TCPIP::127.0.0.1,{Own(new PrologixDouble(new() { ["27"] = connect() })).Port}::27::INSTR");
}

public sealed class PrologixSerialContract : TransportContract
{
    protected override bool MarksEnd => true;

    protected override bool SurvivesADrop => false;

    protected override async Task<ITransport> CreateAsync(Func<ITransport> connect) =>
        To($"PRLGX-ASRL::{Own(new PseudoTerminal(Own(new PrologixDouble(new() { ["9 98"] = connect() })).Port)).Device}::9::2::INSTR");
}

public abstract class VendorContract(VendorRoute route, string kind) : TransportContract
{
    protected override bool MarksEnd => kind == "usb";

    protected override async Task<ITransport> CreateAsync(Func<ITransport> connect)
    {
        var settings = await VisaDoubles.ForAsync(route);
        return To($"{kind}-{Own(SocketServer.Start(FreePort, connect)).Port}", settings);
    }
}

public sealed class NativeUsbContract() : VendorContract(VendorRoute.Native, "usb");

public sealed class NativeSocketContract() : VendorContract(VendorRoute.Native, "socket");

public sealed class DotnetUsbContract() : VendorContract(VendorRoute.Dotnet, "usb");

public sealed class DotnetSocketContract() : VendorContract(VendorRoute.Dotnet, "socket");
