using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;

namespace Bench.Doubles;

/// <summary>The outside programs and libraries against which the software rack is tested.</summary>
static class StreamTools
{
    static readonly Lazy<Task> SoapyModule = new(BuildSoapyModuleAsync);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    delegate int SetVariable(
        [MarshalAs(UnmanagedType.LPUTF8Str)] string name, [MarshalAs(UnmanagedType.LPUTF8Str)] string value, int replace);

    public static void RequireGnuRadio() => ExternalTool.Require(
        Directory.Exists("/usr/lib/python3/dist-packages/gnuradio/dtv"), "GNU Radio is not installed (Debian: gnuradio).");

    /// <summary>Makes <c>driver=double</c> the only SDR that SoapySDR can find in this process.</summary>
    public static Task RequireSoapyDoubleAsync()
    {
        ExternalTool.RequireProgram("g++", "g++");
        ExternalTool.Require(File.Exists("/usr/include/SoapySDR/Device.hpp"), "SoapySDR is not installed (Debian: libsoapysdr-dev).");
        return SoapyModule.Value;
    }

    public static int FreeUdpPort()
    {
        using var socket = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        return ((IPEndPoint)socket.Client.LocalEndPoint!).Port;
    }

    static async Task BuildSoapyModuleAsync()
    {
        var root = Path.Combine(AppContext.BaseDirectory, "soapy");
        var modules = Directory.CreateDirectory(Path.Combine(root, "modules")).FullName;
        var source = Path.Combine(AppContext.BaseDirectory, "Fixtures", "soapy_double.cpp");
        var module = Path.Combine(modules, "double.so");
        if (File.GetLastWriteTimeUtc(module) < File.GetLastWriteTimeUtc(source))
        {
            await ExternalTool.RunAsync("g++", "-shared", "-fPIC", "-o", module, source, "-lSoapySDR");
        }

        // The library reads the C environment, which .NET's own call does not change.
        var address = NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), "setenv");
        var set = Marshal.GetDelegateForFunctionPointer<SetVariable>(address);
        Assert.Equal(0, set("SOAPY_SDR_ROOT", root, 1));
        Assert.Equal(0, set("SOAPY_SDR_PLUGIN_PATH", modules, 1));
    }
}
