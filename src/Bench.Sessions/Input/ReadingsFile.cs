using static Bench.Core.PlainText;

namespace Bench.Sessions;

/// <summary>Reads attenuations and error ratios: readings taken by hand, or a session's exported <c>readings.csv</c>.</summary>
internal sealed class ReadingsFile
{
    public const int MostMegabytes = 256;

    const string Example =
        "Begin the file with the headings echoes,attenuation_db,ber (or errors,bits or bad_packets,packets in place of ber).";

    static readonly string[] ReferenceNames = ["none", "no echo", "no echoes", "off", "ref", "reference", "without", "ohne"];
    static readonly string[] SubjectWords =
        ["receiver", "empfänger", "device", "dut", "box", "serial", "frequency", "freq", "mhz", "channel"];

    static readonly string[] Fillers = ["f", "rf", "in", "name", "no", "number", "id", "under", "test"];

    static readonly Column Echoes = new(Unit.None, "echoes", "echos", "echo", "profile", "echo profile");
    static readonly Column Attenuation =
        new(Unit.Decibels, "attenuation", "attenuator", "atten", "att", "noise attenuation", "noise attenuator", "dämpfung");

    static readonly Column Ber = new(
        Unit.None, "ber", "bit error ratio", "bit error rate", "vber", "post viterbi ber", "ber after viterbi", "ber before rs");

    static readonly Column Errors = new(Unit.None, "errors", "bit errors");
    static readonly Column Bits = new(Unit.None, "bits");
    static readonly Column Per = new(Unit.None, "per", "packet error ratio", "packet error rate");
    static readonly Column BadPackets =
        new(Unit.None, "bad packets", "packet errors", "errored packets", "uncorrected packets", "uncorrectable packets");

    static readonly Column Packets = new(Unit.None, "packets", "total packets", "packets sent");

    readonly InputTable table;
    readonly ReadingCells cells;
    readonly List<Heading?> found = [];
    readonly RatioColumns ber, per;
    readonly Criterion assumed;
    readonly Heading echoes, attenuation;
    readonly Heading? criterion, locked, time, gate, point, search, setup, knob, echoLevel, paths, mode, holds, outcome, simulated;
    readonly Heading? isRepeat, levelDrop, attenuatorError, directGain, systemNoise;

    ReadingsFile(InputTable table, Criterion? wanted)
    {
        this.table = table;
        ber = new(CriterionKind.Ber, Find(Ber), Find(Errors), Find(Bits));
        per = new(CriterionKind.Per, Find(Per), Find(BadPackets), Find(Packets));
        echoes = Find(Echoes)
            ?? throw table.HeadingError("There is no column 'echoes'.", "Add it, with 'none' in the rows that had no echo.");
        attenuation = Find(Attenuation) ?? throw table.HeadingError("There is no column 'attenuation_db'.", Example);
        if (!ber.ArePresent && !per.ArePresent)
        {
            var intended = per.Errors is null && per.Tested is null ? ber : per;
            throw table.HeadingError(intended.Missing, Example);
        }

        locked = Find(new(Unit.None, "locked", "lock"));
        time = Named("time s");
        gate = Named("gate s");
        point = Named("point");
        search = Named("search");
        setup = Named("setup");
        knob = Named("knob");
        echoLevel = Named("echo level db");
        paths = Named("paths");
        mode = Named("mode");
        holds = Named("holds");
        outcome = Named("outcome");
        simulated = Named("simulated");
        criterion = Named("criterion");
        assumed = Assume(wanted);
        isRepeat = Named("is repeat");
        levelDrop = Named("level drop db");
        attenuatorError = Named("attenuator error db");
        directGain = Named("direct gain db");
        systemNoise = Named("system noise share");

        // An exported table has this column, and it is empty.
        Named("failures");
        cells = new(new(table, attenuation, ber.Ratio, ber.Errors, ber.Tested, per.Ratio, per.Errors, per.Tested, time, gate, echoLevel));
    }

    /// <summary>Reads a file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="note">Receives a message for each assumption.</param>
    /// <param name="criterion">For the rows that name no criterion, if the file has its columns. Otherwise the columns decide.</param>
    public static IReadOnlyList<ReadingRow> Read(string path, Action<string>? note = null, Criterion? criterion = null) =>
        Parse(TextFile.Read(path, note, MostMegabytes), path, note, criterion);

    public static IReadOnlyList<ReadingRow> Parse(string text, string source, Action<string>? note = null, Criterion? criterion = null)
    {
        // Two of the columns are enough to know the headings by, so that the message can name the one that is missing.
        Column[] mainColumns = [Echoes, Attenuation, Ber, Errors, Per, BadPackets];
        var table = TableFinder.Find(text, source, headings => mainColumns.Count(column => headings.Any(column.Matches)) >= 2)
            ?? throw new InputException($"{source} {(string.IsNullOrWhiteSpace(text) ? "is empty" : "has no row of headings")}.", Example);
        var file = new ReadingsFile(table, criterion);
        table.RefuseMixedTables(NamesSubject);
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
        var name = cells.Word(row, echoes, ProfileName) as string ?? throw cells.Numbers.Error(
            row, echoes, "The cell is empty.", "Name the echoes in every row, with 'none' for the reference.");
        var decibels = cells.Within(row, attenuation, Unit.Decibels, -1000, 1000) ?? throw cells.Numbers.Missing(row, attenuation);
        var reading = new ReadingRow(row.Line, name, decibels)
        {
            Criterion = (Criterion?)cells.Word(row, criterion, ParseCriterion) ?? assumed,
            TimeS = cells.Numbers.Read(row, time, Unit.Seconds),
            GateS = cells.Within(row, gate, Unit.Seconds, 0, 1e7),
            Point = (int?)cells.Count(row, point, int.MaxValue),
            Search = (int?)cells.Count(row, search, int.MaxValue),
            Setup = (int?)cells.Count(row, setup, int.MaxValue),
            Knob = (Knob?)cells.Word(row, knob, text => Scalars.ParseKeyword<Knob>(text)),
            EchoLevelDb = cells.Within(row, echoLevel, Unit.Decibels, EchoLimits.WeakestLevelDb, 0),
            Paths = (IReadOnlyList<Echo>?)cells.Word(row, paths, text => ProfileName(text) == "none" ? [] : EchoSource.ParseEchoes(text)),
            Mode = (DvbtMode?)cells.Word(row, mode, text => Scalars.Parse(typeof(DvbtMode), text, Unit.None)),
            Holds = (HeldLevel?)cells.Word(row, holds, text => Scalars.ParseKeyword<HeldLevel>(text)),
            Outcome = (SearchOutcome?)cells.Word(row, outcome, text => Scalars.ParseKeyword<SearchOutcome>(text)),
            Simulated = (bool?)cells.Word(row, simulated, text => Scalars.ParseFlag(text)),
            IsRepeat = (bool?)cells.Word(row, isRepeat, text => Scalars.ParseFlag(text)),
            LevelDropDb = cells.Within(row, levelDrop, Unit.Decibels, 0, 100),
            AttenuatorErrorDb = cells.Within(row, attenuatorError, Unit.Decibels, -100, 100),
            Corrections = ReadCorrections(row),
        };
        var mayBeLocked = cells.Word(row, locked, text => ParseLock(text)) is not false;
        return ColumnsOf(reading.Criterion).Read(cells, row, reading, mayBeLocked);
    }

    SearchCorrections? ReadCorrections(TableRow row)
    {
        var gainDb = cells.Within(row, directGain, Unit.Decibels, -100, 100);
        var share = cells.Within(row, systemNoise, Unit.None, 0, 1000);
        return gainDb is null && share is null ? null : new(gainDb, share);
    }

    Criterion ParseCriterion(string text)
    {
        var named = Criterion.Parse(text);
        if (!ColumnsOf(named).ArePresent)
        {
            throw new InputException(ColumnsOf(named).Missing, "Add the readings of this criterion, or correct the cell.");
        }

        return named;
    }

    /// <summary>The criterion of a row that names none: the first for which the file has readings.</summary>
    Criterion Assume(Criterion? wanted)
    {
        var possible = new[] { wanted, Criterion.Ber, Criterion.Per }.OfType<Criterion>().Where(one => ColumnsOf(one).ArePresent).ToList();
        return possible.Count == 1 ? possible[0] : possible.Find(one => table.Rows(holds).Any(ColumnsOf(one).HasValue)) ?? possible[0];
    }

    RatioColumns ColumnsOf(Criterion of) => of.Kind == CriterionKind.Ber ? ber : per;

    static bool NamesSubject(Heading heading) =>
        heading.Words.Except(Fillers).ToList() is [_, ..] words && words.TrueForAll(SubjectWords.Contains);

    static string ProfileName(string text)
    {
        if (ReferenceNames.Any(name => Spelling.Same(name, text)))
        {
            return EchoProfile.None.Name;
        }

        if (BuiltInEchoes.Find(text.Replace(" ", "")) is { } builtIn)
        {
            return builtIn.Name;
        }

        // Normalize throws on this character.
        return text.Contains('\uFFFE') ? text : text.Normalize();
    }

    static bool ParseLock(string text) =>
        Spelling.Fold(text) is "LOCK" or "LOCKED" || (!RatioColumns.NoLock().IsMatch(text) && Scalars.ParseFlag(text));

    Heading? Named(string name) => Find(new(Unit.None, name));

    Heading? Find(Column column)
    {
        var matches = table.Headings.Where(column.Matches).ToList();
        found.AddRange(matches);
        return matches is [var first, var second, ..]
            ? throw table.HeadingError($"{first} and {second} are the same column.", "Remove or rename one of them.")
            : matches.FirstOrDefault();
    }

    sealed record Column(Unit Unit, params string[] Names)
    {
        public bool Matches(Heading heading) => Names.Contains(string.Join(' ', heading.WordsBeside(Unit)));
    }
}
