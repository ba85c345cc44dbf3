using System.Runtime.InteropServices;
using System.Text;
using Bench.Visa;
using Microsoft.Win32.SafeHandles;

namespace Bench.Drivers;

/// <summary>The kernel's <c>ioctl</c>.</summary>
[UnmanagedFunctionPointer(CallingConvention.Cdecl, SetLastError = true)]
delegate int IoControl(int file, nuint request, nint argument);

/// <summary>A demodulator, through version 5 of Linux's DVB API. The numbers and the layouts are those of linux/dvb/frontend.h.</summary>
sealed class DvbFrontend : IDisposable
{
    const uint GetInfo = 0x80A86F3D, ReadStatus = 0x80046F45, HasLock = 0x10;
    const uint SetTuneMode = 0x6F51, OneShot = 1;
    const int InfoSize = 168, NameSize = 128;
    const int ValueOffset = 16, ScaleOffset = 17, CounterOffset = 18, CounterScale = 3;
    const int ReadWriteWithoutWaiting = 0x2 | 0x800 | 0x80000; // O_RDWR | O_NONBLOCK | O_CLOEXEC
    const int NoSuchFile = 2, NoPermission = 13, Busy = 16, Invalid = 22, NotThisKindOfDevice = 25;

    // Both structures contain a pointer, and a request's number includes its argument's size.
    static readonly int PropertySize = 68 + nint.Size;
    static readonly uint SetProperties = 0x40006F52 | ((uint)nint.Size << 17), GetProperties = 0x80006F53 | ((uint)nint.Size << 17);

    readonly IoControl control;
    readonly SafeFileHandle file;

    /// <summary>Opens the device, which one process at a time can do.</summary>
    /// <param name="path">Such as /dev/dvb/adapter0/frontend0.</param>
    /// <param name="control">Stands in for the kernel, in tests.</param>
    public DvbFrontend(string path, IoControl? control)
    {
        if (!OperatingSystem.IsLinux())
        {
            throw new TransportException(
                TransportFault.Unavailable, "the driver linux-dvb works only on Linux", "Run Bench on Linux, or choose another receiver.");
        }

        this.control = control ?? SystemCall<IoControl>("ioctl");
        var descriptor = SystemCall<OpenFile>("open")(path, ReadWriteWithoutWaiting);
        if (descriptor < 0)
        {
            throw Failure("opening the device");
        }

        file = new(descriptor, ownsHandle: true);
    }

    [UnmanagedFunctionPointer(CallingConvention.Cdecl, SetLastError = true)]
    delegate int OpenFile([MarshalAs(UnmanagedType.LPUTF8Str)] string path, int flags);

    enum Property
    {
        Tune = 1,
        Frequency = 3,
        Modulation = 4,
        BandwidthHz = 5,
        Inversion = 6,
        DeliverySystem = 17,
        CodeRateHigh = 36,
        CodeRateLow = 37,
        GuardInterval = 38,
        TransmissionMode = 39,
        Hierarchy = 40,
        ErrorsAfterViterbi = 66,
        BitsAfterViterbi = 67,
    }

    public string ReadName() =>
        Encoding.Latin1.GetString(Call(GetInfo, Pinned(InfoSize), "reading the frontend's name"), 0, NameSize).Split('\0')[0];

    /// <summary>Tunes to a DVB-T signal. The mode's parts are values of the kernel's enums.</summary>
    public void Tune(uint hertz, uint bandwidthHz, uint fft, uint constellation, uint codeRate, uint guard)
    {
        const uint DvbT = 3, Automatic = 2, None = 0;

        // Otherwise the kernel tries other frequencies while there is no lock, and stays wherever it finds one.
        if (control((int)file.DangerousGetHandle(), SetTuneMode, (nint)OneShot) < 0)
        {
            throw Failure("setting the frontend's tuning mode");
        }

        Exchange(
            SetProperties,
            "tuning",
            (Property.DeliverySystem, DvbT), (Property.Frequency, hertz), (Property.BandwidthHz, bandwidthHz),
            (Property.TransmissionMode, fft), (Property.Modulation, constellation), (Property.GuardInterval, guard),
            (Property.CodeRateHigh, codeRate), (Property.CodeRateLow, None), (Property.Hierarchy, None),
            (Property.Inversion, Automatic), (Property.Tune, None));
    }

    /// <summary>Asks for the lock. On many chips this is also what moves the counters on.</summary>
    public bool IsLocked() =>
        (BitConverter.ToUInt32(Call(ReadStatus, Pinned(sizeof(uint)), "reading the frontend's status")) & HasLock) != 0;

    /// <summary>The counts after Viterbi, or null while it has none.</summary>
    public Counts? ReadCounts()
    {
        var read = Exchange(GetProperties, "reading the error counts", (Property.ErrorsAfterViterbi, 0u), (Property.BitsAfterViterbi, 0u));
        if (read[ValueOffset] == 0 || read[PropertySize + ValueOffset] == 0)
        {
            throw new TransportException(
                TransportFault.Unavailable,
                "the kernel driver does not count errors after Viterbi",
                "Use --criterion per, a newer kernel, or a stick for which dvbv5-zap shows postBER.");
        }

        return read[ScaleOffset] == CounterScale && read[PropertySize + ScaleOffset] == CounterScale
            ? new(BitConverter.ToInt64(read, CounterOffset), BitConverter.ToInt64(read, PropertySize + CounterOffset))
            : null;
    }

    public void Dispose() => file.Dispose();

    static T SystemCall<T>(string name) =>
        Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), name));

    static byte[] Pinned(int size) => GC.AllocateArray<byte>(size, pinned: true);

    static TransportException Failure(string action)
    {
        var error = Marshal.GetLastPInvokeError();
        return new(
            error is NoPermission or Invalid or NotThisKindOfDevice ? TransportFault.Unavailable : TransportFault.Disconnected,
            $"{action} failed: {Marshal.GetPInvokeErrorMessage(error)}",
            error switch
            {
                NoSuchFile or NotThisKindOfDevice => "Plug in the USB stick, and set Resource to its frontend under /dev/dvb.",
                NoPermission => "Add your user to the group 'video', and log in again.",
                Busy => "Stop the program that is using the device, such as Tvheadend or a TV viewer.",
                Invalid => "Check that the device can receive DVB-T at this frequency and bandwidth.",
                _ => "Check the device's USB cable, and the output of dmesg.",
            });
    }

    byte[] Exchange(uint request, string action, params ReadOnlySpan<(Property Property, uint Value)> list)
    {
        var header = Pinned(2 * nint.Size);
        var properties = Pinned(list.Length * PropertySize);
        for (var i = 0; i < list.Length; i++)
        {
            MemoryMarshal.Write(properties.AsSpan(i * PropertySize), list[i].Property);
            MemoryMarshal.Write(properties.AsSpan((i * PropertySize) + ValueOffset), list[i].Value);
        }

        MemoryMarshal.Write(header, list.Length);
        MemoryMarshal.Write(header.AsSpan(nint.Size), Marshal.UnsafeAddrOfPinnedArrayElement(properties, 0));
        Call(request, header, action);
        return properties;
    }

    byte[] Call(uint request, byte[] argument, string action) =>
        control((int)file.DangerousGetHandle(), request, Marshal.UnsafeAddrOfPinnedArrayElement(argument, 0)) >= 0
            ? argument
            : throw Failure(action);
}
