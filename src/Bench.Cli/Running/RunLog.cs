using System.Globalization;
using Bench.Reports;
using Bench.Sessions;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace Bench.Cli;

/// <summary>Tells the run's story in <c>bench.log</c>, and its warnings on the terminal. The journal, not this, is the record.</summary>
internal sealed class RunLog(string path, LogSettings settings, Action<string> console) : IDisposable
{
    readonly Logger log = new LoggerConfiguration()
        .MinimumLevel.Is(settings.MinimumLevel < settings.ConsoleLevel ? settings.MinimumLevel : settings.ConsoleLevel)
        .WriteTo.File(
            path, settings.MinimumLevel,
            formatProvider: CultureInfo.InvariantCulture, buffered: true, flushToDiskInterval: TimeSpan.FromSeconds(2))
        .WriteTo.Sink(new ConsoleSink(console), settings.ConsoleLevel)
        .CreateLogger();

    /// <summary>Logs an entry of the journal.</summary>
    public void Write(object entry)
    {
        var level = entry switch
        {
            Exchange => LogEventLevel.Verbose,
            Reading or PowerReading or RecordedResult => LogEventLevel.Debug,
            Notice { Kind: NoticeKind.Error } => LogEventLevel.Error,
            Notice => LogEventLevel.Warning,
            _ => LogEventLevel.Information,
        };
        if (log.IsEnabled(level) && Describe(entry) is { } text)
        {
            log.Write(level, "{Text:l}", Terminal.Harmless(text));
        }
    }

    public void Dispose() => log.Dispose();

    static string? Describe(object entry) => entry switch
    {
        SittingBegan began => $"Bench {began.Software} begins",
        RackFound rack => string.Join('\n', rack.Instruments.Select(instrument => $"{instrument.Id}: {instrument.Identity}")),
        Exchange exchange => $"{exchange.Resource} {exchange.Kind.Keyword()} {exchange.Data.TrimEnd('\r', '\n')} {exchange.Fault}",
        SetUp setUp => $"Setting up {setUp.Signal}",
        PowerReading power => $"Meter, {power.View.Keyword()}: {new Dbm(power.PowerDbm)}",
        SearchStarted search => $"Searching on the {search.Knob.Keyword()} with echoes: {search.Echoes}",
        Reading reading => ProgressView.Describe(reading),
        SearchEnded ended => $"Search ended: {ended.Outcome.Keyword()} {ended.Detail}",
        Notice notice => notice.Kind == NoticeKind.Recovered ? $"recovered: {notice.Text}" : notice.Text,
        SittingEnded ended => $"Session {ended.State.Keyword()} after {Show.Duration(ended.TimeS)} of rack time",
        _ => null,
    };

    sealed class ConsoleSink(Action<string> write) : ILogEventSink
    {
        public void Emit(LogEvent logEvent) =>
            write($"{logEvent.Level.Keyword()}: {logEvent.RenderMessage(CultureInfo.InvariantCulture)}");
    }
}
