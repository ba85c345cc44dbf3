namespace Bench.Dvbt;

/// <summary>Makes unrelated seeds from one, so that no piece of work depends on which thread ran before it.</summary>
internal static class Seeds
{
    /// <summary>The output of SplitMix64 (Steele, Lea and Flood) at a given place in its sequence.</summary>
    public static ulong Derive(ulong seed, long index)
    {
        var z = seed + ((ulong)(index + 1) * 0x9E3779B97F4A7C15);
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
