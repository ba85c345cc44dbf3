using Bench.Dvbt;
using static System.FormattableString;

namespace Bench.Lab;

/// <summary>A DVB-T signal to write as I/Q samples.</summary>
/// <param name="Output">The file to write.</param>
/// <param name="Mode">The mode.</param>
/// <param name="Echoes">The echoes to add.</param>
/// <param name="Cn">The C/N for the direct path; null for no noise.</param>
/// <param name="Seed">Chooses the random packets and the noise.</param>
/// <param name="Input">A transport stream's file; null for random packets.</param>
/// <param name="Symbols">How many OFDM symbols; null for the whole input, or one super-frame.</param>
internal sealed record WaveformRequest(string Output, DvbtMode Mode, EchoProfile Echoes, Db? Cn, int Seed, string? Input, long? Symbols);

/// <summary>What was written. The levels are in dBFS, and <c>Peak</c> is null if the file ends during the start-up.</summary>
internal sealed record WrittenWaveform(
    long Symbols, long Samples, long Bytes, Db? TotalCn, Db Mean, Db? Peak, int StartUpSymbols, Db StartUpPeak);

/// <summary>Writes a DVB-T signal as a cf32 file, for an SDR or a generator.</summary>
internal static class WaveformFile
{
    public static WrittenWaveform Write(Workspace workspace, WaveformRequest request, CancellationToken ct)
    {
        var signal = new Cf32Signal(request.Mode, request.Echoes, request.Cn, (ulong)request.Seed);
        using var input = request.Input is null ? null : Open(workspace, request.Input, request.Output);
        var symbols = request.Symbols ?? DefaultSymbols(signal, input);
        IPacketSource packets = input is null ? new RandomPackets((uint)request.Seed) : new TransportStream(input, request.Input!);

        SampleLevels levels = default;
        workspace.WriteFile(request.Output, writer => levels = signal.Write(packets, symbols, ((StreamWriter)writer).BaseStream, ct));
        if (input is { CanSeek: true })
        {
            NoteWhatWasLeftOut(workspace, signal, symbols, input.Length);
        }

        var samples = symbols * request.Mode.SymbolSamples;
        var totalCn = request.Echoes.Echoes.Count == 0
            ? request.Cn
            : request.Cn + new DvbtLink(request.Mode, request.Echoes).MeasurePower();
        return new(
            symbols, samples, samples * Cf32Signal.BytesPerSample, totalCn,
            levels.Mean, levels.Peak, signal.StartUpSymbols, levels.StartUpPeak);
    }

    static FileStream Open(Workspace workspace, string name, string outputName)
    {
        var path = workspace.PathOf(name);
        if (path.Equals(workspace.PathOf(outputName), StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"{name} is both the input and the output.", "Give -o the name of another file.");
        }

        return File.Exists(path)
            ? new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite)
            : throw new InputException($"There is no file {path}.", "Check its name and its folder.");
    }

    static long DefaultSymbols(Cf32Signal signal, FileStream? input) => input switch
    {
        null => ModeSizes.SymbolsPerSuperFrame,
        { CanSeek: true } => signal.SymbolsFor(input.Length / IPacketSource.PacketBytes),
        _ => throw new InputException("The length of the input cannot be known in advance.", "Give --symbols."),
    };

    static void NoteWhatWasLeftOut(Workspace workspace, Cf32Signal signal, long symbols, long inputBytes)
    {
        var (packets, rest) = Math.DivRem(inputBytes, IPacketSource.PacketBytes);
        if (signal.PacketsIn(symbols) < packets)
        {
            workspace.Note(Invariant($"{symbols} symbols carry the first {signal.PacketsIn(symbols)} of the input's {packets} packets."));
        }
        else if (rest > 0)
        {
            workspace.Note(Invariant($"The input's last {rest} bytes are not a whole packet, and are left out."));
        }
    }
}
