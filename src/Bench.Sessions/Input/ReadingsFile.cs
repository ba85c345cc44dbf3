using static Bench.Core.PlainText;
using static Bench.Sessions.ReadingsHeadings;

namespace Bench.Sessions;

/// <summary>Reads attenuations and error ratios: readings taken by hand, or a session's exported <c>readings.csv</c>.</summary>
internal sealed class ReadingsFile
{
    public const int MostMegabytes = 64;

    const string Example =
        "Begin the file with the headings echoes,attenuation_db,ber "
        + "(or errors,bits or bad_packets,packets or failures,gate_s in place of ber).";

    readonly InputTable table;
    readonly ReadingCells cells;
    readonly ReadingsHeadings headings;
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
        headings = new(table);
        ber = new(CriterionKind.Ber, headings.Find(Ber), headings.Find(Errors), headings.Find(Bits));
        per = new(CriterionKind.Per, headings.Find(Per), headings.Find(BadPackets), headings.Find(Packets));
        echoes = headings.Find(Echoes);
        profiles = echoes is null ? headings.FindProfileColumns() : [];
        attenuation = headings.Find(NoiseAttenuation) ?? headings.Find(Cn)
            ?? throw table.HeadingError("There is no column 'attenuation_db', nor 'C/N (dB)'.", Example);
        gate = headings.Named("gate s");
        windows = new(headings.Find(Failures), gate);
        if (profiles.Count == 0 && !ber.ArePresent && !per.ArePresent && !windows.ArePresent)
        {
            var intended = per.Errors is null && per.Tested is null ? ber : per;
            throw table.HeadingError(windows.Failures is null ? intended.Missing : windows.Missing, Example);
        }

        noiseIsCn = Cn.Matches(attenuation);
        locked = profiles.Count == 0 ? headings.Find(new(Unit.None, "locked", "lock")) : null;
        time = headings.Named("time s");
        point = headings.Named("point");
        search = headings.Named("search");
        setup = headings.Named("setup");
        knob = headings.Named("knob");
        echoLevel = headings.Named("echo level db");
        paths = headings.Named("paths");
        mode = headings.Named("mode");
        holds = headings.Named("holds");
        outcome = headings.Named("outcome");
        simulated = headings.Named("simulated");
        criterion = headings.Named("criterion");
        assumed = profiles.Count == 0 ? Assume(wanted) : wanted ?? Criterion.Ber;
        isRepeat = headings.Named("is repeat");
        levelDrop = headings.Named("level drop db");
        attenuatorError = headings.Named("attenuator error db");
        directGain = headings.Named("direct gain db");
        systemNoise = headings.Named("system noise share");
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
        // A profile's name is often in one cell that is merged over its rows.
        var file = TableFile.Read(path, path, new(HasTable, MostMegabytes, FillsMergedCells: true), note);
        return Parse(file.Text, file.Source, note, criterion);
    }

    public static IEnumerable<ReadingRow> Parse(string text, string source, Action<string>? note = null, Criterion? criterion = null)
    {
        var table = TableFinder.Find(text, source, AreOfReadings)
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

        if (headings.Unused is { } unused)
        {
            note?.Invoke($"{table.Source}: {unused}");
        }

        if (criterionIsGuessed)
        {
            note?.Invoke($"{table.Source}: The windows are judged by {assumed}. For another length, or for esr5, give --criterion.");
        }

        foreach (var empty in profiles.Where(profile => !tally.HasReadingsOf(profile.Echoes)))
        {
            note?.Invoke($"{table.Source}: There are no readings under {empty.Heading}, so those echoes have no result.");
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

    IEnumerable<ReadingRow> ReadingsIn(TableRow row)
    {
        if (echoes is null)
        {
            return profiles.Where(profile => profile.HasReading(row)).Select(profile => ReadProfile(row, profile));
        }

        var name = cells.Word(row, echoes, ProfileNames.Of) as string ?? throw cells.Numbers.Error(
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
            Paths = (IReadOnlyList<Echo>?)cells.Word(row, paths, ParsePaths),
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

    static IReadOnlyList<Echo> ParsePaths(string text) => ProfileNames.IsReference(text) ? [] : EchoSource.ParseEchoes(text);

    static bool ParseLock(string text) =>
        Spelling.Fold(text) is "LOCK" or "LOCKED" || (!RatioColumns.NoLock().IsMatch(text) && Scalars.ParseFlag(text));
}
