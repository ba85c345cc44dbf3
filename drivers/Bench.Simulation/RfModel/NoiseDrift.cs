using MathNet.Numerics.Distributions;

namespace Bench.Simulation;

/// <summary>The slow change of the noise's level. It comes in very fine steps, so that the channel is constant between them.</summary>
internal sealed class NoiseDrift(SimulatorSettings settings, Random random)
{
    const double DriftStepDb = 0.001;
    const double StepsInWanderTime = 100;
    const double StepsInUnsettledTime = 30;

    // A receiver that is settling changes on the same steps.
    readonly double stepHours = new[]
    {
        DriftStepDb / Math.Abs(settings.DriftDbPerHour),
        settings.WanderDb > 0 ? settings.WanderTime.TotalHours / StepsInWanderTime : double.PositiveInfinity,
        settings.UnsettledDb > 0 ? settings.UnsettledTime.TotalHours / StepsInUnsettledTime : double.PositiveInfinity,
    }.Min();

    long steps;
    double driftDb;
    double wanderDb = Normal.Sample(random, 0, settings.WanderDb);

    /// <summary>How far the noise is above its nominal level.</summary>
    public double LevelDb => driftDb + wanderDb;

    /// <summary>Takes the next step and returns its time; null if it is not yet due.</summary>
    public TimeSpan? StepBefore(TimeSpan time)
    {
        if ((steps + 1) * stepHours > time.TotalHours)
        {
            return null;
        }

        steps++;
        driftDb = steps * stepHours * settings.DriftDbPerHour;

        // An Ornstein-Uhlenbeck process: a random walk that is drawn back to the nominal level.
        var kept = Math.Exp(-stepHours / settings.WanderTime.TotalHours);
        wanderDb = (kept * wanderDb) + Normal.Sample(random, 0, settings.WanderDb * Math.Sqrt(1 - (kept * kept)));
        return TimeSpan.FromHours(steps * stepHours);
    }
}
