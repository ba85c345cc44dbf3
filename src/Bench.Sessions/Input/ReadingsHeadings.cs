namespace Bench.Sessions;

/// <summary>Finds the columns of a readings file by the names that people give them, and remembers which were found.</summary>
internal sealed class ReadingsHeadings(InputTable table)
{
    public static readonly Column Echoes = new(Unit.None, "echoes", "echos", "echo", "profile", "echo profile");
    public static readonly Column NoiseAttenuation =
        new(Unit.Decibels, "attenuation", "attenuator", "atten", "att", "noise attenuation", "noise attenuator", "dämpfung");

    public static readonly Column Cn =
        new(Unit.Decibels, "c n", "cn", "cnr", "c n ratio", "carrier to noise", "carrier to noise ratio");

    public static readonly Column Ber = new(
        Unit.None, "ber", "bit error ratio", "bit error rate", "vber", "post viterbi ber", "ber after viterbi", "ber before rs");

    public static readonly Column Errors = new(Unit.None, "errors", "bit errors");
    public static readonly Column Bits = new(Unit.None, "bits");
    public static readonly Column Per = new(Unit.None, "per", "packet error ratio", "packet error rate");
    public static readonly Column BadPackets =
        new(Unit.None, "bad packets", "packet errors", "errored packets", "uncorrected packets", "uncorrectable packets");

    public static readonly Column Packets = new(Unit.None, "packets", "total packets", "packets sent");
    public static readonly Column Failures = new(Unit.None, "failures");

    static readonly string[] SubjectWords =
        ["receiver", "empfänger", "device", "dut", "box", "serial", "frequency", "freq", "mhz", "channel"];

    static readonly string[] Fillers = ["f", "rf", "in", "name", "no", "number", "id", "under", "test"];

    readonly List<Heading?> found = [];

    /// <summary>A sentence that names the columns that were never asked for, or null.</summary>
    public string? Unused => table.Unused(found);

    /// <summary>Two of the columns are enough to know the headings by, so that a message can name the one that is missing.</summary>
    public static bool AreOfReadings(IReadOnlyList<Heading> headings)
    {
        Column[] mainColumns = [Echoes, NoiseAttenuation, Cn, Ber, Errors, Per, BadPackets, Failures];
        var known = mainColumns.Count(column => headings.Any(column.Matches));
        var hasSetting = headings.Any(NoiseAttenuation.Matches) || headings.Any(Cn.Matches);
        return known >= 2 || (hasSetting && headings.Any(heading => ProfileColumn.Of(heading) is not null));
    }

    public static bool NamesSubject(Heading heading) =>
        heading.Words.Except(Fillers).ToList() is [_, ..] words && words.TrueForAll(SubjectWords.Contains);

    /// <summary>With no column of echoes, each profile must have a column of its own.</summary>
    public List<ProfileColumn> FindProfileColumns()
    {
        var columns = table.Headings.Except(found).Select(heading => ProfileColumn.Of(heading!)).OfType<ProfileColumn>()
            .Select(column => column with { Echoes = ProfileNames.Of(column.Echoes) }).ToList();
        if (!columns.Exists(column => ProfileNames.IsReference(column.Echoes)))
        {
            throw table.HeadingError(
                "There is no column 'echoes'.",
                "Add it, with 'none' in the rows that had no echo. Or give each profile a column, such as 'BER no echo' and 'BER table2'.");
        }

        if (found.FirstOrDefault() is { } unnamed)
        {
            throw table.HeadingError(
                $"{unnamed} does not name its echoes.", "Give each profile one column, such as 'BER table2', or add a column 'echoes'.");
        }

        var twice = columns.GroupBy(column => (column.Ratio.Kind, column.Echoes.ToUpperInvariant())).Where(same => same.Count() > 1);
        if (twice.FirstOrDefault()?.ToList() is [var first, var second, ..])
        {
            throw table.HeadingError($"{first.Heading} and {second.Heading} name the same echoes.", "Remove or rename one of them.");
        }

        found.AddRange(columns.Select(column => column.Heading));
        return columns;
    }

    public Heading? Named(string name) => Find(new(Unit.None, name));

    public Heading? Find(Column column)
    {
        var matches = table.Headings.Where(column.Matches).ToList();
        found.AddRange(matches);
        return matches is [var first, var second, ..]
            ? throw table.HeadingError($"{first} and {second} are the same column.", "Remove or rename one of them.")
            : matches.FirstOrDefault();
    }

    public sealed record Column(Unit Unit, params string[] Names)
    {
        public bool Matches(Heading heading) => Names.Contains(string.Join(' ', heading.WordsBeside(Unit)));
    }
}
