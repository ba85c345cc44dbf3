using Bench.Core;

namespace Bench.Visa.Tests;

public sealed class VendorTests
{
    [Theory]
    [InlineData(VendorRoute.Native, "19200 7 2 20 2\n")]
    [InlineData(VendorRoute.Dotnet, "19200 7 Even Two RtsCts\n")]
    public async Task An_alias_of_a_serial_port_gets_the_serial_settings(VendorRoute route, string expected)
    {
        var serial = new SerialSettings
        {
            Baud = 19200,
            DataBits = 7,
            Parity = SerialParity.Even,
            StopBits = 2,
            FlowControl = SerialFlowControl.RtsCts,
        };
        await using var server = SocketServer.Start(FreePort, () => new ScriptedDevice());
        await using var transport = await To($"serial-{server.Port}", await VisaDoubles.ForAsync(route), serial).OpenedAsync();

        Assert.Equal(expected, await transport.QueryAsync("PORT?"));
    }

    [Theory]
    [InlineData(VendorRoute.Native)]
    [InlineData(VendorRoute.Dotnet)]
    public async Task A_missing_instrument_is_reported_in_the_vendors_words(VendorRoute route)
    {
        await using var transport = To($"GPIB0::27::INSTR", await VisaDoubles.ForAsync(route));

        var failure = await FailsAsync(TransportFault.Disconnected, transport.OpenedAsync);

        Assert.Matches("^VISA error 0xBFFF0011: .* not present in the system", failure.Message);
    }

    [Theory]
    [InlineData(VendorRoute.Native)]
    [InlineData(VendorRoute.Dotnet)]
    public async Task A_GPIB_timeout_that_the_card_rounds_up_is_not_taken_for_a_hung_VISA(VendorRoute route)
    {
        await using var server = SocketServer.Start(FreePort, () => new ScriptedDevice());
        await using var transport = await To($"gpib-{server.Port}", await VisaDoubles.ForAsync(route)).OpenedAsync();

        var failure = await FailsAsync(TransportFault.Timeout, () => transport.PieceAsync(timeout: TimeSpan.FromMilliseconds(350)));

        Assert.Equal("no reply came in 0.35 s", failure.Message);
    }

    [Theory]
    [InlineData(VendorRoute.Native, "socket", "\0")]
    [InlineData(VendorRoute.Native, "serial", "\r")]
    [InlineData(VendorRoute.Dotnet, "socket", "\r")]
    [InlineData(VendorRoute.Dotnet, "serial", "\0")]
    public async Task With_no_END_any_terminator_ends_a_read(VendorRoute route, string kind, string terminator)
    {
        await using var server = SocketServer.Start(FreePort, () => new ScriptedDevice());
        await using var transport = await To($"{kind}-{server.Port}", await VisaDoubles.ForAsync(route)).OpenedAsync();

        await transport.SendAsync($"ECHO? 12.5{terminator}next\n");

        Assert.Equal(($"12.5{terminator}", false), await transport.PieceAsync());
    }

    [Fact]
    public async Task A_setting_gives_the_vendor_a_name_that_has_a_built_in_transport()
    {
        await using var server = SocketServer.Start(FreePort, () => new ScriptedDevice());
        var settings = await VisaDoubles.ForAsync(VendorRoute.Dotnet) with { UseVendor = VendorUse.Always };
        await using var transport = To($"tcpip0::127.000.000.001::{server.Port}::socket", settings);

        var failure = await FailsAsync(TransportFault.Disconnected, transport.OpenedAsync);

        Assert.Contains($"TCPIP::127.0.0.1::{server.Port}::SOCKET is not present", failure.Message);
    }

    [Fact]
    public async Task Without_NI_s_assembly_the_global_resource_manager_is_asked()
    {
        var visa = DotnetVisa.Load(await VisaDoubles.ForAsync(VendorRoute.Dotnet)) with { Vendor = null };
        await using var transport = new VendorTransport(timeoutMs => new DotnetVisaSession(visa, "meter", timeoutMs), new());

        Assert.Contains("No vendor can open meter", (await FailsAsync(TransportFault.Unavailable, transport.OpenedAsync)).Message);
    }

    [Theory]
    [InlineData(VendorRoute.Native, "no-such-visa", "Install NI-VISA, Keysight IO Libraries or R&S VISA")]
    [InlineData(VendorRoute.Dotnet, "no-such-visa", "-p:VisaNet=true")]
    [InlineData(VendorRoute.Dotnet, "Fixtures/visa_double.c", "-p:VisaNet=true")]
    [InlineData(VendorRoute.Dotnet, "Bench.Core.dll", "-p:VisaNet=true")]
    public async Task With_no_VISA_the_message_says_what_to_install(VendorRoute route, string file, string remedy)
    {
        var path = Path.Combine(AppContext.BaseDirectory, file);
        await using var transport = To($"GPIB0::27::INSTR", new() { Route = route, Library = path, IviAssembly = path });

        Assert.Contains(remedy, (await FailsAsync(TransportFault.Unavailable, transport.OpenedAsync)).Remedy);
    }

    [Fact]
    public void A_simulated_name_never_reaches_the_vendor() =>
        Assert.Throws<InputException>(() => To($"SIM::meter", new() { UseVendor = VendorUse.Always }));
}
