using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Bench.Sessions;

/// <summary>Reads a list of echoes: a table of delays and levels, or one echo a line as it is written after <c>--echo</c>.</summary>
internal sealed partial class EchoListFile
{
    public const int MostPaths = 1000;

    const string Example = "Begin the list with headings such as delay_us,level_db.";

    readonly InputTable table;
    readonly EchoColumns columns;
    readonly List<TableRow> rows;
    readonly Action<string> note;

    EchoListFile(InputTable table, Action<string> note)
    {
        this.table = table;
        this.note = text => note($"{table.Source}: {text}");
        columns = EchoColumns.Of(table);
        rows = [.. table.Rows().Take(MostPaths + 1)];
    }

    /// <summary>Reads a file. <paramref name="note"/> receives a message for each assumption.</summary>
    public static EchoProfile Read(string path, string source, Action<string> note)
    {
        // An echo whose cells are merged over two rows must not count twice.
        var kind = new TableKind(text => FindTable(Tidy(text), source) is not null, TextFile.MostMegabytes, FillsMergedCells: false);
        var file = TableFile.Read(path, source, kind, note: null);
        return Parse(file.Text, file.Source, note, file.IsSheet);
    }

    public static EchoProfile Parse(string text, string source, Action<string> note, bool isSheet = false)
    {
        var name = Path.GetFileName(source);
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new InputException($"{source} is empty.", Example);
        }

        text = Tidy(text);
        if (FindTable(text, source) is not { } table)
        {
            return new(name, ParseLines(text, source));
        }

        var list = new EchoListFile(table, note);
        if (isSheet)
        {
            list.RefuseDoubtfulPercentages();
        }

        return list.ToProfile(name);
    }

    static string Tidy(string text) => OtherSpace().Replace(JoinDecimalGroups(text), " ");

    static InputTable? FindTable(string text, string source)
    {
        var table = TableFinder.Find(text, source, EchoColumns.AreIn) ?? TableFinder.WithoutHeadings(text, source, "delay", "level");
        if (table is null && TransposedTable.Transpose(text) is { } transposed)
        {
            return TableFinder.Find(transposed, $"{source} (with its columns read as lines)", EchoColumns.AreIn);
        }

        return table;
    }

    // ETSI prints 0,057 662. One such space in a line could be between two cells; two or more group the digits.
    static string JoinDecimalGroups(string text) => string.Join('\n', text.ReplaceLineEndings("\n").Split('\n')
        .Select(line => SpaceInDecimals().Count(line) > 1 ? SpaceInDecimals().Replace(line, "") : line));

    [GeneratedRegex(@"(?<=[0-9][.,][0-9]{3})\p{Zs}(?=[0-9]{3}(?![0-9.]))")]
    private static partial Regex SpaceInDecimals();

    // A no-break space from a web page separates cells like any other, except in 14 000.
    [GeneratedRegex(@"(?<![0-9])[\p{Zs}-[ ]]|[\p{Zs}-[ ]](?![0-9]{3})")]
    private static partial Regex OtherSpace();

    static List<Echo> ParseLines(string text, string source)
    {
        var lines = text.ReplaceLineEndings("\n").Split('\n', StringSplitOptions.TrimEntries).Index()
            .Where(line => line.Item != "" && line.Item[0] != '#').ToList();
        if (lines.Count == 0 || !EchoSource.IsWrittenOut(lines[0].Item))
        {
            throw new InputException($"{source} has no row of headings that names a delay and a level.", Example);
        }

        CheckCount(lines.Count, source);
        return [.. lines.Select(line =>
            InputException.Within(Invariant($"{source}, line {line.Index + 1}"), () => Quantities.ParseEcho(line.Item)))];
    }

    EchoProfile ToProfile(string name)
    {
        CheckCount(rows.Count, table.Source);
        RefuseSeveralProfiles();
        var isNumbered = rows.Count > 1 && columns.Number is { } number && rows.All(row => row[number].Any(char.IsAsciiDigit));
        LeaveOutPathsThatAreOff();
        var cells = new EchoCells(table, columns, rows, note);
        var delays = cells.ReadDelays();
        var hasRowAtZeroDelay = delays.Contains(new(0));
        var levels = cells.ReadLevels(hasRowAtZeroDelay);
        var phases = cells.ReadPhasesDegrees();
        var paths = delays.Select((delay, i) => new Echo(delay, new(levels[i]), phases[i])).ToList();
        NoteWhatIsNotUsed();

        // Among numbered paths the main one can be at any delay. Relative dB must then show it, by a row at 0 dB.
        var listsDirectPath = hasRowAtZeroDelay || (isNumbered && (cells.AreLinear || cells.AreAbsolute || levels.Max() == 0));
        if (listsDirectPath)
        {
            return FromAllPaths(name, paths);
        }

        if (cells.AreAbsolute)
        {
            throw table.HeadingError($"{columns.Level} is absolute, and the direct path is not listed.", "Add its row, at delay 0.");
        }

        if (isNumbered)
        {
            note("No path is at 0 dB or at delay 0, so each is taken as an echo of a direct path that is not listed. "
                + "If one is the direct path, give the levels relative to it.");
        }

        foreach (var (row, level) in rows.Zip(levels))
        {
            InputException.Within(table.PlaceOf(row.Line), () => EchoLimits.CheckLevel(level));
        }

        return new(name, paths);
    }

    // A cell that shows 30 % contains 0.3.
    void RefuseDoubtfulPercentages()
    {
        if (columns.Level.Has("%") && rows.Count > 0 && rows.All(row => Numbers.TryParse(row[columns.Level], out var value) && value <= 1))
        {
            throw table.HeadingError(
                $"No value under {columns.Level} is above 1, so 0.3 could mean 0.3 % or 30 %.",
                "If the cells are formatted as percentages, write (linear) in the heading in place of %. If not, give the levels in dB.");
        }
    }

    // A fader calls a path's kind of fading its profile. Where the paths' numbers start again, the column names tables after all.
    void RefuseSeveralProfiles()
    {
        var numbersRepeat = columns.Number is { } number && !table.Headings.Any(heading => heading.Has("group"))
            && rows.DistinctBy(row => row[number]).Count() < rows.Count;
        table.RefuseMixedTables(heading =>
            heading.Words is ["profile" or "scenario"] or ["echo", "profile"] && (numbersRepeat || !ListsFadingKinds(heading)));
    }

    bool ListsFadingKinds(Heading column) => rows.Select(row => row[column]).Where(cell => cell != "").All(FadingKinds.IsKind);

    EchoProfile FromAllPaths(string name, List<Echo> paths)
    {
        if (paths is [{ Level.Value: not 0, Delay.Microseconds: 0 }])
        {
            throw new InputException(
                $"{table.PlaceOf(rows[0].Line)}: A row at delay 0 is the direct path, so the list has no echo.",
                "For an echo with no delay, add a row for the direct path: 0 µs, 0 dB.");
        }

        var direct = paths.OrderBy(path => path.Delay.Microseconds).MaxBy(path => path.Level.Value);
        var looksLikeLosses = !columns.SaysLinear && direct.Level.Value > 0
            && paths.MinBy(path => path.Level.Value) is { Delay.Microseconds: 0, Level.Value: 0 };
        note($"It lists all the paths. The strongest, at {direct.Delay}, is the direct one."
            + (looksLikeLosses ? $" If the values under {columns.Level} are losses, call the column loss_db." : ""));
        var profile = BuiltInEchoes.FromPaths(name, paths);
        foreach (var echo in profile.Echoes)
        {
            InputException.Within(
                table.Source, () => (EchoLimits.CheckDelay(echo.Delay.Microseconds), EchoLimits.CheckLevel(echo.Level.Value)));
        }

        return profile;
    }

    void LeaveOutPathsThatAreOff()
    {
        var off = rows.RemoveAll(row => columns.Switch is { } column
            && !InputException.Within($"{table.PlaceOf(row.Line)}, under {column}", () => Scalars.ParseFlag(row[column])));
        if (off > 0)
        {
            note(Invariant($"Not used: {off} of the rows, switched off under {columns.Switch}."));
            CheckCount(rows.Count, table.Source);
        }
    }

    void NoteWhatIsNotUsed()
    {
        if (table.Unused([.. columns.Delays, columns.Level, columns.Phase, columns.Switch, columns.Number]) is { } unused)
        {
            note(unused);
        }

        if (rows.SelectMany(row => row.Cells).FirstOrDefault(FadingKinds.Fades) is { } kind)
        {
            note($"Bench's echoes do not fade, so a path of the kind {PlainText.Quote(kind)} is taken as a static one.");
        }
    }

    static void CheckCount(int count, string source)
    {
        if (count == 0)
        {
            throw new InputException($"{source} has headings, but no echoes.", "Add a row for each echo, or use the profile 'none'.");
        }

        if (count > MostPaths)
        {
            throw new InputException(Invariant($"{source} has more than the limit of {MostPaths} paths."), "Keep the strongest.");
        }
    }
}
