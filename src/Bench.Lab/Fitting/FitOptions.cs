namespace Bench.Lab;

/// <summary>What to write of a fit.</summary>
public sealed record FitOptions
{
    /// <summary>The model's file, for <c>predict --receiver</c>.</summary>
    public string? File { get; init; }

    /// <summary>An HTML report of the fit.</summary>
    public string? Report { get; init; }
}
