using System.CommandLine;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Nodes;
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
        var request = new WaveformRequest(
            Seed: parsed.Read<int?>(seed, text => Within<int>(text, int.MinValue, int.MaxValue)) ?? 1,
            Symbols: parsed.Read<long?>(symbols, text => Within<int>(text, 1, int.MaxValue)),
            Mode: settings.Load(parsed, host).Signal.Mode,
            Echoes: echoes.Read(parsed, host) ?? EchoProfile.None,
            Cn: parsed.Read<Db?>(cn, text => Within<Db>(text, -50, 200)),
            Input: parsed.GetValue(input),
            Output: parsed.GetRequiredValue(output));
        var written = WaveformFile.Write(host.Workspace, request, ct);
        if (parsed.GetValue(json))
        {
            host.Terminal.Json(ToJson(request, written));
        }
        else
        {
            Show(host.Terminal, request, written);
        }

        return ExitCode.Done;
    }

    static JsonObject ToJson(WaveformRequest request, WrittenWaveform written) => new()
    {
        ["mode"] = request.Mode.ToString(),
        ["sample_rate_hz"] = request.Mode.SampleRateHz,
        ["symbols"] = written.Symbols,
        ["samples"] = written.Samples,
        ["echoes"] = request.Echoes.Name,
        ["cn_direct_db"] = request.Cn?.Value,
        ["cn_total_db"] = written.TotalCn?.Value,
        ["mean_dbfs"] = written.Mean.Value,
        ["peak_dbfs"] = written.Peak?.Value,
        ["start_up_symbols"] = written.StartUpSymbols,
        ["start_up_peak_dbfs"] = written.StartUpPeak.Value,
    };

    static void Show(Terminal terminal, WaveformRequest request, WrittenWaveform written)
    {
        var mode = request.Mode;
        var noise = request.Cn switch
        {
            null => "none",
            var direct when direct == written.TotalCn => $"C/N {direct}",
            var direct => $"C/N {direct} for the direct path, {written.TotalCn} for all paths",
        };
        var peak = written.Peak is { } steady ? Invariant($", peak {steady.Value:0.0} dBFS after start-up") : "";
        terminal.Line(Invariant($"""
            Mode         {mode}
            Sample rate  {mode.SampleRateHz:0.000} Hz, complex 32-bit floats
            Length       {written.Symbols} symbols, {written.Samples / mode.SampleRateHz:0.0000} s, {written.Bytes / 1e6:0.00} MB
            Echoes       {request.Echoes}
            Noise        {noise}
            Level        mean {written.Mean.Value:0.0} dBFS{peak}
            Start-up     peak {written.StartUpPeak.Value:0.0} dBFS before symbol {written.StartUpSymbols}, while the interleaver fills
            """).ReplaceLineEndings("\n"));
        if (written.Peak is { Value: > 0 and var over })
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
