namespace Bench.Cli;

/// <summary>A column of a table. It is left out if no row has a cell for it.</summary>
internal sealed record Column<TRow>(string Heading, Func<TRow, string?> Cell)
{
    /// <summary>Text is set to the left, and numbers to the right.</summary>
    public bool IsText { get; init; }

    /// <summary>Whether it is also left out where the window is too narrow. The last such column goes first.</summary>
    public bool IsOptional { get; init; }
}
