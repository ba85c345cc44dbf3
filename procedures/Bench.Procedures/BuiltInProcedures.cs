namespace Bench.Procedures;

/// <summary>The article's experiments, and the plans that are made of them.</summary>
internal static class BuiltInProcedures
{
    public const string PaperName = "paper";
    public const string PaperDescription = "The whole article: C/N_REF, Table 2, and Figs. 1 and 5 to 8";

    public static IReadOnlyList<Procedure> All { get; } =
    [
        new CnRefProcedure(),
        new EndProcedure(),
        new EchoNoiseProcedure(),
        new EchoPairProcedure(),
        new ToleranceProcedure(),
        new MultiEchoProcedure(),
        new CharacteriseProcedure(),
    ];

    public static Procedure? Find(string name) =>
        All.FirstOrDefault(procedure => procedure.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    public static Plan Paper(Signal signal) => new(PaperName,
    [
        new("cn-ref", signal),
        new("end", signal),
        new("echo-noise", signal),
        new("echo-pair", signal),
        new("echo-pair", signal) { Delays = [BuiltInEchoes.Table1Delays[2], BuiltInEchoes.Table1Delays[3]], End = new(3) },
        new("tolerance", signal),
        new("multi-echo", signal),
    ]);
}
