using System.Net;
using System.Net.Sockets;
using System.Text;
using Ivi.Visa;
using static System.FormattableString;

namespace NationalInstruments.Visa;

/// <summary>
/// On USB and GPIB a line feed stands for END. On a socket, END is reported whenever the bytes pause.
/// On GPIB a timeout is rounded up to 1, 3, 10, 30 ms and so on.
/// </summary>
sealed class Session(string name, int port) : ISerialSession, IMessageBasedRawIO
{
    Socket socket = Connect(port);

    public int TimeoutMilliseconds { get; set; } = 2000;

    public string ResourceName => name;

    public byte TerminationCharacter { get; set; }

    public bool TerminationCharacterEnabled { get; set; }

    public IMessageBasedRawIO RawIO => this;

    public int BaudRate { get; set; }

    public short DataBits { get; set; }

    public SerialParity Parity { get; set; }

    public SerialStopBitsMode StopBits { get; set; }

    public SerialFlowControlModes FlowControl { get; set; }

    public void Clear()
    {
        socket.Dispose();
        socket = Connect(port);
    }

    public void Write(string buffer) => Write(Encoding.ASCII.GetBytes(buffer));

    public void Write(byte[] buffer)
    {
        var port = Invariant($"ECHO? {BaudRate} {DataBits} {Parity} {StopBits} {FlowControl}\n");
        socket.Send(buffer.AsSpan().SequenceEqual("PORT?\n"u8) ? Encoding.ASCII.GetBytes(port) : buffer);
    }

    public byte[] Read(long count) => Read(count, out _);

    public byte[] Read(long count, out ReadStatus readStatus)
    {
        var (buffer, done) = (new byte[count], 0);
        for (readStatus = ReadStatus.Unknown; readStatus == ReadStatus.Unknown;)
        {
            if (!socket.Poll(TimeSpan.FromMilliseconds(name[0] == 'G' ? GpibStep() : TimeoutMilliseconds), SelectMode.SelectRead))
            {
                throw new IOTimeoutException(done, buffer);
            }

            var last = socket.Receive(buffer.AsSpan(done, 1), SocketFlags.None, out _) == 1
                ? buffer[done++]
                : throw new NativeVisaException(unchecked((int)0xBFFF00A6), "The connection has been lost.");
            readStatus = (name[0] is 'U' or 'G' && last == '\n') || (name[0] == 'T' && socket.Available == 0) ? ReadStatus.EndReceived
                : TerminationCharacterEnabled && last == TerminationCharacter ? ReadStatus.TerminationCharacterEncountered
                : done == count ? ReadStatus.MaximumCountReached
                : ReadStatus.Unknown;
        }

        return buffer[..done];
    }

    public void Dispose() => socket.Dispose();

    static Socket Connect(int port)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        socket.Connect(IPAddress.Loopback, port);
        return socket;
    }

    double GpibStep() =>
        Enumerable.Range(0, 10).SelectMany(n => new[] { Math.Pow(10, n), 3 * Math.Pow(10, n) }).First(step => step >= TimeoutMilliseconds);
}
