using Bench.Reports;
using Bench.Sessions;

namespace Bench.Cli;

/// <summary>
/// A short simulated run spends nine tenths of its time in the JIT compiler. A rehearsal of the journal and the report,
/// which is thrown away, lets another core do a third of that meanwhile.
/// </summary>
internal static class WarmUp
{
    static readonly Lazy<Task> Rehearsal = new(() => Environment.ProcessorCount > 1 ? Task.Run(Rehearse) : Task.CompletedTask);

    public static void Begin() => _ = Rehearsal.Value;

    static void Rehearse()
    {
        var plan = new Plan("", [new("", Signal.Default)]);
        object[] entries =
        [
            new SessionHeader(0, "", default, plan, new Dictionary<string, string?>()),
            new SittingBegan(0, default, ""),
            new Exchange(0, "", ExchangeKind.Write),
            new RackFound(0, []),
            new SetUp(0, Signal.Default),
            new PowerReading(0, MeterView.Noise, 0, 0),
            new SearchStarted(0, 0, 0, false, Knob.Attenuation, BuiltInEchoes.Table2),
            new Reading(0, 0, 0, 0, 0, 0),
            new SearchEnded(0, SearchOutcome.Found),
            new SittingEnded(0, SessionState.Complete),
        ];
        Array.ForEach(entries, entry => JournalFormat.Write(Stream.Null, entry));
        HtmlReport.RenderPrediction(new(DvbtMode.Uk), BuiltInEchoes.Table2);
        CsvOutput.Write(OutputTable.Of([]), TextWriter.Null);
    }
}
