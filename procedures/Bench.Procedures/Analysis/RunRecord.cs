namespace Bench.Procedures;

/// <summary>A run's observations, sorted into set-ups and searches. A live run, a resumed one and a replay all build the same.</summary>
internal sealed class RunRecord
{
    readonly List<SetUpRecord> setUps = [];
    readonly List<SearchRecord> searches = [];
    readonly List<Notice> notices = [];
    readonly Dictionary<(int Job, int Point), SearchRecord> points = [];
    readonly Dictionary<ErrorRate, Scatter> scatter = [];
    double unclaimedTimeS;
    int noticesBeforeSetUp;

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

    public IEnumerable<Notice> NoticesSinceSetUp => notices.Skip(noticesBeforeSetUp);

    /// <summary>The search that stands for each point. Its repeats belong to it.</summary>
    public IReadOnlyDictionary<(int Job, int Point), SearchRecord> Points => points;

    public MeterScatter MeterScatter { get; } = new();

    public double TimeS { get; private set; }

    SearchRecord? Open => searches is [.., { Ended: null } last] && last.SetUp == setUps[^1] ? last : null;

    /// <summary>How bursty the errors are depends on the receiver, the mode and the criterion, so those pool their searches.</summary>
    public Scatter ScatterOf(ErrorRate rate) => scatter.GetValueOrDefault(rate);

    public void Add(Observation observation)
    {
        TimeS = observation.TimeS;
        switch (observation)
        {
            case Notice notice:
                notices.Add(notice);
                break;
            case SetUp setUp:
                noticesBeforeSetUp = notices.Count;
                setUps.Add(new(setUp, setUps.LastOrDefault(), MeterScatter));
                break;
            case SearchStarted started when setUps.Count > 0:
                searches.Add(new(setUps[^1], started, RepeatedBy(started)?.Locks[^1]));
                break;
            case PowerReading power when setUps.Count > 0:
                MeterScatter.Add(power);
                setUps[^1].Add(power);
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

    /// <summary>The search whose threshold this one finds again: the last reference, or its point's first search in this set-up.</summary>
    SearchRecord? RepeatedBy(SearchStarted started) => started switch
    {
        { IsRepeat: not true } => null,
        { Point: { } point, IsReference: false } =>
            points.GetValueOrDefault((started.Job, point)) is { } first && first.SetUp == setUps[^1] ? first : null,
        _ => setUps[^1].References is [.., var last] ? last : null,
    };

    void Close(SearchRecord search, SearchEnded ended)
    {
        search.End(ended);
        var setUp = search.SetUp;
        scatter[setUp.Rate] = ScatterOf(setUp.Rate) + (search.FitAsSet?.Scatter ?? default);
        unclaimedTimeS += search.DurationS;
        if (ended.Outcome == SearchOutcome.Discarded)
        {
            return;
        }

        if (search.Started.LevelDropDb is not null)
        {
            setUp.LowLevelSearches.Add(search);
        }
        else if (search.Started.IsReference)
        {
            setUp.AddReference(search);
        }

        if (search.Started.Point is not { } point)
        {
            return;
        }

        var first = search.Started.IsReference ? search : RepeatedBy(search.Started) ?? search;
        if (first != search)
        {
            first.AddRepeat(search);
            setUp.RepeatedPoints.Add(first);
        }

        // A point's time includes the reference and the discarded tries that came before it.
        first.RackTimeS += unclaimedTimeS;
        unclaimedTimeS = 0;
        points[(search.Started.Job, point)] = first;
    }
}
