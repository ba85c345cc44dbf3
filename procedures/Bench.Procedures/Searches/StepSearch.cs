namespace Bench.Procedures;

/// <summary>The article's search: steps of 0.1 dB, with a fixed gate, until the BER crosses the reference.</summary>
internal sealed class StepSearch(TimeSpan gate) : IThresholdSearch
{
    const double FirstFineStepDecades = 0.45;
    const double MostSlopeError = 0.35;
    const double LeastFreedom = 6;
    const int MostExtraSteps = 12;
    const int MostFalseCrossings = 6;

    public async Task<SearchOutcome> FindAsync(Probe probe, SearchGoal goal, CancellationToken ct) =>
        await StartAsync(probe, goal, ct) ?? await WalkAsync(probe, ct) ?? await SecureAsync(probe, goal, ct);

    async Task<SearchOutcome?> StartAsync(Probe probe, SearchGoal goal, CancellationToken ct)
    {
        if (goal.ReferenceDb is not { } referenceDb)
        {
            var aim = probe.Dial.Knob == Knob.Attenuation ? FirstFineStepDecades : 0;
            return await Approach.RunAsync(probe, probe.Dial.Aim(goal.StartDb, 0, aim), aim, gate, ct);
        }

        // One look with the noise off tells whether there is a threshold at all. From the reference, the steps then go all the way.
        if (await probe.LookAsync(probe.Dial.QuietEnd, gate, ct) > 0 && await probe.ConfirmsAsync(gate, ct))
        {
            return SearchOutcome.AlwaysFails;
        }

        await probe.LookAsync(probe.Dial.Nearest(referenceDb), gate, ct);
        return null;
    }

    async Task<SearchOutcome?> WalkAsync(Probe probe, CancellationToken ct)
    {
        for (var falseCrossings = 0; falseCrossings < MostFalseCrossings;)
        {
            var before = probe.Decades;
            var towardsNoise = before > 0 ? -1 : 1;
            if (probe.SettingDb == probe.Dial.End(towardsNoise))
            {
                return await probe.ConfirmsAsync(gate, ct) ? Probe.Beyond(towardsNoise) : null;
            }

            var after = await probe.LookAsync(Step(probe.Dial, probe.SettingDb, towardsNoise), gate, ct);
            if (after > 0 != before > 0)
            {
                if (double.IsFinite(before + after))
                {
                    return null;
                }

                falseCrossings++;
            }
        }

        return SearchOutcome.NoCrossing;
    }

    /// <summary>A very short walk shows neither the slope nor the scatter, so it gets more steps on either side.</summary>
    async Task<SearchOutcome> SecureAsync(Probe probe, SearchGoal goal, CancellationToken ct)
    {
        var (quiet, noisy) = (probe.SettingDb, probe.SettingDb);
        bool IsSecure() =>
            probe.Fit is { IsSound: true } && probe.SlopeError <= MostSlopeError
                && (!goal.EndsPoint || probe.Scatter.Freedom >= LeastFreedom);

        for (var extra = 0; extra < MostExtraSteps && !IsSecure(); extra++)
        {
            var onwards = probe.Decades > 0 == (extra == 0);
            await probe.LookAsync(onwards ? noisy = Step(probe.Dial, noisy, 1) : quiet = Step(probe.Dial, quiet, -1), gate, ct);
        }

        return probe.Fit is { IsSound: true } ? SearchOutcome.Found : SearchOutcome.NoCrossing;
    }

    /// <summary>A weak echo hardly moves the BER, so its level moves by what amounts to 0.1 dB of noise.</summary>
    static double Step(Dial dial, double fromDb, int towardsNoise)
    {
        var fine = dial.Turn(fromDb, towardsNoise * dial.FineDb);
        var worthAsMuch = dial.Aim(fromDb, 0, towardsNoise * Dial.FineStepDb * dial.DecadesPerDb);
        return dial.Knob == Knob.EchoLevel && Math.Abs(worthAsMuch - fromDb) > Math.Abs(fine - fromDb) ? worthAsMuch : fine;
    }
}
