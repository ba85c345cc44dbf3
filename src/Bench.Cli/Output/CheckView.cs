using System.Text.Json.Nodes;
using static System.FormattableString;

namespace Bench.Cli;

/// <summary>The steps of <c>bench check</c>, as lines or as JSON.</summary>
internal sealed class CheckView(Terminal terminal)
{
    const int ResultWidth = 9, NameWidth = 29;

    string? section;

    public static JsonObject ToJson(CheckOutcome outcome) =>
        new() { ["passed"] = outcome.Passed, ["steps"] = new JsonArray([.. outcome.Steps.Select(ToJson)]) };

    public void ShowStep(CheckStep step)
    {
        if (step.Section != section)
        {
            section = step.Section;
            terminal.Headline($"\n{section}");
        }

        var result = step.Result == CheckResult.Failed ? "FAILED" : step.Result.Keyword();
        var details = step.Seen.Replace("\n", "\n" + new string(' ', ResultWidth + NameWidth), StringComparison.Ordinal);
        var remedy = step.Remedy is null ? "" : $"\n{"",ResultWidth}fix: {step.Remedy}";
        terminal.Line($"{result,-ResultWidth}{(step.Name + "  "),-NameWidth}{details}{remedy}");
        terminal.ShowActivity("Testing");
    }

    public void ShowConclusion(CheckOutcome outcome, bool noRf, bool isSimulated)
    {
        var failed = outcome.Steps.Count(step => step.Result == CheckResult.Failed);
        terminal.Line();
        terminal.Headline((failed, noRf, isSimulated) switch
        {
            { failed: > 0 } => Invariant($"{failed} of {outcome.Steps.Count} checks failed. Fix the first, and check again."),
            { noRf: true } => "The instruments answer. The signal path was not tested.",
            { isSimulated: true } => "The simulated rack works. 'bench init' writes the settings of a real one.",
            _ => "The rack is ready for 'bench run end'.",
        });
    }

    static JsonObject ToJson(CheckStep step) =>
        new() { ["name"] = step.Name, ["result"] = step.Result.Keyword(), ["seen"] = step.Seen, ["fix"] = step.Remedy };
}
