using static Bench.Core.PlainText;

namespace Bench.Sessions;

/// <summary>Reads attenuations and error ratios: readings taken by hand, or a session's exported <c>readings.csv</c>.</summary>
internal sealed class ReadingsFile
{
    public const int MostMegabytes = 64;

    const string Example =
        "Begin the file with the headings echoes,attenuation_db,ber "
        + "(or errors,bits or bad_packets,packets or failures,gate_s in place of ber).";

    static readonly string[] ReferenceNames =
    [
        "none", "no echo", "no echoes", "off", "echo off", "echoes off", "ref", "reference",
        "without", "without echo", "without echoes", "ohne", "ohne echo",
    ];

    static readonly string[] SubjectWords =
        ["receiver", "empfänger", "device", "dut", "box", "serial", "frequency", "freq", "mhz", "channel"];

    static readonly string[] Fillers = ["f", "rf", "in", "name", "no", "number", "id", "under", "test"];

    static readonly Column Echoes = new(Unit.None, "echoes", "echos", "echo", "profile", "echo profile");
    static readonly Column Attenuation =
        new(Unit.Decibels, "attenuation", "attenuator", "atten", "att", "noise attenuation", "noise attenuator", "dämpfung");

    static readonly Column Cn = new(Unit.Decibels, "c n", "cn", "cnr", "c n ratio", "carrier to noise", "carrier to noise ratio");

    static readonly Column Ber = new(
        Unit.None, "ber", "bit error ratio", "bit error rate", "vber", "post viterbi ber", "ber after viterbi", "ber before rs");

    static readonly Column Errors = new(Unit.None, "errors", "bit errors");
    static readonly Column Bits = new(Unit.None, "bits");
    static readonly Column Per = new(Unit.None, "per", "packet error ratio", "packet error rate");
    static readonly Column BadPackets =
        new(Unit.None, "bad packets", "packet errors", "errored packets", "uncorrected packets", "uncorrectable packets");

    static readonly Column Packets = new(Unit.None, "packets", "total packets", "packets sent");
    static readonly Column Failures = new(Unit.None, "failures");

    readonly InputTable table;
    readonly ReadingCells cells;
    readonly List<Heading?> found = [];
    readonly RatioColumns ber, per;
    readonly WindowColumns windows;
    readonly bool noiseIsCn, criterionIsGuessed;
    readonly Criterion assumed;
    readonly List<ProfileColumn> profiles;
    readonly Heading attenuation;
    readonly Heading? echoes, criterion, locked, time, gate, point, search, setup, knob, echoLevel, paths, mode, holds, outcome, simulated;
    readonly Heading? isRepeat, levelDrop, attenuatorError, directGain, systemNoise;

    ReadingsFile(InputTable table, Criterion? wanted)
    {
        this.table = table;
        ber = new(CriterionKind.Ber, Find(Ber), Find(Errors), Find(Bits));
        per = new(CriterionKind.Per, Find(Per), Find(BadPackets), Find(Packets));
        echoes = Find(Echoes);
        profiles = echoes is null ? FindProfileColumns() : [];
        attenuation = Find(Attenuation) ?? Find(Cn)
            ?? throw table.HeadingError("There is no column 'attenuation_db', nor 'C/N (dB)'.", Example);
        gate = Named("gate s");
        windows = new(Find(Failures), gate);
        if (profiles.Count == 0 && !ber.ArePresent && !per.ArePresent && !windows.ArePresent)
        {
            var intended = per.Errors is null && per.Tested is null ? ber : per;
            throw table.HeadingError(windows.Failures is null ? intended.Missing : windows.Missing, Example);
        }

        noiseIsCn = Cn.Matches(attenuation);
        locked = profiles.Count == 0 ? Find(new(Unit.None, "locked", "lock")) : null;
        time = Named("time s");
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
        assumed = profiles.Count == 0 ? Assume(wanted) : wanted ?? Criterion.Ber;
        isRepeat = Named("is repeat");
        levelDrop = Named("level drop db");
        attenuatorError = Named("attenuator error db");
        directGain = Named("direct gain db");
        systemNoise = Named("system noise share");
        criterionIsGuessed = assumed.CountsFailures && assumed != wanted && criterion is null;
        Heading?[] numbers = [attenuation, ber.Ratio, ber.Errors, ber.Tested, per.Ratio, per.Errors, per.Tested, time, gate, echoLevel];
        cells = new(new(table, [.. numbers, .. profiles.Select(profile => profile.Heading)]));
    }

    /// <summary>Reads a file. Each row is read, or refused, when it is asked for, so that a long file needs little memory.</summary>
    /// <param name="path">The file.</param>
    /// <param name="note">Receives a message for each assumption.</param>
    /// <param name="criterion">For the rows that name no criterion, if the file has its columns. Otherwise the columns decide.</param>
    public static IEnumerable<ReadingRow> Read(string path, Action<string>? note = null, Criterion? criterion = null)
    {
        var file = TableFile.Read(path, path, HasTable, note, MostMegabytes);
        return Parse(file.Text, file.Source, note, criterion);
    }

    public static IEnumerable<ReadingRow> Parse(string text, string source, Action<string>? note = null, Criterion? criterion = null)
    {
        var table = FindTable(text, source)
            ?? throw new InputException($"{source} {(string.IsNullOrWhiteSpace(text) ? "is empty" : "has no row of headings")}.", Example);
        return new ReadingsFile(table, criterion).Readings(note);
    }

    // An exported workbook has some of the columns on its other sheets too.
    static bool HasTable(string text)
    {
        try
        {
            _ = Parse(text, "");
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    // Two of the columns are enough to know the headings by, so that the message can name the one that is missing.
    static InputTable? FindTable(string text, string source) => TableFinder.Find(text, source, headings =>
    {
        Column[] mainColumns = [Echoes, Attenuation, Cn, Ber, Errors, Per, BadPackets, Failures];
        var known = mainColumns.Count(column => headings.Any(column.Matches));
        var hasSetting = headings.Any(Attenuation.Matches) || headings.Any(Cn.Matches);
        return known >= 2 || (hasSetting && headings.Any(heading => ProfileColumn.Of(heading) is not null));
    });

    IEnumerable<ReadingRow> Readings(Action<string>? note)
    {
        // An export of several sessions numbers the searches of each from 1.
        table.RefuseMixedTables(heading => NamesSubject(heading) || (search is not null && heading.Words is ["session"]));
        var pointsAreRows = PointsAreRows();
        var tally = new ReadingsTally(table);
        foreach (var reading in table.Rows(holds).SelectMany(ReadingsIn))
        {
            tally.Add(reading);
            yield return pointsAreRows ? reading with { Point = null } : reading;
        }

        if (tally.Count == 0)
        {
            throw new InputException($"{table.Source} has headings, but no readings.", "Add a row for each reading.");
        }

        if (table.Unused(found) is { } unused)
        {
            note?.Invoke($"{table.Source}: {unused}");
        }

        if (criterionIsGuessed)
        {
            note?.Invoke($"{table.Source}: The windows are judged by {assumed}. For another length, or for esr5, give --criterion.");
        }

        if (tally.Lone is { } lone && echoes is not null)
        {
            note?.Invoke($"{table.PlaceOf(lone.Line)}: No other row has the echoes {Quote(lone.Echoes)}. Check their spelling.");
        }
    }

    // By hand, "point" often just numbers the rows. A point of a run has many readings.
    bool PointsAreRows()
    {
        HashSet<long> seen = [];
        var rows = table.Rows(holds).Take(ReadingsTally.MostReadings);
        return point is not null && rows.All(row => seen.Add(cells.Count(row, point, int.MaxValue) ?? -1)) && seen.Count > 1;
    }

    /// <summary>With no column of echoes, each profile must have a column of its own.</summary>
    List<ProfileColumn> FindProfileColumns()
    {
        var columns = table.Headings.Except(found).Select(heading => ProfileColumn.Of(heading!)).OfType<ProfileColumn>()
            .Select(column => column with { Echoes = ProfileName(column.Echoes) }).ToList();
        if (!columns.Exists(column => IsReference(column.Echoes)))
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

    IEnumerable<ReadingRow> ReadingsIn(TableRow row)
    {
        if (echoes is null)
        {
            return profiles.Where(profile => profile.HasReading(row)).Select(profile => ReadProfile(row, profile));
        }

        var name = cells.Word(row, echoes, ProfileName) as string ?? throw cells.Numbers.Error(
            row, echoes, "The cell is empty.", "Name the echoes in every row, with 'none' for the reference.");
        var reading = ReadSettings(row, name);
        var mayBeLocked = cells.Word(row, locked, text => ParseLock(text)) is not false;
        return [ColumnsOf(reading.Criterion).Read(cells, row, reading, mayBeLocked)];
    }

    ReadingRow ReadProfile(TableRow row, ProfileColumn profile)
    {
        var reading = ReadSettings(row, profile.Echoes);
        if (reading.Criterion.Kind != profile.Ratio.Kind)
        {
            reading = reading with { Criterion = profile.Ratio.Kind == CriterionKind.Ber ? Criterion.Ber : Criterion.Per };
        }

        return profile.Ratio.Read(cells, row, reading, mayBeLocked: true);
    }

    /// <summary>All that a row says, but for what the receiver counted.</summary>
    ReadingRow ReadSettings(TableRow row, string name)
    {
        var decibels = cells.Within(row, attenuation, Unit.Decibels, -1000, 1000) ?? throw cells.Numbers.Missing(row, attenuation);
        return new(row.Line, name, decibels)
        {
            NoiseIsCn = noiseIsCn,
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
        Criterion?[] candidates = [wanted, Criterion.Ber, Criterion.Per, Criterion.DefaultFor(ReceiverOutputs.Failures)];
        var possible = candidates.OfType<Criterion>().Where(one => ColumnsOf(one).ArePresent).ToList();
        return possible.Count == 1 ? possible[0] : possible.Find(one => table.Rows(holds).Any(ColumnsOf(one).HasValue)) ?? possible[0];
    }

    IReadingColumns ColumnsOf(Criterion of) => of.Kind switch
    {
        CriterionKind.Ber => ber,
        CriterionKind.Per => per,
        _ => windows,
    };

    static bool NamesSubject(Heading heading) =>
        heading.Words.Except(Fillers).ToList() is [_, ..] words && words.TrueForAll(SubjectWords.Contains);

    static bool IsReference(string echoes) => ReferenceNames.Any(name => Spelling.Same(name, echoes));

    static string ProfileName(string text)
    {
        if (IsReference(text))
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
