using System.Runtime.InteropServices;

namespace Bench.Streams;

/// <summary>The C library of SoapySDR 0.8, bound at run time. The signatures are those of its headers Device.h and Version.h.</summary>
sealed class SoapyLibrary
{
    const string Abi = "0.8";
    const string Install = "Install SoapySDR 0.8 and the module for your SDR (Debian: libsoapysdr0.8 and soapysdr-module-NAME). "
        + "On Windows, add the folder of SoapySDR.dll to PATH.";

    static readonly string[] FileNames =
        ["libSoapySDR.so.0.8", "libSoapySDR.0.8.dylib", "SoapySDR.dll", "libSoapySDR.so", "libSoapySDR.dylib"];

    readonly nint handle;

    SoapyLibrary(nint handle) => this.handle = handle;

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate nint GetText();

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate void Free(nint memory);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate nint Make([MarshalAs(UnmanagedType.LPUTF8Str)] string arguments);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate int Unmake(nint device);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate nint GetKey(nint device);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate int SetNumber(nint device, int direction, nuint channel, double value);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate double GetNumber(nint device, int direction, nuint channel);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate int SetFrequency(nint device, int direction, nuint channel, double hertz, nint arguments);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate int SetName(nint device, int direction, nuint channel, [MarshalAs(UnmanagedType.LPUTF8Str)] string name);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate int SetElement(
        nint device, int direction, nuint channel, [MarshalAs(UnmanagedType.LPUTF8Str)] string name, double value);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate NumberRange GetRange(nint device, int direction, nuint channel);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate nint GetNativeFormat(nint device, int direction, nuint channel, out double fullScale);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate nint SetupStream(
        nint device, int direction, [MarshalAs(UnmanagedType.LPUTF8Str)] string format, nint channels, nuint count, nint arguments);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate int ActivateStream(nint device, nint stream, int flags, long timeNs, nuint count);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate int DeactivateStream(nint device, nint stream, int flags, long timeNs);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate int CloseStream(nint device, nint stream);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate int WriteStream(nint device, nint stream, ref nint buffer, nuint count, ref int flags, long timeNs, CLong timeoutUs);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate int ReadStreamStatus(nint device, nint stream, ref nuint mask, ref int flags, ref long timeNs, CLong timeoutUs);

    /// <exception cref="InstrumentException">The library is missing, or of another version.</exception>
    public static SoapyLibrary Load(InstrumentId who)
    {
        foreach (var name in FileNames)
        {
            if (!NativeLibrary.TryLoad(name, out var handle))
            {
                continue;
            }

            // In 0.7 setupStream has other parameters.
            var library = new SoapyLibrary(handle);
            var abi = Marshal.PtrToStringUTF8(library.Function<GetText>("SoapySDR_getABIVersion")()) ?? "";
            if (abi.Split('-')[0] != Abi)
            {
                throw new InstrumentException(who, null, $"{name} is SoapySDR {abi}, but Bench needs {Abi}", Install);
            }

            return library;
        }

        throw new InstrumentException(who, null, "the SoapySDR library was not found", Install);
    }

    public T Function<T>(string name)
        where T : Delegate => Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(handle, name));

    public T DeviceFunction<T>(string name)
        where T : Delegate => Function<T>($"SoapySDRDevice_{name}");

    /// <summary>Reads a string that the library made, and frees it.</summary>
    public string TakeText(nint text)
    {
        var read = Marshal.PtrToStringUTF8(text) ?? "";
        Function<Free>("SoapySDR_free")(text);
        return read;
    }

    [StructLayout(LayoutKind.Sequential)]
    public readonly record struct NumberRange(double Minimum, double Maximum, double Step);
}
