using System.Globalization;
using Bench.Reports;
using Bench.Sessions;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace Bench.Lab;

/// <summary>Logs a run to <c>bench.log</c>, and passes its warnings on as messages. The journal, not this, is the record.</summary>
internal sealed class RunLog(string path, LogSettings settings, Action<Message>? onMessage) : IDisposable
{
    readonly Logger log = new LoggerConfiguration()
        .MinimumLevel.Is(settings.MinimumLevel < settings.ConsoleLevel ? settings.MinimumLevel : settings.ConsoleLevel)
        .WriteTo.File(
            path, settings.MinimumLevel,
            formatProvider: CultureInfo.InvariantCulture, buffered: true, flushToDiskInterval: TimeSpan.FromSeconds(2))
        .WriteTo.Sink(new MessageSink(onMessage), settings.ConsoleLevel)
        .CreateLogger();

    /// <summary>Logs an entry of the journal.</summary>
    public void Write(object entry)
    {
        var level = entry switch
        {
            Exchange => LogEventLevel.Verbose,
            Reading or PowerReading or RecordedResult => LogEventLevel.Debug,
            Notice { Kind: NoticeKind.Error } => LogEventLevel.Error,
            Notice { Kind: not NoticeKind.Instruction } => LogEventLevel.Warning,
            _ => LogEventLevel.Information,
        };
        if (log.IsEnabled(level) && Describe(entry) is { } text)
        {
            log.Write(level, "{Text:l}", Messages.Printable(text));
        }

        if (entry is Notice { Kind: NoticeKind.Instruction } instruction && settings.ConsoleLevel > level)
        {
            onMessage?.Invoke(new(MessageLevel.Note, instruction.Text));
        }
    }

    public void Dispose() => log.Dispose();

    static string? Describe(object entry) => entry switch
    {
        RunStartEntry began => $"Bench {began.Software} begins",
        RackFound rack => string.Join('\n', rack.Instruments.Select(instrument => $"{instrument.Id}: {instrument.Identity}")),
        Exchange exchange => $"{exchange.Resource} {exchange.Kind.Keyword()} {exchange.Data.TrimEnd('\r', '\n')} {exchange.Fault}",
        SetUp setUp => $"Setting up {setUp.Signal}",
        PowerReading power => $"Meter, {power.View.Keyword()}: {new Dbm(power.PowerDbm)}",
        SearchStarted search => $"Searching on the {search.Knob.Keyword()} with echoes: {search.Echoes}",
        Reading reading => Messages.Describe(reading),
        SearchEnded ended => $"Search ended: {ended.Outcome.Keyword()} {ended.Detail}",
        Notice notice => notice.Kind == NoticeKind.Recovered ? $"recovered: {notice.Text}" : notice.Text,
        RunEndEntry ended => $"Session {ended.State.Keyword()} after {Show.Duration(ended.TimeS)} of rack time",
        _ => null,
    };

    sealed class MessageSink(Action<Message>? onMessage) : ILogEventSink
    {
        public void Emit(LogEvent logEvent) =>
            onMessage?.Invoke(new(LevelOf(logEvent.Level), logEvent.RenderMessage(CultureInfo.InvariantCulture)));

        static MessageLevel LevelOf(LogEventLevel level) => level switch
        {
            LogEventLevel.Verbose => MessageLevel.Verbose,
            LogEventLevel.Debug => MessageLevel.Debug,
            LogEventLevel.Information => MessageLevel.Information,
            LogEventLevel.Warning => MessageLevel.Warning,
            _ => MessageLevel.Error,
        };
    }
}
