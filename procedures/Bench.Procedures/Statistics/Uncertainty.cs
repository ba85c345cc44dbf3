namespace Bench.Procedures;

internal static class Uncertainty
{
    /// <summary>Independent errors add in quadrature.</summary>
    public static double Combine(params IEnumerable<double> terms) => Math.Sqrt(terms.Sum(term => term * term));

    /// <summary>What is left of a difference when the part that chance explains is taken out.</summary>
    public static double Beyond(double difference, double chance) => Math.Sqrt(Math.Max(0, (difference * difference) - (chance * chance)));
}
