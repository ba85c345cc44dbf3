namespace Bench.Drivers;

/// <summary>The person at the rack, who sets and reads the instruments that have the driver <c>manual</c>.</summary>
public interface IOperator
{
    /// <summary>Shows a request, and waits for a line in answer.</summary>
    /// <returns>The line, or null if nobody is there to answer.</returns>
    Task<string?> AskAsync(string request, CancellationToken ct);
}
