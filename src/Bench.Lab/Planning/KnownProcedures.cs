using Bench.Procedures;

namespace Bench.Lab;

/// <summary>The procedures that a plan may name: the workspace's own, and the built-in ones.</summary>
internal static class KnownProcedures
{
    public static IReadOnlyList<Procedure> Of(Workspace workspace)
    {
        // A journal has only a procedure's name, so a session of one could be resumed by the other.
        IReadOnlyList<Procedure> all = [.. workspace.Procedures, .. BuiltInProcedures.All];
        var byName = all.GroupBy(procedure => procedure.Name, StringComparer.OrdinalIgnoreCase);
        if (byName.FirstOrDefault(group => group.Count() > 1) is { } twice)
        {
            throw new InputException($"Two procedures have the name {PlainText.Quote(twice.Key)}.", "Give yours a name of its own.");
        }

        return all;
    }

    public static Procedure? Find(Workspace workspace, string name) =>
        Of(workspace).FirstOrDefault(procedure => procedure.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Refuses a session that another program measured with a procedure of its own.</summary>
    public static void CheckSessionCanRun(Workspace workspace, Plan plan)
    {
        if (plan.Jobs.Select(job => job.Procedure).Distinct().FirstOrDefault(name => Find(workspace, name) is null) is { } unknown)
        {
            throw new InputException(
                $"The session uses the procedure {PlainText.Quote(unknown)}, which this program does not have.",
                "Resume it, or replay its wire, with the program that ran it. Plain replay, export and report work without it.");
        }
    }
}
