using Bench.Drivers;
using Bench.Streams;
using static Bench.Lab.RackTemplate;

namespace Bench.Lab;

/// <summary>What a new settings file says of the drivers that work with samples and packets.</summary>
internal static class SoftwareRackKeys
{
    public static bool IsSdr(InstrumentSettings modulator) =>
        modulator.Resource.StartsWith(SdrTransmitter.Prefix, StringComparison.OrdinalIgnoreCase);

    public static Key[] Of(Role role, InstrumentSettings instrument, bool isScript) => (role, instrument.Driver, instrument.Resource) switch
    {
        (Role.Modulator, _, "") => [Blank("Resource", "the SDR, as in SOAPY::driver=hackrf. Connect it by cable only")],
        (Role.Modulator, _, _) when IsSdr(instrument) =>
        [
            new("Resource", Quoted(instrument.Resource), "connect it by cable only, through an attenuator"),
            new("GainDb", "null", "by default its lowest"),
            new("MaxGainDb", "20", "no gain above this is set"),
        ],
        (Role.Modulator, _, _) =>
        [
            new("Resource", Quoted(instrument.Resource), "the standard input of the receiver's program, or SOAPY::driver=hackrf"),
            new("Format", "\"cf32\"", "or cs16, or cs8"),
        ],
        (_, Catalogue.Program, _) when isScript =>
        [
            Blank("Command", "its words, as in \"python3\", \"watch_picture.py\". It runs in this file's folder", "[]"),
            new("Prints", "\"failures\"", "one line for each failure of the picture"),
        ],
        (_, Catalogue.Program, _) =>
            [Blank("Command", "its words, as in \"python3\", \"gnuradio_receiver.py\", \"{mode}\". It runs in this file's folder", "[]")],
        (_, Catalogue.TsStream, "") => [Blank("Resource", "as in udp://127.0.0.1:1234, or rtp:// or http://")],
        (_, Catalogue.TsStream, _) => [new("Resource", Quoted(instrument.Resource))],
        _ => [],
    };
}
