using Bench.Doubles;
using Bench.Simulation;
using Bench.Visa;

namespace Bench.Cli.Tests;

/// <summary>Wireshark's decoders read what our client and our server say to each other.</summary>
public sealed class TsharkTests
{
    [Fact]
    public async Task HiSLIP_is_decoded_both_ways_with_nothing_malformed()
    {
        var packets = await DecodeAsync(ServedProtocol.Hislip, "hislip", "hislip.msgpara.messageid", "hislip.controlcode.rmt");

        Assert.Equal(
            """
            Initialize hislip1
            InitializeResponse [Prefer Synchronized]
            AsyncInitialize
            AsyncInitializeResponse
            AsyncMaximumMessageSize Max Message Size: 1.00 Mbytes
            AsyncMaximumMessageSizeResponse Max Message Size: 1.00 Mbytes
            DataEnd *OPC?\n 0xffffff00 0x00
            DataEnd 1\n 0xffffff00 0x00
            DataEnd SYST:ERR?\n 0xffffff02 0x01
            DataEnd 0,"No error"\n 0xffffff02 0x00
            AsyncDeviceClear
            AsyncDeviceClearAcknowledge [Synchronized mode]
            DeviceClearComplete [Synchronized mode]
            DeviceClearAcknowledge [Synchronized mode]
            DataEnd *OPC?\n 0xffffff00 0x00
            DataEnd 1\n 0xffffff00 0x00
            """,
            packets);
    }

    [Fact]
    public async Task VXI_11_is_decoded_both_ways_with_nothing_malformed()
    {
        var packets = await DecodeAsync(ServedProtocol.Vxi11, "rpc");

        Assert.Equal(
            """
            V1 CREATE_LINK Call inst1
            V1 CREATE_LINK Reply (Call In 1) No Error LID=1
            V1 DEVICE_WRITE Call LID=1 *OPC?\n
            V1 DEVICE_WRITE Reply (Call In 3) No Error
            V1 DEVICE_READ Call LID=1
            V1 DEVICE_READ Reply (Call In 5) No Error 1\n
            V1 DEVICE_WRITE Call LID=1 SYST:ERR?\n
            V1 DEVICE_WRITE Reply (Call In 7) No Error
            V1 DEVICE_READ Call LID=1
            V1 DEVICE_READ Reply (Call In 9) No Error 0,"No error"\n
            V1 DEVICE_CLEAR Call LID=1
            V1 DEVICE_CLEAR Reply (Call In 11) No Error
            V1 DEVICE_WRITE Call LID=1 *OPC?\n
            V1 DEVICE_WRITE Reply (Call In 13) No Error
            V1 DEVICE_READ Call LID=1
            V1 DEVICE_READ Reply (Call In 15) No Error 1\n
            V1 DESTROY_LINK Call LID=1
            V1 DESTROY_LINK Reply (Call In 17) No Error
            """,
            packets);
    }

    /// <summary>Each packet's summary and fields, followed by anything that tshark finds wrong with it.</summary>
    static async Task<string> DecodeAsync(ServedProtocol protocol, string decoder, params string[] fields)
    {
        ExternalTool.RequireProgram("tshark", "tshark");
        using var bench = new Workbench();
        await using var rack = await RackServer.StartAsync(new(new()), protocol, Talk.FreePort);
        await using var proxy = new CapturingProxy(rack.Resources["attenuator"].Port!.Value);
        await using (var transport = Transports.Create(rack.Resources["attenuator"] with { Port = proxy.Port }, new(), new()))
        {
            await (await transport.OpenedAsync()).QueryAsync("*OPC?");
            await transport.QueryAsync("SYST:ERR?");
            await transport.ClearAsync(Talk.Patience, Talk.Ct);
            await transport.QueryAsync("*OPC?");
        }

        proxy.Save(bench.PathOf("wire.pcap"));
        string[] shown = ["_ws.col.Info", .. fields, "_ws.expert", "_ws.malformed"];
        var text = await ExternalTool.RunAsync(
            "tshark",
            [
                "-nr", bench.PathOf("wire.pcap"), "-d", $"tcp.port=={proxy.Port},{decoder}", "-Tfields",
                .. shown.Select(field => $"-e{field}"),
            ]);
        return string.Join('\n', text.Trim().Split('\n').Select(line => line.Trim().Replace('\t', ' ')));
    }
}
