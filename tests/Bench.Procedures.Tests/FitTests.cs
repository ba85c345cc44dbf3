namespace Bench.Procedures.Tests;

/// <summary><c>characterise</c> and its fit, against the simulator's true parameters.</summary>
public sealed class FitTests
{
    static readonly SimulatedRun Adaptive = new SimulatedRun().Searching(SearchMethod.Adaptive);

    [Fact]
    public async Task PredictionsForRandomReceiversHoldTheTruth()
    {
        var receivers = await Task.WhenAll(Enumerable.Range(1, 12)
            .Select(seed => RandomReceiver.CharacteriseAsync(Adaptive with { Simulator = RandomReceiver.Draw(seed) })));

        var errors = receivers.SelectMany((receiver, i) => receiver.Predict(i, 10)).ToList();
        Assert.InRange(errors.Count(error => error.Held), 0.9 * errors.Count, errors.Count);
        Assert.InRange(Math.Sqrt(errors.Average(error => error.ErrorDb * error.ErrorDb)), 0, 0.05);
        Assert.InRange(errors.Average(error => error.U95Db) ?? 1, 0.005, 0.05);
        Assert.All(receivers, receiver =>
        {
            Assert.InRange(receiver.RackTimeS, 0, 150);
            Assert.Equal(receiver.Truth.Isi, receiver.Fit.Receiver.Model.Isi);
            Assert.Equal(4, receiver.Fit.Receiver.Parameters.Count());
            Assert.Empty(receiver.Fit.Receiver.NotFixed);
        });

        // The test of the fit is statistical, so it has rare false alarms. The benchmark gives their rate.
        Assert.InRange(receivers.Count(receiver => receiver.Fit.Warnings.Count > 0), 0, 1);
    }

    [Theory]
    [InlineData("uk", 0.00395, 60)]
    [InlineData("uk", 0.06, 20)]
    [InlineData("8k-64qam-2/3-1/4", 0.0093, 280)]
    [InlineData("2k-16qam-3/4-1/8", 0.0093, 50)]
    public async Task EachParameterIsFound(string mode, double rPerP, double limitUs)
    {
        var run = Adaptive.With(receiver => receiver with { RPerP = rPerP, SyncOffsetUs = 1.2, EqualiserLimitUs = limitUs });

        var (truth, fit, _) = await RandomReceiver.CharacteriseAsync(run, Scalars.Parse(typeof(DvbtMode), mode, Unit.None) as DvbtMode);

        Assert.Empty(fit.Receiver.NotFixed);
        Assert.All(fit.Receiver.Parameters, parameter =>
        {
            var (value, u95) = fit.Receiver.EstimateOf(parameter);
            Assert.InRange(truth.ValueOf(parameter), value - (1.5 * u95), value + (1.5 * u95));
            Assert.InRange(u95, 0, 0.5 * value);
        });
    }

    [Fact]
    public async Task ALimitBeyondEveryDelayIsNotFixed()
    {
        var (_, fit, _) = await RandomReceiver.CharacteriseAsync(Adaptive.With(receiver => receiver with { EqualiserLimitUs = 200 }));

        Assert.Equal([ModelParameter.EqualiserLimit], fit.Receiver.NotFixed);
        Assert.Equal((new Delay(105.56), new Delay(224)), fit.Receiver.LimitRange);
        Assert.Contains("bench run tolerance --delays", Assert.Single(fit.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public async Task AnErrorOfTheEchoesLevelDoesNotAverageAway()
    {
        var run = Adaptive.With(receiver => receiver with { EchoLevelErrorDb = 0.15 }) with
        {
            Method = Adaptive.Method with { Budget = new() { EchoLevelDb = 0.2 } },
        };

        var (truth, fit, _) = await RandomReceiver.CharacteriseAsync(run);

        // The points are all 3.5 % too high. The physics of the ISI shows that, and so R/P must come out without it.
        var (rPerP, u95) = fit.Receiver.EstimateOf(ModelParameter.RPerP);
        Assert.True(fit.Receiver.DescribesReceiver);
        Assert.InRange(truth.RPerP, rPerP - u95, rPerP + u95);
    }

    [Fact]
    public async Task AReceiverThatLosesLockIsMeasuredBelowThatLevel()
    {
        var receiver = await RandomReceiver.CharacteriseAsync(Adaptive.With(settings => settings with { SyncBreaksAboveDb = -8 }));

        Assert.All(receiver.Fit.Receiver.Measured, echo => Assert.InRange(echo.Level.Value, -30, -8));
        Assert.Contains(receiver.Fit.Warnings, warning => warning.Contains("loses lock", StringComparison.Ordinal));
        Assert.True(receiver.ErrorOf(BuiltInEchoes.Table2).Held);
    }

    [Fact]
    public async Task AReceiverThatTheModelDoesNotDescribeGetsWiderIntervals()
    {
        // A floor of errors costs every echo the same, however weak it is. The model has nothing like that.
        var odd = await RandomReceiver.CharacteriseAsync(Adaptive.With(settings => settings with { BerFloor = 1e-4 }));
        var sound = await RandomReceiver.CharacteriseAsync(Adaptive);

        Assert.False(odd.Fit.Receiver.DescribesReceiver);
        Assert.Contains(odd.Fit.Warnings, warning => warning.Contains("does not describe", StringComparison.Ordinal));
        Assert.True(odd.ErrorOf(BuiltInEchoes.Table2).U95Db > 5 * sound.ErrorOf(BuiltInEchoes.Table2).U95Db);
        Assert.All(odd.Fit.Residuals, point =>
        {
            var prediction = odd.Fit.Receiver.Predict(point.Echoes);
            var a0 = odd.Fit.Receiver.Model.A0;
            Assert.InRange(point.Enf.Value, (prediction.LeastShare * a0) - point.Enf.U95, (prediction.MostShare * a0) + point.Enf.U95);
        });
    }

    [Fact]
    public void GnuRadiosPointsCallForAGradualLimit()
    {
        // Its tolerable levels with the noise off, and then a profile that it was measured with: an END_total of 1.89 dB.
        (double DelayUs, double LevelDb)[] tolerable =
        [
            (0.92, -1.43), (4.21, -7.16), (8.81, -14.05), (10.32, -16.01), (11.08, -16.68), (11.84, -17.42), (14.86, -19.34),
            (20.9, -20.14), (32.99, -19.69), (57.18, -19.92), (105.56, -19.24),
        ];
        var profile = EchoProfile.Of(new(new(2.1), new(-13)), new(new(9.87), new(-24)), new(new(20), new(-29)));

        var receiver = ReceiverFitter.Fit(new(DvbtMode.Uk, [(null, [.. tolerable.Select(NoiseOff)])])).Receiver;

        Assert.InRange(receiver.Model.EqualiserOrder ?? 0, 2, 6);
        Assert.False(receiver.DescribesReceiver);
        Assert.InRange(1.89, receiver.Predict(profile).LeastEndTotal?.Value ?? 9, receiver.Predict(profile).MostEndTotal?.Value ?? 0);
    }

    static MeasuredPoint NoiseOff((double DelayUs, double LevelDb) point)
    {
        const double A0 = 0.01222;
        var echoes = EchoProfile.Of(new Echo(new(point.DelayUs), new(point.LevelDb)));
        var row = new ResultRow
        {
            Point = 1,
            Procedure = "tolerance",
            Status = PointStatus.Ok,
            Echoes = echoes.Name,
            Simulated = false,
            Job = 1,
            Mode = "uk",
            A0 = A0,
            Enf = A0,
        };
        return new(new(row, Knob.EchoLevel, echoes, new([], point.LevelDb), null), OwnEnfU95: 1e-4) { MeasuredCnRef = new(19.13, 0.02) };
    }
}
