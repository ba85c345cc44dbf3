namespace Bench.Procedures;

/// <summary>What a search found.</summary>
/// <param name="Status">Whether there is a threshold.</param>
/// <param name="Setting">The attenuation or the echo's level at the reference BER, if there is one.</param>
public sealed record Threshold(PointStatus Status, Db? Setting)
{
    /// <summary>From a search for a level: the strongest echo that is received, whether errors, lock or 0 dB ends the range.</summary>
    internal Db? StrongestReceived { get; init; }
}

/// <summary>A search for the level of an echo. With neither a back-off nor an END, the noise is off.</summary>
/// <param name="Delay">The echo's delay.</param>
public sealed record LevelSearch(Delay Delay)
{
    /// <summary>How far to raise the attenuation from the no-echo threshold, at the least.</summary>
    public Db? BackOff { get; init; }

    /// <summary>The END_direct to hold, whichever level the echo simulator holds.</summary>
    public Db? EndDirect { get; init; }

    /// <summary>Another echo, which stays as it is.</summary>
    public Echo? Other { get; init; }

    /// <summary>The part of the echoes' noise that is expected to be this echo's. It only steers the search.</summary>
    public double Share { get; init; } = 1;

    /// <summary>Where to start. By default that is the model's level, corrected by the last answer.</summary>
    public Db? Guess { get; init; }

    /// <summary>An uncertainty that is enough for this point, where the settings ask for a smaller one.</summary>
    internal Db? Target { get; init; }
}

/// <summary>
/// The rack as a procedure sees it: each call measures one point. Setting up, calibrating, the no-echo reference and its drift,
/// recording, and resuming all happen behind it.
/// </summary>
public sealed class Station
{
    readonly PointRunner runner;
    readonly int jobIndex;
    readonly LevelPoints levels;
    int points;

    internal Station(PointRunner runner, int jobIndex, Job job)
    {
        this.runner = runner;
        this.jobIndex = jobIndex;
        Job = job;
        levels = new(runner);
    }

    /// <summary>What is to be measured.</summary>
    public Job Job { get; }

    /// <summary>0.1 dB, or the attenuator's step if that is coarser.</summary>
    public Db FineStep => new(runner.Searches.AttenuatorRange().FineDb);

    /// <summary>Calibrates afresh, and finds the threshold with no echo.</summary>
    public Task<Threshold> FindCnRefAsync(CancellationToken ct) => MeasureAsync(
        Next(Knob.Attenuation, EchoProfile.None) with { IsReference = true }, point => runner.References.MeasureCnRefAsync(point, ct), ct);

    /// <summary>Finds the attenuation for the reference BER with these echoes, and so their END.</summary>
    public Task<Threshold> FindAttenuationAsync(EchoProfile echoes, CancellationToken ct) =>
        MeasureAsync(Next(Knob.Attenuation, echoes), point => runner.Bucket.MeasureAsync(point, ct), ct);

    /// <summary>Sets the noise, and finds the level of an echo for the reference BER.</summary>
    public Task<Threshold> FindLevelAsync(LevelSearch search, CancellationToken ct)
    {
        var echo = new Echo(search.Delay, default);
        var echoes = search.Other is { } other ? EchoProfile.Of(other, echo) : EchoProfile.Of(echo);
        return MeasureAsync(Next(Knob.EchoLevel, echoes), point => levels.FindAsync(point, search, ct), ct);
    }

    PointRequest Next(Knob knob, EchoProfile echoes) => new(Job, jobIndex, points++, IsReference: false, knob, echoes);

    async Task<Threshold> MeasureAsync(PointRequest point, Func<PointRequest, Task> measure, CancellationToken ct)
    {
        var search = await runner.MeasureAsync(point, measure, ct);
        var status = PointStatuses.Of(search, runner.Control.Recorder.Record).Status;
        return new(status, status == PointStatus.Ok && search.Curve.ThresholdDb is { } settingDb ? new Db(settingDb) : null)
        {
            StrongestReceived = point.Knob == Knob.EchoLevel && status.IsResult() ? search.Echoes.Echoes[^1].Level : null,
        };
    }
}
