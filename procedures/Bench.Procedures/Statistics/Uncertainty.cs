namespace Bench.Procedures;

internal static class Uncertainty
{
    /// <summary>Independent errors add in quadrature.</summary>
    public static double Combine(params IEnumerable<double> terms) => Math.Sqrt(terms.Sum(term => term * term));
}
