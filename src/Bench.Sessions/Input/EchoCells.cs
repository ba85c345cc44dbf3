namespace Bench.Sessions;

/// <summary>Reads the delays, levels and phases of an echo list's rows, and says what it had to assume.</summary>
internal sealed class EchoCells(InputTable table, EchoColumns columns, List<TableRow> rows, Action<string> note)
{
    const double ShortestLikelyDelayUs = 1e-3;

    readonly TableNumbers numbers = new(table, [.. columns.Delays, columns.Level, columns.Phase]);

    /// <summary>Whether the levels are in dBm, so that they mean nothing without the direct path's.</summary>
    public bool AreAbsolute => columns.Level.FactorOf(Unit.Dbm) is not null;

    /// <summary>Whether the levels are ratios. An amplitude with no unit is one if it lies between 0 and 1.</summary>
    public bool AreLinear => columns.SaysLinear || (columns.NamesAmplitude && !SaysDb && Values.All(value => value is > 0 and <= 1));

    Unit LevelUnit => AreAbsolute ? Unit.Dbm : Unit.Decibels;

    bool SaysDb =>
        columns.Level.FactorOf(LevelUnit) is not null || rows.All(row => TypedNumber.Split(row[columns.Level]) is { Suffix: not "" });

    List<double> Values => field ??= rows.ConvertAll(row =>
        numbers.Read(row, columns.Level, columns.SaysLinear ? Unit.None : LevelUnit) ?? throw numbers.Missing(row, columns.Level));

    public List<Delay> ReadDelays()
    {
        var parts = columns.Delays.Select(ReadDelaysUs).ToList();
        if (columns.Delays is [var basic, var additional])
        {
            note($"Each delay is the sum of {basic} and {additional}.");
        }

        return [.. rows.Select((row, i) => InputException.Within(table.PlaceOf(row.Line), () => EchoLimits.CheckDelay(SumOf(i))))];

        // The sum is rounded, so that 0.1 and 0.2 make 0.3.
        double SumOf(int i) => parts is [var only] ? only[i] : Math.Round(parts.Sum(part => part[i]), 9);
    }

    /// <summary>The levels in dB, with a weaker path lower.</summary>
    public List<double> ReadLevels(bool hasRowAtZeroDelay)
    {
        if (AreLinear)
        {
            return ReadRatios();
        }

        if (!SaysDb && LookLikeRatios(hasRowAtZeroDelay))
        {
            throw RatiosOfUnknownKind($"The values under {columns.Level} have no unit, and look like ratios.");
        }

        var firstPositive = Values.FindIndex(value => value > 0);
        if (firstPositive < 0 || columns.Sense == LevelSense.Level)
        {
            return Values;
        }

        if (columns.Sense == LevelSense.Unknown)
        {
            throw table.HeadingError($"{columns.Level} could be a level or a loss.", "Call the column level_db or loss_db.");
        }

        if (Values.FindIndex(value => value < 0) is >= 0 and var firstNegative)
        {
            throw numbers.Error(
                rows[Math.Max(firstPositive, firstNegative)],
                columns.Level,
                "The column has both positive and negative values, so it is not clear which way is weaker.",
                "Give them all one sign, or call the column level_db.");
        }

        return Values.ConvertAll(value => 0 - value);
    }

    public List<double> ReadPhasesDegrees()
    {
        if (columns.Phase is not { } column)
        {
            return rows.ConvertAll(_ => 0.0);
        }

        var factor = column.FactorOf(Unit.Degrees) ?? AssumePhaseUnit(column);
        var phases = rows.ConvertAll(row => numbers.Read(row, column, Unit.Degrees, factor) ?? 0);
        if (phases.Any(phase => !(Math.Abs(phase) <= 1e6)))
        {
            throw table.HeadingError($"A phase under {column} is far beyond 360°.", "Check the column's unit.");
        }

        if (!column.Has("theta") || !AreLinear)
        {
            return phases;
        }

        note($"{column} is taken as a phase lag, as in annex B of EN 300 744. If it is a lead, call the column phase.");
        return phases.ConvertAll(phase => 0 - phase);
    }

    bool HasBareNumber(Heading column) => rows.Any(row => TypedNumber.Split(row[column]) is { Suffix: "" });

    // Standards that write θ give radians; a fader's "phase" is in degrees.
    double AssumePhaseUnit(Heading column)
    {
        if (!HasBareNumber(column))
        {
            return 1;
        }

        var inRadians = column.Has("theta") && rows.All(row => Math.Abs(numbers.Read(row, column, Unit.Degrees) ?? 0) <= 2 * Math.PI);
        note($"The phases have no unit, so they are taken to be in {(inRadians ? "radians" : "degrees")}.");
        return inRadians ? double.RadiansToDegrees(1) : 1;
    }

    List<double> ReadDelaysUs(Heading column)
    {
        var factor = column.FactorOf(Unit.Microseconds);
        if (factor is null && HasBareNumber(column))
        {
            RefuseDoubtfulDelayUnit(column);
            note("The delays have no unit, so they are taken to be in µs.");
        }

        return rows.ConvertAll(row =>
            numbers.Read(row, column, Unit.Microseconds, factor ?? 1, canBeThousands: factor < 1) ?? throw numbers.Missing(row, column));
    }

    void RefuseDoubtfulDelayUnit(Heading column)
    {
        var elsewhere = table.Titles.SelectMany(Heading.WordsOf).Concat(rows.Select(row => TypedNumber.Split(row[column])?.Suffix ?? ""));
        if (elsewhere.FirstOrDefault(word => word.Length > 1 && Unit.Microseconds.FactorOf(word) is < 1 or 1000) is { } other)
        {
            throw table.HeadingError(
                $"{column} has no unit, but the file mentions {other}.", $"Put the unit in the heading: delay_{other} or delay_us.");
        }

        if (rows.Max(row => Math.Abs(numbers.Read(row, column, Unit.Microseconds) ?? 0)) is > 0 and < ShortestLikelyDelayUs)
        {
            throw table.HeadingError(
                $"{column} has no unit, and its values look like seconds.", "Put the unit in the heading: delay_s or delay_us.");
        }
    }

    List<double> ReadRatios()
    {
        if (!columns.NamesAmplitude && !columns.Level.Has("power"))
        {
            throw RatiosOfUnknownKind($"The ratios under {columns.Level} could be of amplitudes or of powers.");
        }

        if (Values.FindIndex(value => value <= 0) is >= 0 and var bad)
        {
            throw numbers.Error(
                rows[bad], columns.Level, "A ratio must be above 0.", "Delete the row, or say in the heading that the values are in dB.");
        }

        var dbPerDecade = columns.NamesAmplitude ? 20 : 10;
        var whole = columns.Level.Has("%") ? 100 : 1;
        note($"The values under {columns.Level} are taken as {(columns.NamesAmplitude ? "amplitudes" : "powers")}, and not as dB.");
        return Values.ConvertAll(value => dbPerDecade * Math.Log10(value / whole));
    }

    // In dB, the direct path of a whole list is at 0; as a ratio or a percentage it is at 1 or 100.
    bool LookLikeRatios(bool hasRowAtZeroDelay)
    {
        var areLosses = columns.Sense == LevelSense.Loss;
        if (hasRowAtZeroDelay)
        {
            return Values.Min() > 0 && (!areLosses || Values.Max() <= 1);
        }

        return !areLosses && Values.Min() >= 0 && Values.Max() is > 0 and <= 1;
    }

    InputException RatiosOfUnknownKind(string cause) => table.HeadingError(
        cause, "Give them in dB, under level_db or loss_db; or call the column 'amplitude (linear)' or 'power (linear)'.");
}
