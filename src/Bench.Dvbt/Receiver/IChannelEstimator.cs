namespace Bench.Dvbt;

/// <summary>Tells the demapper each carrier's complex gain, from a data cell of unit power to the output of the receiver's FFT.</summary>
internal interface IChannelEstimator
{
    /// <summary>How many symbols before and after the current one an estimator may use.</summary>
    const int Reach = CarrierLayout.Period - 1;

    void Observe(int symbol, ComplexSpan carriers);

    /// <summary>The gains for the symbol that lies <see cref="Reach"/> before the last one observed, padded to whole vectors.</summary>
    ComplexSpan Estimate(int symbol);
}
