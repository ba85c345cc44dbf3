namespace Bench.Lab;

/// <summary>The tables of a session.</summary>
public enum SessionTable
{
    /// <summary>One row for each point.</summary>
    Results,

    /// <summary>One row for each reading of the receiver.</summary>
    Readings,
}

/// <summary>The options of an export.</summary>
public sealed record ExportOptions
{
    /// <summary>Which table; by default the results.</summary>
    public SessionTable Table { get; init; }

    /// <summary>Whether to write semicolons and decimal commas, for a spreadsheet that expects them.</summary>
    public bool DecimalComma { get; init; }
}
