using static System.FormattableString;

namespace Bench.Sessions;

/// <summary>Counts a file's readings as they pass: against the limits, and to find a profile's name that may be misspelt.</summary>
internal sealed class ReadingsTally(InputTable table)
{
    public const int MostReadings = 2_000_000;

    // The first row of each profile, until it has a second.
    readonly Dictionary<string, ReadingRow?> onlyRows = new(StringComparer.OrdinalIgnoreCase);

    public int Count { get; private set; }

    /// <summary>A reading by hand whose echoes no other row has.</summary>
    public ReadingRow? Lone => Count > 1 ? onlyRows.Values.FirstOrDefault(row => row is { Search: null }) : null;

    public bool HasReadingsOf(string echoes) => onlyRows.ContainsKey(echoes);

    public void Add(ReadingRow row)
    {
        if (++Count > MostReadings)
        {
            throw new InputException(
                Invariant($"{table.PlaceOf(row.Line)}: There are more than the limit of {MostReadings:N0} readings."),
                "Divide the file, and give each part its own readings without echoes.");
        }

        onlyRows[row.Echoes] = onlyRows.ContainsKey(row.Echoes) ? null : row;
    }
}
