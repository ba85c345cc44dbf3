using System.Buffers;
using System.Text.Json;
using System.Text.Json.Nodes;
using Bench.Sessions;

namespace Bench.Cli;

/// <summary>The <c>budgets</c> of <c>--json</c>: one for each point that has an END.</summary>
internal static class BudgetJson
{
    // A plan can have 50,000 points, whose budgets would take far more memory as nodes than as text.
    public static JsonNode? Of(RunResults results)
    {
        var text = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(text))
        {
            writer.WriteStartArray();
            foreach (var point in results.Jobs.SelectMany(job => job.Points).Where(point => point.Budget is not null))
            {
                Of(point.Row, point.Budget!).WriteTo(writer);
            }

            writer.WriteEndArray();
        }

        return JsonArray.Create(JsonElement.Parse(text.WrittenSpan));
    }

    static JsonObject Of(ResultRow row, UncertaintyBudget budget) => new()
    {
        ["point"] = row.Point,
        ["terms"] = new JsonArray([.. budget.Terms.Select(Of)]),
        ["standard_db"] = OutputTable.Figure(budget.StandardDb),
        ["coverage_factor"] = OutputTable.Figure(budget.CoverageFactor),
        ["u95_db"] = OutputTable.Figure(budget.U95Db),
        ["left_out"] = new JsonArray([.. budget.LeftOut]),
    };

    static JsonObject Of(BudgetTerm term) => new()
    {
        ["name"] = term.Name,
        ["source"] = term.Source,
        ["standard_db"] = OutputTable.Figure(term.StandardDb),
        ["degrees_of_freedom"] = OutputTable.Figure(term.DegreesOfFreedom),
        ["u95_db"] = OutputTable.Figure(term.U95Db),
    };
}
