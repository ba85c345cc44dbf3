using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Bench.Streams;

/// <summary>The whole multiplex from a Linux DVB adapter. The numbers and the layout are those of linux/dvb/dmx.h.</summary>
/// <param name="who">Its resource is the frontend, such as /dev/dvb/adapter0/frontend0.</param>
/// <param name="control">Stands in for the kernel, in tests.</param>
sealed class DvrFeed(InstrumentId who, IoControl? control = null) : PacketFeed(who)
{
    const uint SetPesFilter = 0x40146F2C, SetBufferSize = 0x6F2D;
    const int AllPids = 0x2000, FromFrontend = 0, ToDvr = 2, OtherPes = 20, StartNow = 4;
    const int BufferBytes = 100_000 * TsPacket.Length;
    const int ReadOnly = 0, ReadWrite = 2, WithoutWaiting = 0x800, CloseOnExec = 0x80000;
    const int Interrupted = 4, TryAgain = 11, Overflow = 75;

    static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(5);

    SafeFileHandle? demux;
    SafeFileHandle? dvr;
    Task? reading;
    volatile bool stopping;

    [UnmanagedFunctionPointer(CallingConvention.Cdecl, SetLastError = true)]
    delegate int OpenFile([MarshalAs(UnmanagedType.LPUTF8Str)] string path, int flags);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl, SetLastError = true)]
    public delegate nint ReadFile(int file, ref byte buffer, nint count);

    /// <summary>Stands in for the kernel's <c>read</c>, in tests.</summary>
    public ReadFile? Reader { get; init; }

    public override string Identify() => "a Linux DVB adapter";

    public override Task StartAsync(Signal signal, CancellationToken ct)
    {
        if (reading is not null)
        {
            return Task.CompletedTask;
        }

        var call = control ?? SystemCall<IoControl>("ioctl");
        dvr ??= Open("dvr0", ReadOnly);
        demux ??= Open("demux0", ReadWrite);

        // If it refuses, the usual buffer of 0.6 s serves, and an overflow is still noticed.
        call(Descriptor(dvr), SetBufferSize, BufferBytes);

        // The PID has 16 bits, and two bytes of padding follow it.
        var filter = GC.AllocateArray<int>(5, pinned: true);
        new[] { 0, FromFrontend, ToDvr, OtherPes, StartNow }.CopyTo(filter, 0);
        MemoryMarshal.Cast<int, ushort>(filter.AsSpan())[0] = AllPids;
        var result = call(Descriptor(demux), SetPesFilter, Marshal.UnsafeAddrOfPinnedArrayElement(filter, 0));
        GC.KeepAlive(filter);
        if (result < 0)
        {
            throw Fault(
                $"the adapter refuses to deliver the whole multiplex: {Marshal.GetLastPInvokeErrorMessage()}", "Use --criterion ber.");
        }

        reading = OnOwnThread(() => Read(Descriptor(dvr)));
        return Task.CompletedTask;
    }

    public override async ValueTask DisposeAsync()
    {
        stopping = true;
        await (reading ?? Task.CompletedTask);
        demux?.Dispose();
        dvr?.Dispose();
    }

    static T SystemCall<T>(string name) =>
        Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), name));

    static int Descriptor(SafeFileHandle file) => (int)file.DangerousGetHandle();

    SafeFileHandle Open(string name, int access)
    {
        var path = Path.Combine(Path.GetDirectoryName(Who.Resource) ?? "", name);
        var descriptor = SystemCall<OpenFile>("open")(path, access | WithoutWaiting | CloseOnExec);
        if (descriptor < 0)
        {
            throw Fault(
                $"{path} cannot be opened: {Marshal.GetLastPInvokeErrorMessage()}",
                "Stop any program that records from this adapter, and check that your user is in the group 'video'.");
        }

        return new(descriptor, ownsHandle: true);
    }

    void Read(int file)
    {
        var read = Reader ?? SystemCall<ReadFile>("read");
        var buffer = new byte[1024 * TsPacket.Length];
        while (!stopping)
        {
            var count = (int)read(file, ref buffer[0], buffer.Length);
            var error = count < 0 ? Marshal.GetLastPInvokeError() : TryAgain;
            if (count > 0)
            {
                Framer.Push(buffer.AsSpan(0, count));
            }
            else if (error == Overflow)
            {
                NoteLoss();
            }
            else if (error is TryAgain or Interrupted)
            {
                Thread.Sleep(Pause);
            }
            else
            {
                Fail(
                    $"the adapter's packets cannot be read: {Marshal.GetPInvokeErrorMessage(error)}",
                    "Check the device's USB cable, and the output of dmesg.");
                return;
            }
        }
    }
}
