namespace Ivi.Visa;

public enum AccessModes { None, ExclusiveLock, LoadConfig }

public enum ReadStatus { Unknown, EndReceived, TerminationCharacterEncountered, MaximumCountReached }

public enum SerialParity { None, Odd, Even, Mark, Space }

public enum SerialStopBitsMode { One, OneAndOneHalf, Two }

public enum SerialFlowControlModes { None = 0, XOnXOff = 1, RtsCts = 2, DtrDsr = 4 }

public interface IResourceManager : IDisposable
{
    IVisaSession Open(string resourceName);

    IVisaSession Open(string resourceName, AccessModes accessModes, int timeoutMilliseconds);
}

public interface IVisaSession : IDisposable
{
    int TimeoutMilliseconds { get; set; }

    string ResourceName { get; }
}

public interface IMessageBasedSession : IVisaSession
{
    byte TerminationCharacter { get; set; }

    bool TerminationCharacterEnabled { get; set; }

    IMessageBasedRawIO RawIO { get; }

    void Clear();
}

public interface IMessageBasedRawIO
{
    void Write(string buffer);

    void Write(byte[] buffer);

    byte[] Read(long count);

    byte[] Read(long count, out ReadStatus readStatus);
}

public interface ISerialSession : IMessageBasedSession
{
    int BaudRate { get; set; }

    short DataBits { get; set; }

    SerialParity Parity { get; set; }

    SerialStopBitsMode StopBits { get; set; }

    SerialFlowControlModes FlowControl { get; set; }
}

/// <summary>Finds no vendor, like the real one on a computer that has only the shared components.</summary>
public static class GlobalResourceManager
{
    public static IVisaSession Open(string resourceName, AccessModes accessModes, int timeoutMilliseconds) =>
        throw new NativeVisaException(unchecked((int)0xBFFF009E), $"No vendor can open {resourceName}.");
}

public class VisaException(string message) : Exception(message);

public sealed class NativeVisaException(int errorCode, string message) : VisaException(message)
{
    public int ErrorCode => errorCode;
}

public sealed class IOTimeoutException(long actualCount, byte[] actualData) : VisaException("Timeout expired.")
{
    public long ActualCount => actualCount;

    public byte[] ActualData => actualData;
}
