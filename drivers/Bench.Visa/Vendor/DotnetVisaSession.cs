using System.Reflection;

namespace Bench.Visa;

/// <summary>A session of VISA.NET, reached by reflection. Each member is taken from the interface that declares it.</summary>
sealed class DotnetVisaSession : IVendorSession
{
    const string Session = "IVisaSession";
    const string Messages = "IMessageBasedSession";
    const string RawIO = "IMessageBasedRawIO";
    const string Serial = "ISerialSession";

    readonly DotnetVisa visa;
    readonly IDisposable session;

    public DotnetVisaSession(DotnetVisa visa, string name, int timeoutMs)
    {
        this.visa = visa;
        object[] arguments = [name, Enum.ToObject(visa.Type("AccessModes"), 0), timeoutMs];

        // Disposing a resource manager leaves its sessions open.
        using var manager = visa.Vendor is null ? null : Guard(() => NewManager(visa.Vendor));
        session = (IDisposable)Call(manager is null ? "GlobalResourceManager" : "IResourceManager", manager, "Open", arguments)!;
        if (!visa.Type(Messages).IsInstanceOfType(session))
        {
            Dispose();
            throw new TransportException(TransportFault.Unavailable, $"{name} accepts no commands", "Give the address of an instrument.");
        }
    }

    public string Name => field ??= (string)Call(Session, session, "get_ResourceName")!;

    object Raw => Call(Messages, session, "get_RawIO")!;

    public void SetTimeout(int milliseconds) => Call(Session, session, "set_TimeoutMilliseconds", milliseconds);

    public void SetSerial(SerialSettings settings)
    {
        Call(Serial, session, "set_BaudRate", settings.BaudOrDefault);
        Call(Serial, session, "set_DataBits", (short)settings.DataBits);
        Call(Serial, session, "set_Parity", Enum.ToObject(visa.Type("SerialParity"), (int)settings.Parity));
        Call(Serial, session, "set_StopBits", Enum.ToObject(visa.Type("SerialStopBitsMode"), settings.StopBits == 2 ? 2 : 0));
        Call(Serial, session, "set_FlowControl", Enum.ToObject(visa.Type("SerialFlowControlModes"), (int)settings.FlowControl));
    }

    public bool Write(byte[] message)
    {
        try
        {
            Call(RawIO, Raw, "Write", message);
            return true;
        }
        catch (TransportException e) when (e.Fault == TransportFault.Timeout)
        {
            return false;
        }
    }

    public (byte[] Data, bool End) Read(int count)
    {
        var read = Method(RawIO, "Read", [typeof(long), visa.Type("ReadStatus").MakeByRefType()]);
        object?[] arguments = [(long)count, null];
        try
        {
            var data = (byte[])Guard(() => read.Invoke(Raw, arguments))!;
            return (data, arguments[1]?.ToString() == "EndReceived");
        }
        catch (TransportException e) when (e.Fault == TransportFault.Timeout)
        {
            var data = Property(e.InnerException!, "ActualData") as byte[] ?? [];
            return (data[..(int)Math.Clamp(Property(e.InnerException!, "ActualCount") as long? ?? 0, 0, data.Length)], false);
        }
    }

    public void Clear() => Call(Messages, session, "Clear");

    public void Dispose() => session.Dispose();

    static object? Property(object owner, string name) => owner.GetType().GetProperty(name)?.GetValue(owner);

    static IDisposable NewManager(Assembly vendor) =>
        vendor.GetType("NationalInstruments.Visa.ResourceManager") is { } type
            ? (IDisposable)Activator.CreateInstance(type)!
            : throw DotnetVisa.Missing($"{vendor.GetName().Name} has no type NationalInstruments.Visa.ResourceManager");

    static T Guard<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception e) when (e is not TransportException)
        {
            var cause = e is TargetInvocationException { InnerException: { } inner } ? inner : e;
            throw cause switch
            {
                _ when cause.GetType().Name == "IOTimeoutException" => VisaStatus.Failure(VisaStatus.Timeout, cause.Message, cause),
                _ when Property(cause, "ErrorCode") is int status && cause.GetType().Name == "NativeVisaException" =>
                    VisaStatus.Failure(status, cause.Message, cause),
                TypeInitializationException or TypeLoadException or FileNotFoundException or FileLoadException or MissingMemberException
                    or BadImageFormatException or PlatformNotSupportedException or TargetException or DllNotFoundException
                    or EntryPointNotFoundException =>
                    DotnetVisa.Missing($"VISA.NET does not work here: {cause.GetBaseException().Message.Trim()}", cause),
                _ => new(TransportFault.Protocol, $"VISA.NET: {cause.Message}", "Try the instrument in the vendor's own tool.", cause),
            };
        }
    }

    // Overloads abound, so a method is chosen by the exact types of its parameters.
    MethodInfo Method(string type, string name, Type[] parameters) =>
        Guard(() => visa.Type(type).GetMethod(name, parameters)) ?? throw DotnetVisa.Missing($"Ivi.Visa.{type} has no member {name}");

    object? Call(string type, object? target, string name, params object[] arguments) =>
        Guard(() => Method(type, name, Type.GetTypeArray(arguments)).Invoke(target, arguments));
}
