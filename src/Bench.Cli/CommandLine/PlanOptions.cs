using System.CommandLine;
using Bench.Procedures;
using Bench.Sessions;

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
    readonly Option<string> end = Options.Text("--end", "DB", "The END_direct that echo-pair holds; by default 1dB");
    readonly Option<string> points =
        Options.Text("--points", "N", "The points for each delay of echo-noise, or the steps of echo-pair; by default 20 and 6");
    readonly Option<string> maxEnd = Options.Text("--max-end", "DB", "The largest END_total that passes");
    readonly Option<string> maxCn = Options.Text("--max-cn", "DB", "The largest C/N at the threshold that passes");
    readonly Option<bool> acquire = Options.Switch("--acquire", "Also check that the receiver can acquire the signal at the threshold");
    readonly Option<string> device = Options.Text("--device", "NAME", "The device under test, for the record");
    readonly Option<string> notes = Options.Text("--notes", "TEXT", "The operator's notes, for the record");
    readonly EchoOptions echoes;

    public PlanOptions(Command command)
    {
        command.Arguments.Add(what);
        echoes = new(command, BuiltInEchoes.Table2);
        command.AddOptions(delays, end, points, maxEnd, maxCn, acquire, device, notes);
    }

    /// <summary>The plan, checked as far as it can be before the rack is reached.</summary>
    public Plan Read(ParseResult parsed, Host host, BenchSettings settings, IRack unconnected)
    {
        var signal = settings.Signal.ToSignal();
        var name = parsed.GetRequiredValue(what);
        var procedure = BuiltInProcedures.Find(name);
        var job = new Job(procedure?.Name ?? "", signal)
        {
            Echoes = echoes.Read(parsed, host),
            Delays = parsed.Read(delays, Quantities.ParseDelays),
            End = ReadDb(end),
            Points = parsed.Read(points, text => (int?)Scalars.Parse(typeof(int), text, Unit.None)),
        };
        var context = new PlanContext(
            signal, step => PlanChecks.BuiltIn.ProcedureOf(step).Plan(step).Count(), CheckStep, host.Terminal.Warning);
        var plan = procedure is not null ? new(procedure.Name, [job]) : Find(name, host, context);
        if (procedure is null && job != new Job("", signal))
        {
            throw new InputException(
                "A plan's steps give their own echoes, delays, END and points.",
                "Leave out --echo, --echoes, --delays, --end and --points, or run one procedure.");
        }

        var (endLimit, cnLimit) = (ReadDb(maxEnd), ReadDb(maxCn));
        plan = plan with
        {
            Device = parsed.GetValue(device) ?? plan.Device,
            Notes = parsed.GetValue(notes) ?? plan.Notes,
            Jobs = [.. plan.Jobs.Select(step => step with
            {
                Procedure = PlanChecks.BuiltIn.ProcedureOf(step).Name,
                MaxEnd = endLimit ?? step.MaxEnd,
                MaxCn = cnLimit ?? step.MaxCn,
                Acquire = step.Acquire || parsed.GetValue(acquire),
            })],
        };
        PlanChecks.BuiltIn.Check(plan);
        PlanChecks.CheckModel(plan, settings.Model);
        plan.Jobs.Distinct().ToList().ForEach(step => RackChecks.CheckUnconnected(unconnected, step));
        return plan;

        Db? ReadDb(Option<string> option) => parsed.Read<Db?>(option, text => Quantities.ParseDb(text));

        void CheckStep(Job step)
        {
            PlanChecks.BuiltIn.Check(new Plan(name, [step]));
            RackChecks.CheckUnconnected(unconnected, step);
        }
    }

    static Plan Find(string name, Host host, PlanContext context)
    {
        if (name.Equals(BuiltInProcedures.PaperName, StringComparison.OrdinalIgnoreCase))
        {
            return BuiltInProcedures.Paper(context.Signal);
        }

        if (BuiltInEchoes.All.Any(entry => Spelling.Same(entry.Profile.Name, name)) || Path.GetExtension(name).ToUpperInvariant() is ".CSV")
        {
            throw new InputException(
                $"{PlainText.Quote(name)} is not a procedure or a plan.",
                $"For echoes, write: bench run end --echoes {Host.AsArgument(name)}");
        }

        var builtIn = BuiltInProcedures.All.Select(procedure => procedure.Name).Append(BuiltInProcedures.PaperName);
        return Path.Exists(host.PathOf(name)) || Path.HasExtension(name) || name.AsSpan().ContainsAny('/', '\\')
            ? PlanFile.Read(host.PathOf(name), context)
            : throw new InputException(
                $"{PlainText.Quote(name)} is not a procedure, a built-in plan or a file.", Names.Suggest(name, builtIn));
    }
}
