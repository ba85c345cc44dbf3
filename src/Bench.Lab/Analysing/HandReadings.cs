using Bench.Procedures;
using Bench.Sessions;

namespace Bench.Lab;

/// <summary>Turns the rows of a readings file into the observations that a run would have made, for the same analysis.</summary>
internal sealed class HandReadings(string path, Signal signal, HeldLevel? holds)
{
    // A gate's length only scales the scatter, which is measured.
    const double UnknownGateS = 1;

    readonly List<Job> jobs = [];
    readonly List<int?> pointNumbers = [];
    readonly List<Observation> observations = [];
    double timeS;

    public SessionSummary Analyse(IReadOnlyList<ReadingRow> rows, MethodSettings method)
    {
        var used = rows.Where(row => row.Outcome is not (SearchOutcome.Discarded or SearchOutcome.Failed)).ToList();
        if (!used.Exists(IsReference))
        {
            throw new InputException($"{path} has no readings without echoes.", "Add the reference's readings, with 'none' under echoes.");
        }

        // Times order the references for drift, which needs the searches to be told apart too.
        var timed = used.TrueForAll(row => row is { TimeS: not null, Search: not null });
        var pointsWithReference = used.Where(IsReference).Select(row => row.Point).ToHashSet();
        int? SetUpOf(ReadingRow row) => row.Setup ?? (pointsWithReference.Count > 1 ? row.Point : null);
        foreach (var setUp in used.GroupBy(row => (row.Mode, row.Criterion, SetUpOf(row))))
        {
            AddSetUp([.. setUp], timed, referenceIsPoint: used.TrueForAll(IsReference));
        }

        var plan = new Plan(Path.GetFileName(path), jobs);
        var simulated = used.Exists(row => row.Simulated == true);
        PlanChecks.CheckModel(plan, method.Model);
        if (!simulated && method.Budget.AttenuatorDb == 0 && !used.TrueForAll(IsReference))
        {
            Warn("The uncertainty leaves out the attenuator's own error. Give it from the data sheet: --set Budget:AttenuatorDb=0.05.");
        }

        var results = RunAnalysis.Of(plan, method, new(observations), simulated);
        var shown = results.Jobs.Select(job => job with
        {
            Points = [.. job.Points.Select(point => point with
            {
                Row = point.Row with
                {
                    Point = pointNumbers[point.Row.Job - 1] ?? point.Row.Point,
                    FrequencyMhz = null,
                    LevelDbm = null,
                    RackTimeS = timed ? point.Row.RackTimeS : null,
                },
            })],
        });
        return new(
            plan.Name, default, Software.Version, SessionState.Complete, simulated, plan, [], new Dictionary<string, string>(),
            results with { Jobs = [.. shown], RackTimeS = timed ? results.RackTimeS : 0 });
    }

    static bool IsReference(ReadingRow row) => row.Echoes.Trim().Equals(EchoProfile.None.Name, StringComparison.OrdinalIgnoreCase);

    void AddSetUp(List<ReadingRow> rows, bool timed, bool referenceIsPoint)
    {
        var here = signal with { Mode = rows[0].Mode ?? signal.Mode };
        var inFile = rows.Select(row => row.Holds).FirstOrDefault(level => level is not null);
        var held = holds ?? inFile;
        if ((holds, inFile) is ({ } given, { } written) && given != written)
        {
            Warn($"The file says that the echo simulator held '{written.Keyword()}', but --holds {given.Keyword()} is used.");
        }

        if (held is null && !referenceIsPoint)
        {
            Warn("The echo simulator is assumed to hold the direct path's level. If it holds the total power, give --holds total.");
        }

        observations.Add(new SetUp(timeS, here, held ?? HeldLevel.Direct) { Criterion = rows[0].Criterion });
        var searches = rows.GroupBy(row => (row.Search, row.Search is null ? row.Point : null, row.Echoes.Trim().ToUpperInvariant()));
        var firstJob = jobs.Count;
        foreach (var search in timed ? searches : searches.OrderBy(search => !IsReference(search.First())))
        {
            var first = search.First();
            var isPoint = (referenceIsPoint || !IsReference(first)) && first.LevelDropDb is null;

            // A repeat adds to the point that has its number.
            var repeated = first.IsRepeat == true ? pointNumbers.LastIndexOf(first.Point) : -1;
            var job = isPoint && repeated >= firstJob ? repeated : jobs.Count;
            AddSearch([.. search], job, isPoint, timed);
            if (isPoint && job == jobs.Count)
            {
                jobs.Add(new(IsReference(first) ? "cn-ref" : "end", here) { Criterion = first.Criterion });
                pointNumbers.Add(first.Point);
            }
        }
    }

    void AddSearch(List<ReadingRow> rows, int job, bool isPoint, bool timed)
    {
        var first = rows[0];
        var knob = first.Knob ?? Knob.Attenuation;
        var echoes = IsReference(first) ? EchoProfile.None : EchoesOf(first);
        if (knob == Knob.EchoLevel && (echoes.Echoes.Count == 0 || rows.Exists(row => row.EchoLevelDb is null)))
        {
            throw new InputException(
                $"{path}, line {Numbers.Format(first.Line)}: a search on the echo's level needs its paths and its levels.",
                "Add those columns.");
        }

        var gateStartS = (first.TimeS ?? 0) - (first.GateS ?? 0);
        timeS = timed ? gateStartS : timeS + 1;
        var isRepeat = first.IsRepeat == true && (!isPoint || job < jobs.Count);
        observations.Add(new SearchStarted(timeS, job, isPoint ? 0 : null, IsReference(first), knob, echoes)
        {
            IsRepeat = isRepeat ? true : null,
            LevelDropDb = first.LevelDropDb,
            Corrections = first.Corrections,
        });
        observations.AddRange(rows.Select(row => ReadingOf(row, timed ? row.TimeS ?? 0 : timeS, knob)));
        timeS = observations[^1].TimeS;
        observations.Add(new SearchEnded(timeS, first.Outcome ?? SearchOutcome.Found));
    }

    static Reading ReadingOf(ReadingRow row, double timeS, Knob knob)
    {
        var reading = new Reading(timeS, row.AttenuationDb + (row.AttenuatorErrorDb ?? 0), row.GateS ?? UnknownGateS)
        {
            EchoLevelDb = knob == Knob.EchoLevel ? row.EchoLevelDb : null,
        };
        return row switch
        {
            { Criterion.Kind: CriterionKind.Ber } => reading with { Ber = row.Ratio, Errors = row.Errors, Bits = row.Tested },
            { Ratio: not null, Errors: not null, Tested: > 0 } => reading with { BadPackets = row.Errors, Packets = row.Tested },

            // A reading has one place for a ratio that comes with no counts.
            _ => reading with { Ber = row.Ratio },
        };
    }

    EchoProfile EchoesOf(ReadingRow row)
    {
        var name = row.Echoes.Trim();
        if (row.Paths is { Count: > 0 } paths)
        {
            return new(name, paths);
        }

        try
        {
            return EchoSource.Resolve(name, Path.GetDirectoryName(path) ?? ".", Warn);
        }
        catch (InputException unknown) when (!EchoSource.IsWrittenOut(name))
        {
            Warn($"{unknown.Cause} Without its echoes, only the END that the attenuator shows can be given.");
            return new(name, []);
        }
    }

    void Warn(string text) => observations.Add(new Notice(timeS, NoticeKind.Warning, text));
}
