using System.CommandLine;

namespace Bench.Cli;

/// <summary>The part of <c>bench run</c>'s command line that says what to measure.</summary>
internal sealed class PlanOptions
{
    readonly Argument<string> what = new("PROCEDURE|PLAN")
    {
        Description = "A procedure, a built-in plan or a plan's file; 'bench list' names them",
    };

    readonly Option<string> delays =
        Options.Text("--delays", "LIST", "The delays of echo-noise, echo-pair and tolerance, such as 0.53us,9.87us");
    readonly Option<string> end = Options.Text("--end", "DB", "The END_direct that echo-pair keeps constant; by default 1dB");
    readonly Option<string> points =
        Options.Text("--points", "N", "The points for each delay of echo-noise, or the steps of echo-pair; by default 20 and 6");
    readonly Option<bool> acquire = Options.Switch("--acquire", "Also check that the receiver can acquire the signal at the threshold");
    readonly EchoOptions echoes;
    readonly RecordOptions record;

    public PlanOptions(Command command)
    {
        command.Arguments.Add(what);
        echoes = new(command, BuiltInEchoes.Table2);
        command.AddOptions(delays, end, points, acquire);
        record = new(command);
    }

    public PlanRequest Read(ParseResult parsed, Host host) => new(parsed.GetRequiredValue(what))
    {
        Echoes = echoes.Read(parsed, host),
        Delays = parsed.Read(delays, Quantities.ParseDelays),
        End = parsed.Read<Db?>(end, text => Quantities.ParseDb(text)),
        Points = parsed.Read(points, text => (int?)Scalars.Parse(typeof(int), text, Unit.None)),
        MaxEnd = record.MaxEnd(parsed),
        MaxCn = record.MaxCn(parsed),
        Acquire = parsed.GetValue(acquire),
        Device = record.Device(parsed),
        Notes = record.Notes(parsed),
    };
}
