using Bench.Sessions;

namespace Bench.Lab;

/// <summary>Turns the rows of a readings file into the plan and the observations of a run, for the same analysis.</summary>
internal sealed class HandReadings
{
    readonly string path;
    readonly Signal signal;
    readonly AnalyseOptions options;
    readonly List<Job> jobs = [];
    readonly List<int?> pointNumbers = [];
    readonly List<Observation> observations = [];
    readonly Dictionary<string, EchoProfile> profiles = new(StringComparer.OrdinalIgnoreCase);
    readonly HashSet<string> warnings = [];
    readonly bool timed;
    readonly bool referenceIsPoint;
    string? labelOfGivenEchoes;
    double timeS;

    public HandReadings(string path, IEnumerable<ReadingRow> rows, BenchSettings settings, AnalyseOptions options)
    {
        this.path = path;
        this.options = options;
        signal = settings.Signal.ToSignal();
        var searches = HandSearch.AllIn(rows, path);
        if (!searches.Exists(search => search.IsReference))
        {
            throw new InputException($"{path} has no readings without echoes.", "Add the reference's readings, with 'none' under echoes.");
        }

        timed = searches.TrueForAll(search => search.IsTimed);
        referenceIsPoint = searches.TrueForAll(search => search.IsReference);
        AddSetUps(searches);
        if (options.Echoes is not null && labelOfGivenEchoes is null)
        {
            throw new InputException(
                $"{path} has no label, such as 'with echo', for the given echoes to replace.", "Leave out --echo and --echoes.");
        }

        Source = new(Path.GetFileName(path))
        {
            Simulated = searches.Exists(search => search.IsSimulated),
            HasTimes = timed,
            HasGates = searches.Exists(search => search.HasGates),
            HasFrequency = options.FrequencyIsKnown,
            HasLevel = options.LevelIsKnown,
        };
        if (!Source.Simulated && settings.Budget.AttenuatorDb == 0 && !referenceIsPoint)
        {
            Warn("The uncertainty leaves out the attenuator's own error. Give it from the data sheet: --set Budget:AttenuatorDb=0.05.");
        }

        CheckLimits(hasCn: searches[0].First.NoiseIsCn || settings.Model.CnRefDb is not null);
    }

    public ReadingsSource Source { get; }

    public Plan Plan => new(Source.File, jobs, options.Device, options.Notes);

    public IReadOnlyList<Observation> Observations => observations;

    /// <summary>For each job, the number that the file gives its point.</summary>
    public IReadOnlyList<int?> PointNumbers => pointNumbers;

    void AddSetUps(List<HandSearch> searches)
    {
        var pointsWithReference = searches.Where(search => search.IsReference).DistinctBy(search => search.First.Point).Count();
        int? SetUpOf(ReadingRow row) => row.Setup ?? (pointsWithReference > 1 ? row.Point : null);
        foreach (var setUp in searches.GroupBy(search => (search.First.Mode, search.First.Criterion, SetUpOf(search.First))))
        {
            AddSetUp(timed ? [.. setUp] : [.. setUp.OrderBy(search => search.StandInTimeS)]);
        }
    }

    void AddSetUp(List<HandSearch> searches)
    {
        var head = searches[0].First;
        var here = signal with { Mode = head.Mode ?? signal.Mode };
        observations.Add(new SetUp(timeS, here, HeldIn(searches), head.NoiseIsCn) { Criterion = head.Criterion });
        var firstJob = jobs.Count;
        foreach (var search in searches)
        {
            var first = search.First;
            var echoes = search.IsReference ? EchoProfile.None : EchoesOf(first);
            var isPoint = (referenceIsPoint || !search.IsReference) && first.LevelDropDb is null;

            // A repeat adds to the point that has its number.
            var repeated = first.IsRepeat == true ? pointNumbers.LastIndexOf(first.Point) : -1;
            var job = isPoint && repeated >= firstJob ? repeated : jobs.Count;
            AddSearch(search, echoes, job, isPoint);
            if (isPoint && job == jobs.Count)
            {
                jobs.Add(new(search.IsReference ? "cn-ref" : "end", here)
                {
                    Echoes = search.IsReference ? null : echoes,
                    Criterion = first.Criterion,
                    MaxEnd = options.MaxEnd,
                    MaxCn = options.MaxCn,
                });
                pointNumbers.Add(first.Point);
            }
        }
    }

    HeldLevel HeldIn(List<HandSearch> searches)
    {
        var inFile = searches.Select(search => search.Holds).FirstOrDefault(level => level is not null);
        if ((options.Holds, inFile) is ({ } given, { } written) && given != written)
        {
            Warn($"The file says that the echo simulator held '{written.Keyword()}', but --holds {given.Keyword()} is used.");
        }

        var held = options.Holds ?? inFile;
        if (held is null && !referenceIsPoint)
        {
            Warn(searches[0].First.NoiseIsCn
                ? "The C of the file's C/N is assumed to be the direct path's power. If it is the power of all paths, give --holds total."
                : "The echo simulator is assumed to hold the direct path's level. If it holds the total power, give --holds total.");
        }

        return held ?? HeldLevel.Direct;
    }

    void AddSearch(HandSearch search, EchoProfile echoes, int job, bool isPoint)
    {
        var first = search.First;
        if (search.Knob == Knob.EchoLevel && (echoes.Echoes.Count == 0 || search.Readings.Exists(reading => reading.EchoLevelDb is null)))
        {
            throw new InputException(
                $"{path}, line {Numbers.Format(first.Line)}: a search on the echo's level needs its paths and its levels.",
                "Add those columns.");
        }

        if (!timed)
        {
            search.ForgetTimes();
        }

        timeS = timed ? (first.TimeS ?? 0) - (first.GateS ?? 0) : search.StandInTimeS;
        var isRepeat = first.IsRepeat == true && (!isPoint || job < jobs.Count);

        // A reference belongs to no point. The closing one has no job after it, and a journal names only jobs that exist.
        observations.Add(new SearchStarted(timeS, isPoint ? job : 0, isPoint ? 0 : null, search.IsReference, search.Knob, echoes)
        {
            IsRepeat = isRepeat ? true : null,
            LevelDropDb = first.LevelDropDb,
            Corrections = first.Corrections,
        });
        observations.AddRange(search.Readings);
        timeS = observations[^1].TimeS;
        observations.Add(new SearchEnded(timeS, first.Outcome ?? SearchOutcome.Found));
    }

    EchoProfile EchoesOf(ReadingRow row)
    {
        var name = row.Echoes.Trim();
        if (row.Paths is { Count: > 0 } paths)
        {
            return new(name, paths);
        }

        return profiles.TryGetValue(name, out var known) ? known : profiles[name] = Resolve(name);
    }

    EchoProfile Resolve(string name)
    {
        try
        {
            return EchoSource.Resolve(name, Path.GetDirectoryName(path) ?? ".", Warn);
        }
        catch (InputException unknown) when (!EchoSource.IsWrittenOut(name))
        {
            if (options.Echoes is { } given)
            {
                UseGivenEchoesFor(name);
                return given;
            }

            Warn($"{unknown.Cause} Without its echoes, only the END that the attenuator shows can be given. "
                + "Name them in the file, or give --echoes.");
            return new(name, []);
        }
    }

    void UseGivenEchoesFor(string label)
    {
        if (labelOfGivenEchoes is { } other)
        {
            throw new InputException(
                $"The given echoes could be those of {PlainText.Quote(other)} or of {PlainText.Quote(label)}.",
                "In the file, replace each label by a built-in echo profile, an echo list's file, or the echoes written out.");
        }

        labelOfGivenEchoes = label;
    }

    // A limit that judges nothing would pass in silence.
    void CheckLimits(bool hasCn)
    {
        var judged = observations.OfType<SearchStarted>().Where(search => search is { Point: not null, Knob: Knob.Attenuation }).ToList();
        if (options.MaxEnd is not null && judged.TrueForAll(search => search.IsReference))
        {
            throw new InputException("The limit on END would judge no point.", "Add readings with echoes, or leave out --max-end.");
        }

        if (options.MaxCn is not null && (!hasCn || judged.Count == 0))
        {
            throw new InputException(
                "The limit on C/N would judge no point, since these readings give no C/N.",
                "Give the C/N at the threshold with no echo by --cn-ref, or a column 'C/N (dB)' in place of the attenuation.");
        }
    }

    void Warn(string text)
    {
        if (warnings.Add(text))
        {
            observations.Add(new Notice(timeS, NoticeKind.Warning, text));
        }
    }
}
