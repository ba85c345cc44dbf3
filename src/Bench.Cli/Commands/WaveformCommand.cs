using System.CommandLine;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Nodes;
using Bench.Dvbt;
using static System.FormattableString;

namespace Bench.Cli;

/// <summary><c>bench waveform</c>: a DVB-T signal as I/Q samples, for an SDR or a generator.</summary>
internal sealed class WaveformCommand
{
    readonly Option<string> output = new("--output", "-o") { HelpName = "FILE.cf32", Description = "The file to write", Required = true };
    readonly Option<string> input = Options.Text("--input", "FILE.ts", "A transport stream of 188-byte packets; by default random packets");
    readonly Option<string> symbols =
        Options.Text("--symbols", "N", "How many OFDM symbols; by default the whole input, or one super-frame (272)");
    readonly Option<string> cn = Options.Text("--cn", "DB", "Adds noise, at this C/N for the direct path");
    readonly Option<string> seed = Options.Text("--seed", "N", "Chooses the random packets and the noise; by default 1");
    readonly Option<bool> json = Options.Json();
    readonly Host host;
    readonly EchoOptions echoes;
    readonly SettingsOptions settings;

    WaveformCommand(Command command, Host host)
    {
        this.host = host;
        command.AddOptions(output, input, symbols, cn, seed, json);
        echoes = new(command, EchoProfile.None);
        settings = new(command, SettingFlag.Mode);
    }

    public static Command Create(Host host)
    {
        var command = new Command("waveform", "Write a DVB-T signal as I/Q samples, with echoes and noise if asked");
        var waveform = new WaveformCommand(command, host);
        return command.Runs((parsed, ct) => Task.FromResult(waveform.Run(parsed, ct))).WithExample(
            "bench waveform -o clean.cf32",
            "bench waveform --echoes table2 --cn 21 --symbols 4352 -o table2.cf32",
            "bench waveform --mode 8k-64qam-2/3-1/4 --input programme.ts -o programme.cf32");
    }

    ExitCode Run(ParseResult parsed, CancellationToken ct)
    {
        var chosenSeed = parsed.Read<int?>(seed, text => Within<int>(text, int.MinValue, int.MaxValue)) ?? 1;
        var wanted = parsed.Read<long?>(symbols, text => Within<int>(text, 1, int.MaxValue));
        var signal = new Cf32Signal(
            settings.Load(parsed, host).Signal.Mode,
            echoes.Read(parsed, host) ?? EchoProfile.None,
            parsed.Read<Db?>(cn, text => Within<Db>(text, -50, 200)),
            (ulong)chosenSeed);

        var (inputName, outputName) = (parsed.GetValue(input), parsed.GetRequiredValue(output));
        using var file = inputName is null ? null : Open(inputName, outputName);
        var count = wanted ?? (file is null ? ModeSizes.SymbolsPerSuperFrame : SymbolsFor(signal, file));
        IPacketSource packets = file is null ? new RandomPackets((uint)chosenSeed) : new TransportStream(file, inputName!);

        SampleLevels levels = default;
        host.WriteFile(outputName, writer => levels = signal.Write(packets, count, ((StreamWriter)writer).BaseStream, ct));
        if (file is { CanSeek: true })
        {
            NoteWhatWasLeftOut(signal, count, file.Length);
        }

        Describe(signal, count, levels, parsed.GetValue(json));
        return ExitCode.Done;
    }

    FileStream Open(string name, string outputName)
    {
        var path = host.PathOf(name);
        if (path.Equals(host.PathOf(outputName), StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"{name} is both the input and the output.", "Give -o the name of another file.");
        }

        return File.Exists(path)
            ? new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite)
            : throw new InputException($"There is no file {path}.", "Check its name and its folder.");
    }

    static long SymbolsFor(Cf32Signal signal, FileStream file) => file.CanSeek
        ? signal.SymbolsFor(file.Length / IPacketSource.PacketBytes)
        : throw new InputException("The length of the input cannot be known in advance.", "Give --symbols.");

    void NoteWhatWasLeftOut(Cf32Signal signal, long count, long inputBytes)
    {
        var (packets, rest) = Math.DivRem(inputBytes, IPacketSource.PacketBytes);
        if (signal.PacketsIn(count) < packets)
        {
            host.Terminal.Note(Invariant($"{count} symbols carry the first {signal.PacketsIn(count)} of the input's {packets} packets."));
        }
        else if (rest > 0)
        {
            host.Terminal.Note(Invariant($"The input's last {rest} bytes are not a whole packet, and are left out."));
        }
    }

    void Describe(Cf32Signal signal, long count, SampleLevels levels, bool asJson)
    {
        var (mode, terminal) = (signal.Mode, host.Terminal);
        var samples = count * mode.SymbolSamples;
        var totalCn = signal.Echoes.Echoes.Count == 0 ? signal.Cn : signal.Cn + new DvbtLink(mode, signal.Echoes).MeasurePower();
        if (asJson)
        {
            terminal.Json(new JsonObject
            {
                ["mode"] = mode.ToString(),
                ["sample_rate_hz"] = mode.SampleRateHz,
                ["symbols"] = count,
                ["samples"] = samples,
                ["echoes"] = signal.Echoes.Name,
                ["cn_direct_db"] = signal.Cn?.Value,
                ["cn_total_db"] = totalCn?.Value,
                ["mean_dbfs"] = levels.Mean.Value,
                ["peak_dbfs"] = levels.Peak?.Value,
                ["start_up_symbols"] = signal.StartUpSymbols,
                ["start_up_peak_dbfs"] = levels.StartUpPeak.Value,
            });
            return;
        }

        var noise = signal.Cn is null ? "none"
            : totalCn == signal.Cn ? $"C/N {signal.Cn}"
            : $"C/N {signal.Cn} for the direct path, {totalCn} for all paths";
        var peak = levels.Peak is { } steady ? Invariant($", peak {steady.Value:0.0} dBFS after start-up") : "";
        terminal.Line(Invariant($"""
            Mode         {mode}
            Sample rate  {mode.SampleRateHz:0.000} Hz, complex 32-bit floats
            Length       {count} symbols, {samples / mode.SampleRateHz:0.0000} s, {samples * Cf32Signal.BytesPerSample / 1e6:0.00} MB
            Echoes       {signal.Echoes}
            Noise        {noise}
            Level        mean {levels.Mean.Value:0.0} dBFS{peak}
            Start-up     peak {levels.StartUpPeak.Value:0.0} dBFS before symbol {signal.StartUpSymbols}, while the interleaver fills
            """).ReplaceLineEndings("\n"));
        if (levels.Peak is { Value: > 0 and var over })
        {
            terminal.Warning(Invariant($"A player that clips at ±1 needs the samples turned down by {Math.Ceiling(over)} dB."));
        }
    }

    static T Within<T>(string text, double least, double most)
    {
        var value = Scalars.Parse(typeof(T), text, Unit.None);
        Scalars.CheckRange(value, new RangeAttribute(least, most));
        return (T)value;
    }
}
