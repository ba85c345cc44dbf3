using static System.FormattableString;

namespace Bench.Sessions;

/// <summary>Reads a list of echoes: a table of delays and levels, or one echo a line as it is written after <c>--echo</c>.</summary>
internal sealed class EchoListFile
{
    public const int MostPaths = 1000;

    const double ShortestLikelyDelayUs = 1e-3;
    const string Example = "Begin the list with headings such as delay_us,level_db.";

    readonly InputTable table;
    readonly EchoColumns columns;
    readonly TableNumbers numbers;
    readonly List<TableRow> rows;
    readonly Action<string> note;

    EchoListFile(InputTable table, Action<string> note)
    {
        this.table = table;
        this.note = text => note($"{table.Source}: {text}");
        columns = EchoColumns.Of(table);
        numbers = new(table, columns.Delay, columns.Level, columns.Phase);
        rows = [.. table.Rows().Take(MostPaths + 1)];
    }

    /// <summary>Reads a file. <paramref name="note"/> is told whatever had to be assumed.</summary>
    public static EchoProfile Read(string path, Action<string> note) => Parse(TextFile.Read(path), path, note);

    public static EchoProfile Parse(string text, string source, Action<string> note)
    {
        var name = Path.GetFileName(source);
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new InputException($"{source} is empty.", Example);
        }

        var table = InputTable.Find(text, source, EchoColumns.AreIn) ?? InputTable.WithoutHeadings(text, source, "delay", "level");
        return table is not null ? new EchoListFile(table, note).ToProfile(name) : new(name, ParseLines(text, source));
    }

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
        table.RefuseMixture(heading => heading.Words is ["profile" or "scenario"] or ["echo", "profile"]);
        LeaveOutPathsThatAreOff();
        var delays = ReadDelays();
        var holdsAllPaths = delays.Contains(new(0));
        var levels = ReadLevels(holdsAllPaths);
        var phaseFactor = columns.Phase?.FactorOf(Unit.Degrees) ?? 1;
        var paths = rows.Select((row, i) =>
            new Echo(delays[i], new(levels[i]), numbers.Read(row, columns.Phase, Unit.Degrees, phaseFactor) ?? 0)).ToList();
        if (paths.Select(path => path.PhaseDegrees).Any(phase => !(Math.Abs(phase) <= 1e6)))
        {
            throw table.HeadingError($"A phase under {columns.Phase} is far beyond 360°.", "Check the column's unit.");
        }

        NoteAssumptions();
        return holdsAllPaths ? FromAllPaths(name, paths) : new(name, paths);
    }

    EchoProfile FromAllPaths(string name, List<Echo> paths)
    {
        if (paths is [{ Level.Value: not 0 }])
        {
            throw new InputException(
                $"{table.PlaceOf(rows[0].Line)}: A row at delay 0 is the direct path, so the list has no echo.",
                "For an echo with no delay, add a row for the direct path: 0 µs, 0 dB.");
        }

        var direct = paths.OrderBy(path => path.Delay.Microseconds).MaxBy(path => path.Level.Value);
        var looksLikeLosses = direct.Level.Value > 0 && paths.MinBy(path => path.Level.Value) is { Delay.Microseconds: 0, Level.Value: 0 };
        note($"It lists all the paths. The strongest, at {direct.Delay}, is the direct one."
            + (looksLikeLosses ? $" If the values under {columns.Level} are losses, call the column loss_db." : ""));
        var profile = BuiltInEchoes.FromPaths(name, paths);
        foreach (var echo in profile.Echoes)
        {
            InputException.Within(
                table.Source, () => (Quantities.CheckDelay(echo.Delay.Microseconds), Quantities.CheckEchoLevel(echo.Level.Value)));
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

    List<Delay> ReadDelays()
    {
        var factor = columns.Delay.FactorOf(Unit.Microseconds);
        if (factor is null && rows.Any(row => TypedNumber.Split(row[columns.Delay]) is { Suffix: "" }))
        {
            var elsewhere = table.Titles.SelectMany(Heading.WordsOf)
                .Concat(rows.Select(row => TypedNumber.Split(row[columns.Delay])).Select(number => number?.Suffix ?? ""));
            if (elsewhere.FirstOrDefault(word => word.Length > 1 && Unit.Microseconds.FactorOf(word) is < 1 or 1000) is { } other)
            {
                throw table.HeadingError(
                    $"{columns.Delay} has no unit, but the file speaks of {other}.",
                    $"Put the unit in the heading: delay_{other} or delay_us.");
            }

            if (rows.Max(row => Math.Abs(numbers.Read(row, columns.Delay, Unit.Microseconds) ?? 0)) is > 0 and < ShortestLikelyDelayUs)
            {
                throw table.HeadingError(
                    $"{columns.Delay} has no unit, and its values look like seconds.", "Put the unit in the heading: delay_s or delay_us.");
            }

            note("The delays have no unit, so they are taken to be in µs.");
        }

        return rows.ConvertAll(row =>
        {
            var delay = numbers.Read(row, columns.Delay, Unit.Microseconds, factor ?? 1, canBeThousands: factor < 1)
                ?? throw numbers.Missing(row, columns.Delay);
            return InputException.Within(table.PlaceOf(row.Line), () => Quantities.CheckDelay(delay));
        });
    }

    List<double> ReadLevels(bool holdsAllPaths)
    {
        var unit = columns.Level.FactorOf(Unit.Dbm) is null ? Unit.Decibels : Unit.Dbm;
        var values = rows.ConvertAll(row => numbers.Read(row, columns.Level, unit) ?? throw numbers.Missing(row, columns.Level));
        var (firstPositive, firstNegative) = (values.FindIndex(value => value > 0), values.FindIndex(value => value < 0));
        if (unit == Unit.Dbm && !holdsAllPaths)
        {
            throw table.HeadingError($"{columns.Level} is absolute, and the direct path is not listed.", "Add its row, at delay 0.");
        }

        var saysDb = columns.Level.FactorOf(unit) is not null
            || rows.All(row => TypedNumber.Split(row[columns.Level]) is { Suffix: not "" });
        if (!saysDb && LookLikeRatios(values, holdsAllPaths))
        {
            throw table.HeadingError(
                $"The values under {columns.Level} have no unit, and look like ratios.", "Give them in dB, under level_db or loss_db.");
        }

        if (columns.Sense == LevelSense.Unknown && firstPositive >= 0)
        {
            throw table.HeadingError($"{columns.Level} could be a level or a loss.", "Call the column level_db or loss_db.");
        }

        if (columns.Sense == LevelSense.Loss && firstPositive >= 0)
        {
            values = firstNegative < 0 ? values.ConvertAll(value => 0 - value) : throw numbers.Error(
                rows[Math.Max(firstPositive, firstNegative)],
                columns.Level,
                "The column has both positive and negative values, so it is not clear which way is weaker.",
                "Give them all one sign, or call the column level_db.");
        }

        return holdsAllPaths ? values : [.. values.Zip(rows, (value, row) =>
            InputException.Within(table.PlaceOf(row.Line), () => Quantities.CheckEchoLevel(value).Value))];
    }

    // In dB, the direct path of a whole list is at 0; as a ratio or a percentage it is at 1 or 100.
    bool LookLikeRatios(List<double> values, bool holdsAllPaths) => holdsAllPaths
        ? values.Min() > 0 && (columns.Sense != LevelSense.Loss || values.Max() <= 1)
        : columns.Sense != LevelSense.Loss && values.Min() >= 0 && values.Max() is > 0 and <= 1;

    void NoteAssumptions()
    {
        if (columns.Phase is { } phase && phase.FactorOf(Unit.Degrees) is null
            && rows.Any(row => TypedNumber.Split(row[phase]) is { Suffix: "" }))
        {
            note("The phases have no unit, so they are taken to be in degrees.");
        }

        if (table.Unused([columns.Delay, columns.Level, columns.Phase, columns.Switch]) is { } unused)
        {
            note(unused);
        }
    }

    static void CheckCount(int count, string source)
    {
        if (count is 0 or > MostPaths)
        {
            throw count == 0
                ? new InputException($"{source} has headings, but no echoes.", "Add a row for each echo, or use the profile 'none'.")
                : new InputException(Invariant($"{source} has more than the limit of {MostPaths} paths."), "Keep the strongest.");
        }
    }
}
