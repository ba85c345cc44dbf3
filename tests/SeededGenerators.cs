using CsCheck;

namespace Bench;

/// <summary>CsCheck's own <c>seed</c> fixes only the first value of a sample, so a test would draw others on every run.</summary>
internal static class SeededGenerators
{
    /// <summary>The same values on every run, or those of <c>BENCHTEST_SEED</c>, to look further.</summary>
    public static Gen<T> Seeded<T>(this Gen<T> values) => new SeededGenerator<T>(values);

    sealed class SeededGenerator<T>(Gen<T> values) : Gen<T>
    {
        readonly PCG stream = new(1, ulong.TryParse(Environment.GetEnvironmentVariable("BENCHTEST_SEED"), out var seed) ? seed : 1);
        readonly Lock gate = new();

        public override T Generate(PCG pcg, Size? min, out Size size)
        {
            lock (gate)
            {
                return values.Generate(stream, min, out size);
            }
        }
    }
}
