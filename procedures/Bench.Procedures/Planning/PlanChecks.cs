namespace Bench.Procedures;

/// <summary>Finds what is wrong with a plan before there is a rack to try it on.</summary>
internal sealed class PlanChecks(IReadOnlyList<Procedure> procedures)
{
    const int MostPointsOfAJob = 1000;

    public static PlanChecks BuiltIn { get; } = new(BuiltInProcedures.All);

    public Procedure ProcedureOf(Job job) =>
        procedures.FirstOrDefault(procedure => procedure.Name.Equals(job.Procedure, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            $"There is no procedure '{job.Procedure}'.", Names.Suggest(job.Procedure, procedures.Select(procedure => procedure.Name)));

    /// <summary>A figure that is given for one mode would be wrong in another, and nothing would show it.</summary>
    public static void CheckModel(Plan plan, ModelSettings model)
    {
        var modes = plan.Jobs.Select(job => job.Signal.Mode).Distinct().ToList();
        var given = model.CnRefDb is not null ? "C/N_REF" : model.RPerP is not null ? "R/P" : null;
        if (given is not null && modes.DistinctBy(mode => mode.DefaultCnRef).Take(2).ToList() is [var one, var other])
        {
            throw new InputException(
                $"One {given} is given, but it cannot apply to both {one} and {other}.", "Leave it out, or run each mode by itself.");
        }
    }

    public void Check(Plan plan)
    {
        foreach (var job in plan.Jobs)
        {
            Check(job);
        }

        // A limit that judges nothing would pass in silence.
        var judged = plan.Jobs.Where(job => ProcedureOf(job).Plan(job).All(point => point.Knob == Knob.Attenuation)).ToList();
        if (plan.Jobs.Any(job => job.MaxEnd is not null)
            && !judged.Exists(job => job.MaxEnd is not null && ProcedureOf(job) is not CnRefProcedure))
        {
            throw new InputException("The limit on END would judge no point.", "Use it with end or multi-echo, which measure an END.");
        }

        if (plan.Jobs.Any(job => job.MaxCn is not null) && !judged.Exists(job => job.MaxCn is not null))
        {
            throw new InputException(
                "The limit on C/N would judge no point.", "Use it with cn-ref, end or multi-echo, which measure a C/N.");
        }
    }

    public void Check(Job job)
    {
        var procedure = ProcedureOf(job);
        var given = (job.Echoes is null ? 0 : JobOptions.Echoes) | (job.Delays is null ? 0 : JobOptions.Delays)
            | (job.End is null ? 0 : JobOptions.End) | (job.Points is null ? 0 : JobOptions.Points);
        if ((given & ~procedure.Takes) is not JobOptions.None and var unused)
        {
            var takers = procedures.Where(other => (other.Takes & unused) != 0).Select(other => other.Name);
            throw new InputException(
                $"{procedure.Name} does not take '{unused.ToString().ToLowerInvariant()}'.",
                $"Leave it out, or run {string.Join(" or ", takers)}.");
        }

        if (job.Points is < 2 or > MostPointsOfAJob || job.Delays is [])
        {
            throw new InputException(
                $"{procedure.Name} has too few points, or too many.", $"Give from 2 to {MostPointsOfAJob} points, and at least one delay.");
        }

        if (job.MaxEnd is { Value: < -10 or > 60 } || job.MaxCn is { Value: < -10 or > 100 })
        {
            throw new InputException("The limit is beyond any receiver.", "Give -10 to 60 dB for END, and -10 to 100 dB for C/N.");
        }

        _ = procedure.Plan(job).Count();
    }
}
