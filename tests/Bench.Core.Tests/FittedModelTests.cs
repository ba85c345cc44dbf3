namespace Bench.Core.Tests;

/// <summary>A fitted model's intervals and warnings, against figures worked by hand.</summary>
public sealed class FittedModelTests
{
    // C/N_REF is 20 dB, so an ENF of 0.01 fills the bucket.
    static readonly FittedModel Receiver =
        new(new EchoModel(DvbtMode.Uk) { CnRef = new(20), RPerP = 0.01, Isi = IsiRule.Exact, EqualiserLimit = new(65) }, Criterion.Ber)
        {
            DescribesReceiver = true,
            LimitRange = (new(60), new(70)),
            Measured = [new(new(1), new(-3)), new(new(10), new(-8)), new(new(100), new(-20))],
        };

    [Fact]
    public void AnEchoInsideTheRangeOfTheLimitGetsBothCases()
    {
        var echo = Echo(63, -30);

        var prediction = Receiver.Predict(echo);

        // Equalised, M/P is 1 − (1 − 56/224)² = 0.4375. Past the limit it is 1.
        Assert.Equal(0.04475, prediction.LeastShare, 9);
        Assert.Equal(0.1, prediction.MostShare, 9);
        Assert.Contains("either side", Assert.Single(Receiver.WarningsFor(echo)), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(60)]
    [InlineData(70)]
    public void AnEchoAtEitherEndOfThatRangeWasMeasured(double delayUs)
    {
        Assert.Equal(0, Receiver.Predict(Echo(delayUs, -30)).U95Db);
        Assert.Empty(Receiver.WarningsFor(Echo(delayUs, -30)));
    }

    [Theory]
    [InlineData(0, 0.0141421)]
    [InlineData(1, 0.02)]
    [InlineData(-1, 0)]
    public void CorrelatedErrorsAddOrCancel(double correlation, double spread)
    {
        // Each error alone is a tenth of the share of 0.1.
        var receiver = Receiver with
        {
            U95 = new Dictionary<ModelParameter, double> { [ModelParameter.CnRef] = 10 * Math.Log10(1.1), [ModelParameter.RPerP] = 0.001 },
            Correlations = [new(ModelParameter.CnRef, ModelParameter.RPerP, correlation)],
        };

        Assert.Equal(0.1 + spread, receiver.Predict(Echo(2, -10)).MostShare, 6);
    }

    [Fact]
    public void AnUncertainSyncOffsetReachesAnEchoInsideTheGuard()
    {
        var receiver = Receiver with { U95 = new Dictionary<ModelParameter, double> { [ModelParameter.SyncOffset] = 2 } };

        Assert.Equal(0, receiver.Predict(Echo(4, -10)).U95Db);
        Assert.Equal(0.1 + (10 * (1 - Math.Pow(223 / 224.0, 2))), receiver.Predict(Echo(6, -10)).MostShare, 9);
    }

    [Fact]
    public void AnIntervalThatReachesNoReceptionHasNoHalfWidth()
    {
        var prediction = (Receiver with { Misfit = new(2) }).Predict(Echo(2, -1));

        Assert.NotNull(prediction.EndTotal);
        Assert.Null(prediction.MostEndTotal);
        Assert.Null(prediction.U95Db);
    }

    [Theory]
    [InlineData(-2, -20, "Outside the delays")]
    [InlineData(120, -30, "Outside the delays")]
    [InlineData(30, -5, "Stronger than")]
    [InlineData(10, -5, "Stronger than")]
    public void WhatWasNotMeasuredIsNamed(double delayUs, double levelDb, string warning) =>
        Assert.StartsWith(warning, Assert.Single(Receiver.WarningsFor(Echo(delayUs, levelDb))), StringComparison.Ordinal);

    [Fact]
    public void HalfOfAnEchoAtAGradualLimitIsPastIt()
    {
        var model = Receiver.Model with { EqualiserLimit = new(63), EqualiserOrder = 4, PastLimitNoise = 1.2 };

        Assert.Equal((0.4475 + 1.2) / 2, model.NoiseOf(Echo(63, 0)).Enf, 9);
    }

    static EchoProfile Echo(double delayUs, double levelDb) => EchoProfile.Of(new Echo(new(delayUs), new(levelDb)));
}
