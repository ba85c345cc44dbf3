using System.CommandLine;
using Bench.Procedures;
using Bench.Sessions;

namespace Bench.Cli;

/// <summary>The part of <c>bench run</c>'s command line that says what to measure.</summary>
internal sealed class PlanOptions
{
    readonly Argument<string> what = new("PROCEDURE|PLAN") { Description = "A procedure, a built-in plan or a plan's file; 'bench list' names them" };
    readonly Option<string> delays = new("--delays") { HelpName = "0.53us,9.87us", Description = "The delays of echo-noise, echo-pair and tolerance" };
    readonly Option<string> end = new("--end") { HelpName = "DB", Description = "The END_direct that echo-pair holds (1dB)" };
    readonly Option<string> points = new("--points") { HelpName = "N", Description = "The points for each delay of echo-noise (20), or the steps of echo-pair (6)" };
    readonly Option<string> maxEnd = new("--max-end") { HelpName = "DB", Description = "The largest END_total that passes" };
    readonly Option<string> maxCn = new("--max-cn") { HelpName = "DB", Description = "The largest C/N at the threshold that passes" };
    readonly Option<bool> acquire = new("--acquire") { Description = "Also check that the receiver can acquire the signal at the threshold" };
    readonly Option<string> device = new("--device") { HelpName = "NAME", Description = "The device under test, for the record" };
    readonly Option<string> notes = new("--notes") { HelpName = "TEXT", Description = "The operator's notes, for the record" };
    readonly EchoOptions echoes;

    public PlanOptions(Command command)
    {
        command.Arguments.Add(what);
        echoes = new(command);
        Array.ForEach([delays, end, points, maxEnd, maxCn, acquire, device, notes], (Option option) => command.Options.Add(option));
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
            End = parsed.Read<Db?>(end, text => Quantities.ParseDb(text)),
            Points = parsed.Read(points, text => (int?)Scalars.Parse(typeof(int), text, Unit.None)),
        };
        var context = new PlanContext(
            signal, step => PlanChecks.BuiltIn.ProcedureOf(step).Plan(step).Count(), CheckStep, host.Terminal.Warning);
        var plan = procedure is not null ? new(procedure.Name, [job]) : Find(name, host, context);
        if (procedure is null && job != new Job("", signal))
        {
            throw new InputException(
                "A plan's steps give their own echoes, delays, END and points.", "Leave out --echo, --echoes, --delays, --end and --points, or run one procedure.");
        }

        var (endLimit, cnLimit) = (parsed.Read<Db?>(maxEnd, text => Quantities.ParseDb(text)), parsed.Read<Db?>(maxCn, text => Quantities.ParseDb(text)));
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
            throw new InputException($"{PlainText.Quote(name)} is not a procedure or a plan.", $"For echoes, write: bench run end --echoes {name}");
        }

        var builtIn = BuiltInProcedures.All.Select(procedure => procedure.Name).Append(BuiltInProcedures.PaperName);
        return Path.Exists(host.PathOf(name)) || Path.HasExtension(name) || name.AsSpan().ContainsAny('/', '\\')
            ? PlanFile.Read(host.PathOf(name), context)
            : throw new InputException($"{PlainText.Quote(name)} is not a procedure, a built-in plan or a file.", Names.Suggest(name, builtIn));
    }
}
