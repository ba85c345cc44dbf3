using Bench.Drivers;
using Bench.Procedures;

namespace Bench.Lab;

internal enum BuiltInKind
{
    Procedures,
    Plans,
    Profiles,
    Modes,
    Drivers,
}

/// <summary>The names that a plan or the settings can use.</summary>
internal static class BuiltIns
{
    public static IEnumerable<(string Name, string Description)> Of(BuiltInKind kind) => kind switch
    {
        BuiltInKind.Procedures => BuiltInProcedures.All.Select(procedure => (procedure.Name, procedure.Description)),
        BuiltInKind.Plans =>
        [
            .. BuiltInPlan.All.Select(plan => (plan.Name, plan.Description)),
            (CharacteriseProcedure.ProcedureName, new CharacteriseProcedure().Description),
        ],
        BuiltInKind.Profiles => BuiltInEchoes.All.Select(entry => (entry.Profile.Name, entry.Description)),
        BuiltInKind.Drivers => Catalogue.Entries.Select(entry => (entry.Name, entry.Description)),
        _ =>
        [
            ("uk", $"The article's mode, {DvbtMode.Uk}"),
            .. DvbtMode.All.Select(mode => (mode.ToString(), $"Guard interval {mode.GuardTime}, default C/N_REF {mode.DefaultCnRef}")),
        ],
    };
}
