using System.Globalization;
using System.Text;
using Bench.Core;
using Bench.Visa;

namespace Bench.Simulation.Tests;

/// <summary>A simulated rack worked by hand, with no driver. On the virtual clock nothing really waits.</summary>
internal sealed class TestSetup
{
    /// <summary>A rack whose no-echo threshold is at exactly 31 dB: −28 dBm of noise, against −40 dBm of signal less 19 dB.</summary>
    public static readonly SimulatorSettings Exact = new() { Seed = 1, NoiseSpreadDb = 0, MeterNoiseDb = 0 };

    public TestSetup(SimulatorSettings? settings = null)
    {
        Rack = new(settings ?? Exact);
        (Generator, Attenuator, Meter, Receiver) = (Connect("generator"), Connect("attenuator"), Connect("meter"), Connect("receiver"));
    }

    public SimulatedRack Rack { get; }

    public VirtualClock Clock => (VirtualClock)Rack.Clock;

    public Port Generator { get; }

    public Port Attenuator { get; }

    public Port Meter { get; }

    public Port Receiver { get; }

    public static double Number(string text) => double.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);

    public Port Connect(string name) => new(Rack.Open(name));

    public void Wait(double seconds) => Clock.Advance(TimeSpan.FromSeconds(seconds));

    /// <summary>Sends the UK mode through the fader's direct path, and waits for lock.</summary>
    public TestSetup OnAir(double attenuationDb = 31)
    {
        Generator.Send("FREQ:CW 666MHz;:POW -40;:MOD ON;:DM:SOUR DTV;TRAN DVBT;:DVBT:FFT:MODE M2K;:DVBT:GUAR:INT G1_32");
        Generator.Send("DVBT:CONS T64;RATE R2_3;:FSIM:DEL:GRO1:PATH1:PROF SPAT;:FSIM ON;:OUTP ON");
        Attenuate(attenuationDb);
        Receiver.Send("FREQ 666000000");
        Wait(1);
        return this;
    }

    public void Attenuate(double decibels) => Attenuator.Ask(FormattableString.Invariant($"ATT1:ATT {decibels};*OPC?"));

    public void AddEcho(int group, double delayUs, double lossDb) => Generator.Send(
        FormattableString.Invariant($"FSIM:DEL:GRO{group}:BDEL {delayUs}us;PATH1:PROF SPAT;LOSS {lossDb};STAT ON"));

    public (long Errors, long Bits) Counts()
    {
        var fields = Receiver.Ask("BER:COUN?").Split(',');
        return ((long)Number(fields[0]), (long)Number(fields[1]));
    }

    public (long Errors, long Bits) Gate(double seconds)
    {
        Receiver.Send("BER:RES");
        Wait(seconds);
        return Counts();
    }

    public double Ber(double seconds = 1000)
    {
        var (errors, bits) = Gate(seconds);
        return (double)errors / bits;
    }

    public double Dbm() => Number(Meter.Ask("UNIT:POW DBM;:INIT;:FETC?"));
}

internal sealed class Port
{
    static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    public Port(ITransport transport)
    {
        Transport = transport;
        Open();
    }

    public ITransport Transport { get; }

    public void Open() => Transport.OpenAsync(Patience, default).AsTask().GetAwaiter().GetResult();

    public void Clear() => Transport.ClearAsync(Patience, default).AsTask().GetAwaiter().GetResult();

    public void Send(string message, string terminator = "\n") =>
        Transport.WriteAsync(Encoding.Latin1.GetBytes(message + terminator), Patience, default).AsTask().GetAwaiter().GetResult();

    public (string Text, bool End) ReadPiece(int size = 4096, double seconds = 2)
    {
        var buffer = new byte[size];
        var received = Transport.ReadAsync(buffer, TimeSpan.FromSeconds(seconds), default).AsTask().GetAwaiter().GetResult();
        return (Encoding.Latin1.GetString(buffer, 0, received.Count), received.End);
    }

    public string Ask(string query)
    {
        Send(query);
        return ReadPiece().Text.TrimEnd('\n');
    }

    /// <summary>The number of the first error that a command causes.</summary>
    public int ErrorOf(string command)
    {
        Send(command);
        return (int)TestSetup.Number(Ask("SYST:ERR?").Split(',')[0]);
    }
}
