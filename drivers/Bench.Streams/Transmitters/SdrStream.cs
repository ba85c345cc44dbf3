using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Bench.Streams;

/// <summary>Keeps an SDR fed, from a thread of its own. However that thread ends, it stops the transmitter.</summary>
sealed class SdrStream
{
    const int MostEventsAtOnce = 64;

    readonly SoapyDevice device;
    readonly SoftwareSignal signal;
    readonly Converter converter;
    readonly Action noteUnderflow;
    volatile bool stopping;
    long lastTaken = Stopwatch.GetTimestamp();

    public SdrStream(SoapyDevice device, SoftwareSignal signal, Converter converter, Action noteUnderflow)
    {
        this.device = device;
        this.signal = signal;
        this.converter = converter;
        this.noteUnderflow = noteUnderflow;
        Ended = Task.Factory.StartNew(Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>Ends when the stream has been deactivated, and fails if that could not be done.</summary>
    public Task Ended { get; }

    /// <summary>Why the stream ended by itself, if it did.</summary>
    public InstrumentException? Failure { get; private set; }

    /// <summary>How long it is since the device took a sample.</summary>
    public TimeSpan Idle => Stopwatch.GetElapsedTime(Interlocked.Read(ref lastTaken));

    public void Stop() => stopping = true;

    void Run()
    {
        var block = GC.AllocateArray<byte>(SoftwareSignal.BlockSamples * converter.BytesPerSample, pinned: true);
        try
        {
            // The first block takes long to make, since its code is compiled then.
            signal.Render(converter, block);
            device.Activate();
            while (!stopping)
            {
                Write(block);
                ReadEvents();
                signal.Render(converter, block);
            }
        }
        catch (InstrumentException error)
        {
            Failure = error;
        }
        finally
        {
            device.Deactivate();
        }
    }

    void Write(byte[] block)
    {
        for (var done = 0; done < SoftwareSignal.BlockSamples && !stopping;)
        {
            var start = Marshal.UnsafeAddrOfPinnedArrayElement(block, done * converter.BytesPerSample);
            var taken = device.Write(start, SoftwareSignal.BlockSamples - done);
            if (taken > 0)
            {
                done += taken;
                Interlocked.Exchange(ref lastTaken, Stopwatch.GetTimestamp());
            }
            else if (taken == SoapyDevice.Underflow)
            {
                Underflowed();
            }
            else if (taken is not (0 or SoapyDevice.TimedOut))
            {
                throw device.Failure($"writeStream, with the code {Numbers.Format(taken)},", "Check the SDR's USB cable and power.");
            }
        }
    }

    void ReadEvents()
    {
        for (var events = 0; events < MostEventsAtOnce && device.ReadStatus() == SoapyDevice.Underflow; events++)
        {
            Underflowed();
        }
    }

    void Underflowed()
    {
        signal.Interrupt();
        noteUnderflow();
    }
}
