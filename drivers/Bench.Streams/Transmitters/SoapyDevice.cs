using System.Runtime.InteropServices;
using static Bench.Streams.SoapyLibrary;

namespace Bench.Streams;

/// <summary>The first transmit channel of an SDR, and its stream.</summary>
sealed class SoapyDevice : IDisposable
{
    public const int TimedOut = -1, NotSupported = -5, Underflow = -7;

    const int Transmit = 0;
    const int WriteTimeoutUs = 100_000;

    // No SDR that can send DVB-T has a finer converter, whatever numbers it takes.
    const int MostBits = 12;

    readonly InstrumentId who;
    readonly SoapyLibrary library;
    readonly GetText lastError;
    readonly WriteStream write;
    readonly ReadStreamStatus readStatus;
    readonly nint device;
    nint stream;

    /// <param name="who">Names it in errors.</param>
    /// <param name="arguments">SoapySDR's, such as <c>driver=hackrf</c>.</param>
    public SoapyDevice(InstrumentId who, string arguments)
    {
        this.who = who;
        library = Load(who);
        lastError = library.DeviceFunction<GetText>("lastError");
        write = library.DeviceFunction<WriteStream>("writeStream");
        readStatus = library.DeviceFunction<ReadStreamStatus>("readStreamStatus");
        device = library.DeviceFunction<Make>("makeStrArgs")(arguments);
        if (device == 0)
        {
            throw Failure(
                "opening the device", "Plug in the SDR, stop other programs that use it, and check that 'SoapySDRUtil --find' lists it.");
        }
    }

    public string Hardware => PlainText.Clean(library.TakeText(library.DeviceFunction<GetKey>("getHardwareKey")(device)));

    public NumberRange GainRange => library.DeviceFunction<GetRange>("getGainRange")(device, Transmit, 0);

    /// <param name="quantity">SampleRate, Frequency, Bandwidth or Gain.</param>
    public double Get(string quantity) => library.DeviceFunction<GetNumber>($"get{quantity}")(device, Transmit, 0);

    public void Set(string quantity, double value) =>
        Check(library.DeviceFunction<SetNumber>($"set{quantity}")(device, Transmit, 0, value), $"set{quantity}({Numbers.Format(value)})");

    public void Tune(double hertz) => Check(
        library.DeviceFunction<SetFrequency>("setFrequency")(device, Transmit, 0, hertz, 0), $"setFrequency({Numbers.Format(hertz)})");

    public void SetGainElement(string name, double decibels) =>
        Check(library.DeviceFunction<SetElement>("setGainElement")(device, Transmit, 0, name, decibels), $"setGainElement({name})");

    public void SetAntenna(string name) =>
        Check(library.DeviceFunction<SetName>("setAntenna")(device, Transmit, 0, name), $"setAntenna({PlainText.Clean(name)})");

    /// <summary>Opens the stream in the device's own format, which Bench rounds and clips itself; or else in floats.</summary>
    public Converter OpenStream(double? backOffDb)
    {
        var native = library.TakeText(library.DeviceFunction<GetNativeFormat>("getNativeStreamFormat")(device, Transmit, 0, out var scale));
        var bits = scale >= 64 ? Math.Min(MostBits, (int)Math.Round(Math.Log2(scale)) + 1) : MostBits;
        var setUp = library.DeviceFunction<SetupStream>("setupStream");
        if (native is "CS8" or "CS16" && scale >= 64)
        {
            stream = setUp(device, Transmit, native, 0, 0, 0);
            if (stream != 0)
            {
                return native == "CS8"
                    ? new(SampleFormat.Cs8, Math.Min(scale, 1 << 7), Math.Min(bits, 8), backOffDb)
                    : new(SampleFormat.Cs16, Math.Min(scale, 1 << 15), bits, backOffDb);
            }
        }

        stream = setUp(device, Transmit, "CF32", 0, 0, 0);
        if (stream == 0)
        {
            throw Failure("setupStream", "Check that this SDR can transmit.");
        }

        return new(SampleFormat.Cf32, 1, bits, backOffDb);
    }

    public void Activate() => Check(library.DeviceFunction<ActivateStream>("activateStream")(device, stream, 0, 0, 0), "activateStream");

    public void Deactivate() =>
        Check(library.DeviceFunction<DeactivateStream>("deactivateStream")(device, stream, 0, 0), "deactivateStream");

    /// <returns>How many samples it took, which may be fewer than were offered; or a negative code.</returns>
    public int Write(nint samples, int count)
    {
        var flags = 0;
        return write(device, stream, ref samples, (nuint)count, ref flags, 0, new(WriteTimeoutUs));
    }

    /// <summary>The stream's next event, with no waiting: 0, or a negative code.</summary>
    public int ReadStatus()
    {
        nuint mask = 0;
        var flags = 0;
        var timeNs = 0L;
        return readStatus(device, stream, ref mask, ref flags, ref timeNs, new(0));
    }

    public void CloseStream()
    {
        if (stream != 0)
        {
            library.DeviceFunction<CloseStream>("closeStream")(device, stream);
            stream = 0;
        }
    }

    /// <summary>The error of the call that this thread has just made.</summary>
    public InstrumentException Failure(string action, string remedy)
    {
        var reason = PlainText.Clean(Marshal.PtrToStringUTF8(lastError()) ?? "");
        return new(who, null, reason == "" ? $"{action} failed" : $"{action} failed: {reason}", remedy);
    }

    public void Dispose()
    {
        CloseStream();
        library.DeviceFunction<Unmake>("unmake")(device);
    }

    void Check(int result, string action)
    {
        if (result != 0)
        {
            throw Failure(action, "Check the SDR's USB cable, and compare the value with the output of 'SoapySDRUtil --probe'.");
        }
    }
}
