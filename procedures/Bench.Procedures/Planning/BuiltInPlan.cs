namespace Bench.Procedures;

/// <summary>A plan that is run by its name.</summary>
/// <param name="Name">The name.</param>
/// <param name="Description">One line about it.</param>
/// <param name="On">Makes its jobs for the settings' signal.</param>
internal sealed record BuiltInPlan(string Name, string Description, Func<Signal, Plan> On)
{
    public static IReadOnlyList<BuiltInPlan> All { get; } =
    [
        new(BuiltInProcedures.PaperName, BuiltInProcedures.PaperDescription, BuiltInProcedures.Paper),
        new(NordigStylePlan.Name, NordigStylePlan.Description, NordigStylePlan.On),
    ];

    public static BuiltInPlan? Find(string name) => All.FirstOrDefault(plan => plan.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
}
