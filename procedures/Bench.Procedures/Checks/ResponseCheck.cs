namespace Bench.Procedures;

/// <summary>What the receiver shows with no echo and the least noise, just after it has shown errors.</summary>
internal enum CleanResponse
{
    /// <summary>Its errors fall below the reference at once.</summary>
    Follows,

    /// <summary>It does not lock.</summary>
    NoLock,

    /// <summary>Its errors stay high, and tuning it again does not help.</summary>
    AlwaysHigh,

    /// <summary>Its figure stayed the same until it was tuned again.</summary>
    WasStuck,
}

/// <summary>Checks that the receiver's figure is fresh: that it falls as soon as the noise is taken away.</summary>
internal sealed class ResponseCheck(RackControl control)
{
    const double PlainlyLowDecades = -1.3;
    const double BurstsInGate = 26;
    const int ReadingsToJudge = 4;

    // A floor stays level, but a mean since tuning falls with every clean reading.
    const double LeastFallNepers = 0.03;

    /// <exception cref="MeasurementException">The figure is a mean over a long time.</exception>
    public async Task<CleanResponse> RunAsync(CancellationToken ct)
    {
        await control.Path.SetLeastNoiseAsync(ct);
        await control.Path.SetEchoesAsync(EchoProfile.None, ct);
        control.Lock.BeginSearch();
        if (control.Receiver.Criterion.CountsFailures)
        {
            return await new PictureCheck(control).RunAsync(ct) ? CleanResponse.Follows : CleanResponse.NoLock;
        }

        List<ErrorCount> counts = [];
        for (var i = 0; i < ReadingsToJudge; i++)
        {
            var count = await ReadAsync(isLong: i > 0, ct);
            if (count is null && counts.Count == 0 && i > 0)
            {
                return CleanResponse.NoLock;
            }

            if (count?.Decades < PlainlyLowDecades)
            {
                return CleanResponse.Follows;
            }

            counts.AddRange(count is { } locked ? [locked] : []);
        }

        if (counts.Count < ReadingsToJudge - 1)
        {
            return CleanResponse.NoLock;
        }

        await control.Path.TuneAsync(ct);
        var afterTuning = await ReadAsync(isLong: true, ct);
        if (!(afterTuning?.Decades < counts[^1].Decades - 0.3))
        {
            return counts[^1].Fails ? CleanResponse.AlwaysHigh : CleanResponse.Follows;
        }

        var fallsSteadily = counts.Zip(counts.Skip(1)).All(pair => pair.Second.LogExcess < pair.First.LogExcess);
        if (fallsSteadily && counts[0].LogExcess - counts[^1].LogExcess > LeastFallNepers)
        {
            throw new MeasurementException(
                $"The receiver's {control.Receiver.Criterion.Quantity} is averaged since it was tuned, or over a long time: "
                + "it falls only slowly when the noise is taken away.",
                "Give the command that restarts it as Rack:Receiver:Commands:Restart (the tuning command may do), "
                + "or its true window as Rack:Receiver:AveragingTime.");
        }

        return CleanResponse.WasStuck;
    }

    async Task<ErrorCount?> ReadAsync(bool isLong, CancellationToken ct)
    {
        var rate = control.SetUp.Rate;
        var shortGate = rate.TimeFor(BurstsInGate / rate.TypicalDecadesPerDb);
        var gate = isLong && shortGate < TimeSpan.FromSeconds(1) ? TimeSpan.FromSeconds(1) : shortGate;
        return rate.CountOf(await control.Receiver.ReadUnrecordedAsync(gate, null, ct));
    }
}
