using System.Text;

namespace Bench.Visa;

/// <summary>A session of the VISA C library.</summary>
sealed class NativeVisaSession : IVendorSession
{
    readonly NativeVisa visa;
    readonly uint manager;
    readonly uint session;

    public NativeVisaSession(NativeVisa visa, string name, int timeoutMs)
    {
        this.visa = visa;
        if (visa.OpenDefaultRM(out manager) is < 0 and var failure)
        {
            var cause = VisaStatus.Failure(failure, "the VISA library did not start").Message;
            throw new TransportException(TransportFault.Unavailable, cause, $"{VisaStatus.Install}, or repair the installed VISA.");
        }

        try
        {
            Check(visa.Open(manager, Encoding.ASCII.GetBytes(name + '\0'), 0, (uint)timeoutMs, out session));
        }
        catch
        {
            visa.Close(manager);
            throw;
        }
    }

    enum Attribute : uint
    {
        ResourceName = 0xBFFF0002,
        Timeout = 0x3FFF001A,
        Baud = 0x3FFF0021,
        DataBits = 0x3FFF0022,
        Parity = 0x3FFF0023,
        StopBits = 0x3FFF0024,
        FlowControl = 0x3FFF0025,
    }

    public string Name => field ??= ReadName();

    public void SetTimeout(int milliseconds) => Set(Attribute.Timeout, milliseconds);

    public void SetSerial(SerialSettings settings)
    {
        Set(Attribute.Baud, settings.BaudOrDefault);
        Set(Attribute.DataBits, settings.DataBits);
        Set(Attribute.Parity, (int)settings.Parity);
        Set(Attribute.StopBits, 10 * settings.StopBits);
        Set(Attribute.FlowControl, (int)settings.FlowControl);
    }

    public bool Write(byte[] message) =>
        InTime(visa.Write(session, message, (uint)message.Length, out var done)) && done == message.Length;

    public (byte[] Data, bool End) Read(int count)
    {
        var buffer = new byte[count];
        var status = visa.Read(session, buffer, (uint)count, out var done);
        return (buffer[..(int)Math.Min(done, count)], InTime(status) && status == 0);
    }

    public void Clear() => Check(visa.Clear(session));

    public void Dispose()
    {
        visa.Close(session);
        visa.Close(manager);
    }

    static int Text(NativeVisa.TextCall call, uint owner, uint key, out string text)
    {
        var buffer = new byte[1024];
        var status = call(owner, key, buffer);
        text = Encoding.Latin1.GetString(buffer).Split('\0')[0];
        return status;
    }

    string ReadName()
    {
        Check(Text(visa.GetAttribute, session, (uint)Attribute.ResourceName, out var name));
        return name;
    }

    void Set(Attribute attribute, int value) => Check(visa.SetAttribute(session, (uint)attribute, (nuint)value));

    bool InTime(int status)
    {
        Check(status == VisaStatus.Timeout ? 0 : status);
        return status != VisaStatus.Timeout;
    }

    void Check(int status)
    {
        if (status < 0)
        {
            Text(visa.StatusDesc, manager, (uint)status, out var description);
            throw VisaStatus.Failure(status, description);
        }
    }
}
