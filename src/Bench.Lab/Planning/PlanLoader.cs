using Bench.Procedures;
using Bench.Sessions;

namespace Bench.Lab;

/// <summary>Makes the plan that a request names, and checks it as far as is possible before the rack is connected.</summary>
internal sealed class PlanLoader(Workspace workspace, BenchSettings settings, IRack unconnected)
{
    readonly PlanChecks checks = new(KnownProcedures.Of(workspace));
    readonly Signal signal = settings.Signal.ToSignal();

    public static async Task<Plan> LoadAsync(Workspace workspace, PlanRequest request, BenchSettings settings)
    {
        await using var unconnected = new RackConnector(workspace.Silent(), settings).Unconnected();
        return new PlanLoader(workspace, settings, unconnected).Load(request);
    }

    Plan Load(PlanRequest request)
    {
        var plan = Find(request);
        plan = plan with
        {
            Device = request.Device ?? plan.Device,
            Notes = request.Notes ?? plan.Notes,
            Jobs = [.. plan.Jobs.Select(job => job with
            {
                Procedure = checks.ProcedureOf(job).Name,
                MaxEnd = request.MaxEnd ?? job.MaxEnd,
                MaxCn = request.MaxCn ?? job.MaxCn,
                Acquire = job.Acquire || request.Acquire,
            })],
        };
        checks.Check(plan);
        PlanChecks.CheckModel(plan, settings.Model);
        foreach (var job in plan.Jobs.Distinct())
        {
            CheckRanges(job);
        }

        return plan;
    }

    Plan Find(PlanRequest request)
    {
        if (KnownProcedures.Find(workspace, request.Name) is { } procedure)
        {
            var job = new Job(procedure.Name, signal)
            {
                Echoes = request.Echoes,
                Delays = request.Delays,
                End = request.End,
                Points = request.Points,
            };
            return new(procedure.Name, [job]);
        }

        var plan = BuiltInPlan.Find(request.Name)?.On(signal) ?? ReadFile(request.Name);
        if (request is not { Echoes: null, Delays: null, End: null, Points: null })
        {
            throw new InputException(
                "A plan's steps give their own echoes, delays, END and points.",
                "Leave out --echo, --echoes, --delays, --end and --points, or run one procedure.");
        }

        return plan;
    }

    Plan ReadFile(string name)
    {
        var isEchoProfile = BuiltInEchoes.All.Any(entry => Spelling.Same(entry.Profile.Name, name));
        if (isEchoProfile || Path.GetExtension(name).Equals(".csv", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException(
                $"{PlainText.Quote(name)} is not a procedure or a plan.",
                $"For echoes, write: bench run end --echoes {Messages.AsArgument(name)}");
        }

        var path = workspace.PathOf(name);
        if (File.Exists(Path.Combine(path, Journal.FileName)))
        {
            throw new InputException(
                $"{PlainText.Quote(name)} is a session, not a procedure or a plan.",
                $"To finish it, write: bench resume {Messages.AsArgument(name)}");
        }

        var looksLikeAFile = Path.HasExtension(name) || name.AsSpan().ContainsAny('/', '\\');
        if (!looksLikeAFile && !Path.Exists(path))
        {
            var known = KnownProcedures.Of(workspace).Select(procedure => procedure.Name).Concat(BuiltInPlan.All.Select(plan => plan.Name));
            throw new InputException($"{PlainText.Quote(name)} is not a procedure, a built-in plan or a file.", Names.Suggest(name, known));
        }

        return PlanFile.Read(path, new(signal, job => checks.ProcedureOf(job).Plan(job).Count(), CheckStep, workspace.Warn));

        void CheckStep(Job job)
        {
            checks.Check(new Plan(name, [job]));
            CheckRanges(job);
        }
    }

    // The ranges of a lab's own procedure are checked when the rack is connected, still before RF is switched on.
    void CheckRanges(Job job)
    {
        if (BuiltInProcedures.Find(job.Procedure) is not null)
        {
            RackChecks.CheckUnconnected(unconnected, job);
        }
    }
}
