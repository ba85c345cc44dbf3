using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using System.Text;

namespace Bench.Doubles;

/// <summary>A serial port whose far end is a server on loopback. It hangs up when the server does, like an unplugged adapter.</summary>
sealed class PseudoTerminal : IAsyncDisposable
{
    const int ReadWriteNoControl = 0x80102; // O_RDWR | O_NOCTTY | O_CLOEXEC

    readonly Socket socket = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
    readonly int master;
    readonly int slave;
    readonly Task pumping;
    volatile bool stopping;

    public PseudoTerminal(int port)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Pseudo-terminals are tried only on Linux.");
        var name = new byte[128];
        master = posix_openpt(ReadWriteNoControl);
        Assert.True(master >= 0 && grantpt(master) == 0 && unlockpt(master) == 0 && ptsname_r(master, name, name.Length) == 0);
        Device = Encoding.ASCII.GetString(name).TrimEnd('\0');

        // While no one has the port open, the master would see a hang-up.
        slave = open(name, ReadWriteNoControl);
        socket.Connect(IPAddress.Loopback, port);
        pumping = Task.Factory.StartNew(Pump, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public string Device { get; }

    public async ValueTask DisposeAsync()
    {
        stopping = true;
        await pumping;
        socket.Dispose();
    }

    [DllImport("libc")]
    static extern int posix_openpt(int flags);

    [DllImport("libc")]
    static extern int grantpt(int file);

    [DllImport("libc")]
    static extern int unlockpt(int file);

    [DllImport("libc")]
    static extern int ptsname_r(int file, [Out] byte[] name, nint length);

    [DllImport("libc")]
    static extern int open(byte[] name, int flags);

    [DllImport("libc")]
    static extern int close(int file);

    [DllImport("libc")]
    static extern nint read(int file, [Out] byte[] buffer, nint count);

    [DllImport("libc")]
    static extern nint write(int file, byte[] buffer, nint count);

    [DllImport("libc")]
    static extern int poll([In, Out] Watch[] files, nint count, int timeoutMs);

    void Pump()
    {
        var buffer = new byte[1024];
        Watch[] files = [new(master), new((int)socket.Handle)];
        while (!stopping)
        {
            if (poll(files, files.Length, 20) <= 0)
            {
                continue;
            }

            if (files[0].Happened != 0)
            {
                socket.Send(buffer.AsSpan(0, Math.Max(0, (int)read(master, buffer, buffer.Length))), SocketFlags.None, out _);
            }

            if (files[1].Happened != 0 && write(master, buffer, socket.Receive(buffer, SocketFlags.None, out _)) <= 0)
            {
                break;
            }
        }

        _ = close(master);
        _ = close(slave);
    }

    readonly record struct Watch(int File, short Wanted = 1, short Happened = 0);
}
