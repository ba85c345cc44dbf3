using System.ComponentModel.DataAnnotations;
using Bench.Core;

namespace Bench.Simulation;

// The receiver as a set-top box: how its picture fails.
public sealed partial record SimulatorSettings
{
    /// <summary>The decades by which the rate of visible failures falls for each dB of signal to equivalent noise.</summary>
    [Range(1, 20.0)]
    public double FailureSlope { get; init; } = 5;

    /// <summary>How far below the BER's threshold half of all windows of 30 s have the start of a failure.</summary>
    [Range(-10, 10.0)]
    public double PictureMarginDb { get; init; } = 1.7;

    /// <summary>The mean number of failures in a cluster. At 1, each comes alone.</summary>
    [Range(1, 100.0)]
    public double FailureClusterSize { get; init; } = 1;

    /// <summary>The time after a cluster's first failure within which its others come.</summary>
    [Range(typeof(TimeSpan), "00:00:00.01", "00:01:00", ParseLimitsInInvariantCulture = true)]
    public TimeSpan FailureClusterTime { get; init; } = TimeSpan.FromSeconds(2);

    /// <summary>The failures, or clusters of them, that come however little noise there is.</summary>
    [Range(0, 36_000.0)]
    public double StrayFailuresPerHour { get; init; }

    /// <summary>How long the picture goes on failing after a lock, or after a time in which every frame failed.</summary>
    [Range(typeof(TimeSpan), "00:00:00", "00:01:00", ParseLimitsInInvariantCulture = true)]
    public TimeSpan PictureTime { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>The same receiver's model where the threshold is by visible failures.</summary>
    internal EchoModel ModelByPicture(DvbtMode mode, Criterion criterion)
    {
        var model = ModelFor(mode);
        return model with { CnRef = model.CnRef + new Db(new FailureCurve(this).MarginAt(criterion)) };
    }
}
