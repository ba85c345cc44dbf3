namespace Bench.Procedures;

/// <summary>A run's observations, sorted into set-ups and searches. A live run, a resumed one and a replay all build the same.</summary>
internal sealed class RunRecord
{
    readonly List<SetUpRecord> setUps = [];
    readonly List<SearchRecord> searches = [];
    readonly List<Notice> notices = [];
    readonly Dictionary<(int Job, int Point), SearchRecord> points = [];
    readonly Dictionary<DvbtMode, Scatter> scatter = [];
    double unclaimedTimeS;

    public RunRecord(IEnumerable<Observation> observations)
    {
        foreach (var observation in observations)
        {
            Add(observation);
        }
    }

    public IReadOnlyList<SetUpRecord> SetUps => setUps;

    /// <summary>Every search, the discarded and the unfinished too.</summary>
    public IReadOnlyList<SearchRecord> Searches => searches;

    public IReadOnlyList<Notice> Notices => notices;

    /// <summary>The search that stands for each point.</summary>
    public IReadOnlyDictionary<(int Job, int Point), SearchRecord> Points => points;

    public double TimeS { get; private set; }

    SearchRecord? Open => searches is [.., { Ended: null } last] && last.SetUp == setUps[^1] ? last : null;

    /// <summary>How bursty the errors are depends on the receiver and the mode, so all of a mode's searches are pooled.</summary>
    public Scatter ScatterIn(DvbtMode mode) => scatter.GetValueOrDefault(mode);

    public void Add(Observation observation)
    {
        TimeS = observation.TimeS;
        switch (observation)
        {
            case Notice notice:
                notices.Add(notice);
                break;
            case SetUp setUp:
                setUps.Add(new(setUp, setUps.LastOrDefault()));
                break;
            case SearchStarted started when setUps.Count > 0:
                searches.Add(new(setUps[^1], started));
                break;
            case PowerReading { View: MeterView.NoiseStep } power when Open is { } search:
                search.NoiseReadings.Add(power);
                break;
            case PowerReading power when setUps.Count > 0:
                setUps[^1].Calibration.Add(power);
                break;
            case Reading reading when Open is { } search:
                search.Readings.Add(reading);
                break;
            case SearchEnded ended when Open is { } search:
                Close(search, ended);
                break;
            default:
                throw new InputException(
                    $"The record at {Numbers.Format(observation.TimeS)} s of rack time belongs to no set-up or search.",
                    "Lines have been taken out of the journal. Use an undamaged copy.");
        }
    }

    void Close(SearchRecord search, SearchEnded ended)
    {
        search.End(ended);
        var mode = search.SetUp.Signal.Mode;
        scatter[mode] = ScatterIn(mode) + (search.Fit?.Scatter ?? default);
        unclaimedTimeS += search.DurationS;
        if (ended.Outcome == SearchOutcome.Discarded)
        {
            return;
        }

        if (search.Started.IsReference)
        {
            search.SetUp.AddReference(search);
        }

        if (search.Started.Point is { } point)
        {
            // A point pays for the reference and the discarded tries that came before it.
            (search.RackTimeS, unclaimedTimeS) = (unclaimedTimeS, 0);
            points[(search.Started.Job, point)] = search;
        }
    }
}
