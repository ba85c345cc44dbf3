using System.Text.RegularExpressions;
using static Bench.Core.PlainText;

namespace Bench.Sessions;

/// <summary>Reads attenuations and BERs: readings taken by hand, or a session's exported <c>readings.csv</c>.</summary>
internal sealed partial class ReadingsFile
{
    public const int MostMegabytes = 256;

    const string Example = "Begin the file with the headings echoes,attenuation_db,ber (or errors,bits in place of ber).";

    // A BER below this says only that the threshold is far away.
    const double NegligibleBer = DvbtMode.ReferenceBer / 20;

    static readonly string[] ReferenceNames = ["none", "no echo", "no echoes", "off", "ref", "reference", "without", "ohne"];
    static readonly string[] WordsThatTellApart =
        ["receiver", "empfänger", "device", "dut", "box", "serial", "frequency", "freq", "mhz", "channel"];

    static readonly string[] Fillers = ["f", "rf", "in", "name", "no", "number", "id", "under", "test"];

    static readonly Column Echoes = new(Unit.None, "echoes", "echos", "echo", "profile", "echo profile");
    static readonly Column Attenuation =
        new(Unit.Decibels, "attenuation", "attenuator", "atten", "att", "noise attenuation", "noise attenuator", "dämpfung");

    static readonly Column Ber = new(
        Unit.None, "ber", "bit error ratio", "bit error rate", "vber", "post viterbi ber", "ber after viterbi", "ber before rs");

    static readonly Column Errors = new(Unit.None, "errors", "bit errors");
    static readonly Column Bits = new(Unit.None, "bits");

    readonly InputTable table;
    readonly TableNumbers numbers;
    readonly List<Heading?> found = [];
    readonly Heading echoes, attenuation;
    readonly Heading? ber, errors, bits, locked, time, gate, point, search, setup, knob, echoLevel, paths, mode, holds, outcome, simulated;

    // A long file repeats a few names, modes and lists of paths many thousands of times.
    readonly Dictionary<(int Column, string Cell), object> words = [];

    ReadingsFile(InputTable table)
    {
        this.table = table;
        (ber, errors, bits) = (Find(Ber), Find(Errors), Find(Bits));
        echoes = Find(Echoes)
            ?? throw table.HeadingError("There is no column 'echoes'.", "Add it, with 'none' in the rows that had no echo.");
        attenuation = Find(Attenuation) ?? throw table.HeadingError("There is no column 'attenuation_db'.", Example);
        if (ber is null && (errors is null || bits is null))
        {
            throw table.HeadingError("There is no column 'ber', nor both 'errors' and 'bits'.", Example);
        }

        (locked, time, gate) = (Find(new(Unit.None, "locked", "lock")), Named("time s"), Named("gate s"));
        (point, search, setup, knob, echoLevel) = (Named("point"), Named("search"), Named("setup"), Named("knob"), Named("echo level db"));
        (paths, mode, holds, outcome, simulated) = (Named("paths"), Named("mode"), Named("holds"), Named("outcome"), Named("simulated"));
        numbers = new(table, attenuation, ber, errors, bits, time, gate, echoLevel);
    }

    /// <summary>Reads a file. <paramref name="note"/> is told whatever had to be assumed.</summary>
    public static IReadOnlyList<ReadingRow> Read(string path, Action<string>? note = null) =>
        Parse(TextFile.Read(path, note, MostMegabytes), path, note);

    public static IReadOnlyList<ReadingRow> Parse(string text, string source, Action<string>? note = null)
    {
        // Two of the columns are enough to know the headings by, so that the message can name the one that is missing.
        Column[] telling = [Echoes, Attenuation, Ber, Errors];
        var table = InputTable.Find(text, source, headings => telling.Count(column => headings.Any(column.Matches)) >= 2)
            ?? throw new InputException($"{source} {(string.IsNullOrWhiteSpace(text) ? "is empty" : "has no row of headings")}.", Example);
        var file = new ReadingsFile(table);
        table.RefuseMixture(TellsApart);
        var rows = table.Rows(file.holds).Select(file.ReadRow).ToList();
        if (rows.Count == 0)
        {
            throw new InputException($"{source} has headings, but no readings.", "Add a row for each reading.");
        }

        if (table.Unused(file.found) is { } unused)
        {
            note?.Invoke($"{source}: {unused}");
        }

        var labels = rows.ToLookup(row => row.Echoes, StringComparer.OrdinalIgnoreCase);
        if (labels.FirstOrDefault(label => label.Count() == 1)?.First() is { Search: null } lone && rows.Count > 1)
        {
            note?.Invoke($"{table.PlaceOf(lone.Line)}: No other row has the echoes {Quote(lone.Echoes)}. Check their spelling.");
        }

        // By hand, "point" often just numbers the rows. A point of a run has many readings.
        var pointsAreRows = rows.Count > 1 && rows.DistinctBy(row => row.Point).Count() == rows.Count;
        return pointsAreRows ? rows.ConvertAll(row => row with { Point = null }) : rows;
    }

    ReadingRow ReadRow(TableRow row)
    {
        var name = Word(row, echoes, ProfileName) as string ?? throw numbers.Error(
            row, echoes, "The cell is empty.", "Name the echoes in every row, with 'none' for the reference.");
        var decibels = Within(row, attenuation, Unit.Decibels, -1000, 1000) ?? throw numbers.Missing(row, attenuation);
        var (errorCount, bitCount) = (Count(row, errors, long.MaxValue / 2), Count(row, bits, long.MaxValue / 2));
        return new(row.Line, name, decibels)
        {
            Ber = ReadBer(row, errorCount, bitCount),
            Errors = errorCount,
            Bits = bitCount,
            TimeS = numbers.Read(row, time, Unit.Seconds),
            GateS = Within(row, gate, Unit.Seconds, 0, 1e7),
            Point = (int?)Count(row, point, int.MaxValue),
            Search = (int?)Count(row, search, int.MaxValue),
            Setup = (int?)Count(row, setup, int.MaxValue),
            Knob = (Knob?)Word(row, knob, text => Scalars.ParseKeyword<Knob>(text)),
            EchoLevelDb = Within(row, echoLevel, Unit.Decibels, Quantities.WeakestEchoDb, 0),
            Paths = (IReadOnlyList<Echo>?)Word(row, paths, text => ProfileName(text) == "none" ? [] : EchoSource.ParseEchoes(text)),
            Mode = (DvbtMode?)Word(row, mode, text => Scalars.Parse(typeof(DvbtMode), text, Unit.None)),
            Holds = (HeldLevel?)Word(row, holds, text => Scalars.ParseKeyword<HeldLevel>(text)),
            Outcome = (SearchOutcome?)Word(row, outcome, text => Scalars.ParseKeyword<SearchOutcome>(text)),
            Simulated = (bool?)Word(row, simulated, text => Scalars.ParseFlag(text)),
        };
    }

    double? ReadBer(TableRow row, long? errorCount, long? bitCount)
    {
        // An unlocked receiver often shows 0, or its last value: whatever stands in the row is not a BER.
        if (Word(row, locked, text => ParseLock(text)) is false || NoLock().IsMatch(row[ber]))
        {
            return null;
        }

        if (errorCount > bitCount)
        {
            throw numbers.Error(row, errors!, "There are more errors than bits.", "Check whether the two columns are swapped.");
        }

        var counted = bitCount > 0 ? (double?)errorCount / bitCount : null;
        var ratio = (IsBelowRange(row[ber]) ? 0 : Within(row, ber, Unit.None, 0, 1)) ?? counted ?? throw numbers.Error(
            row, ber ?? bits!, "The row has no BER.", "Fill it in, write 'unlocked' under 'ber', or delete the row.");

        // A ratio that a spreadsheet has rounded to 0.00 or 0.0002 must not stand in for the counts.
        return counted is { } exact && Math.Abs(ratio - exact) > 1e-9 * exact ? CheckedAgainst(row, ratio, exact) : ratio;
    }

    static bool TellsApart(Heading heading) =>
        heading.Words.Except(Fillers).ToList() is [_, ..] words && words.TrueForAll(WordsThatTellApart.Contains);

    // A receiver that sees no errors shows "<1e-8".
    static bool IsBelowRange(string cell) =>
        cell is ['<', .. var bound] && TypedNumber.Split(bound) is { Suffix: "" } number
        && (number.Read('.') ?? number.Read(',')) is > 0 and <= NegligibleBer;

    double CheckedAgainst(TableRow row, double ratio, double counted) => ratio == 0 || (ratio < 2 * counted && counted < 2 * ratio)
        ? counted
        : throw numbers.Error(
            row,
            ber!,
            $"{Quote(row[ber])} is not errors/bits, which is {Numbers.Format(counted, "0.00e0")}.",
            "Correct one, or empty its cell.");

    double? Within(TableRow row, Heading? column, Unit unit, double least, double most) =>
        numbers.Read(row, column, unit) is var value && (value < least || value > most)
            ? throw numbers.Error(
                row,
                column!,
                $"{Quote(row[column])} is out of range.",
                $"Give a value from {Numbers.Format(least)} to {Numbers.Format(most)}.")
            : value;

    long? Count(TableRow row, Heading? column, long most) => numbers.Read(row, column, Unit.None, canBeThousands: true) switch
    {
        null => null,
        { } value when double.IsInteger(value) && value >= 0 && value <= most => (long)value,
        _ => throw numbers.Error(row, column!, $"{Quote(row[column])} is not a count.", "Give a whole number, 0 or more."),
    };

    object? Word(TableRow row, Heading? column, Func<string, object> parse)
    {
        var cell = row[column];
        if (cell == "")
        {
            return null;
        }

        try
        {
            // The export guards text from being taken for a formula with a leading apostrophe.
            return words.TryGetValue((column!.Index, cell), out var known) ? known
                : words[(column.Index, cell)] = parse(cell is ['\'', '=' or '+' or '-' or '@', ..] ? cell[1..] : cell);
        }
        catch (InputException error)
        {
            throw numbers.Error(row, column!, error.Cause, error.Remedy);
        }
    }

    static string ProfileName(string text) => ReferenceNames.Any(name => Spelling.Same(name, text)) ? EchoProfile.None.Name
        : BuiltInEchoes.Find(text.Replace(" ", ""))?.Name ?? (text.Contains('\uFFFE') ? text : text.Normalize());

    static bool ParseLock(string text) => Spelling.Fold(text) is "LOCK" or "LOCKED" || (!NoLock().IsMatch(text) && Scalars.ParseFlag(text));

    Heading? Named(string name) => Find(new(Unit.None, name));

    Heading? Find(Column column)
    {
        var matches = table.Headings.Where(column.Matches).ToList();
        found.AddRange(matches);
        return matches is [var first, var second, ..]
            ? throw table.HeadingError($"{first} and {second} are the same column.", "Remove or rename one of them.")
            : matches.FirstOrDefault();
    }

    [GeneratedRegex("^(unlock(ed)?|no ?lock|not locked|no sync)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NoLock();

    sealed record Column(Unit Unit, params string[] Names)
    {
        public bool Matches(Heading heading) => Names.Contains(string.Join(' ', heading.WordsBeside(Unit)));
    }
}
