namespace Bench.Visa;

/// <summary>An open session of a vendor's VISA. Its calls block, and fail with <see cref="TransportException"/>.</summary>
interface IVendorSession : IDisposable
{
    /// <summary>The resource name, with any alias resolved. VISA is asked only the first time.</summary>
    string Name { get; }

    void SetTimeout(int milliseconds);

    void SetSerial(SerialSettings settings);

    /// <summary>Returns false if the time ran out.</summary>
    bool Write(byte[] message);

    /// <summary>Gives what came before the time ran out, which may be nothing.</summary>
    (byte[] Data, bool End) Read(int count);

    void Clear();
}
