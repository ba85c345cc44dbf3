namespace Bench.Procedures;

/// <summary>Errors and bits at one setting of a knob: from one reading, or from several added up.</summary>
internal readonly record struct Tally(double SettingDb, double Errors, double Bits, double TimeS)
{
    /// <summary>The natural logarithm of the BER over the reference BER.</summary>
    public double LogExcess => Math.Log(Errors / Bits / DvbtMode.ReferenceBer);

    /// <summary>How many decades the BER lies above the reference.</summary>
    public double Decades => LogExcess / Math.Log(10);

    /// <summary>
    /// A locked reading's counts. Where the receiver gives a ratio alone, the gate's whole stream stands in for the bits:
    /// any constant error in that ends up in the measured scatter, so the uncertainty still comes from the repeats.
    /// </summary>
    public static Tally? Of(Reading reading, DvbtMode mode)
    {
        var settingDb = reading.EchoLevelDb ?? reading.AttenuationDb;
        var streamBits = reading.GateS * mode.ViterbiBitRate;
        return reading switch
        {
            { Ber: not null, Errors: { } errors, Bits: { } bits and > 0 } => new(settingDb, errors, bits, reading.TimeS),
            { Ber: { } ber } when streamBits > 0 => new(settingDb, ber * streamBits, streamBits, reading.TimeS),
            _ => null,
        };
    }

    /// <summary>One tally for each setting.</summary>
    public static List<Tally> BySetting(IEnumerable<Tally> tallies)
    {
        var sums = new Dictionary<double, Tally>();
        foreach (var tally in tallies)
        {
            sums[tally.SettingDb] = sums.TryGetValue(tally.SettingDb, out var sum) ? sum.Plus(tally) : tally;
        }

        return [.. sums.Values];
    }

    Tally Plus(Tally other) =>
        new(SettingDb, Errors + other.Errors, Bits + other.Bits, ((TimeS * Bits) + (other.TimeS * other.Bits)) / (Bits + other.Bits));
}
