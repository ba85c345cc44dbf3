using Bench.Core;
using static System.FormattableString;

namespace Bench.Simulation;

/// <summary>A monitoring receiver of no real make. Its counters stand still while it is unlocked, and its ratio is then 0.</summary>
internal sealed class Receiver(SimulatorSettings settings, RfChain chain, FaultInjector faults, Random random)
    : SimulatedInstrument("Bench,DVB-T receiver", Commands, chain, faults)
{
    const long PaddedBits = 100_000_000;
    const long WrapsAt = 1 << 24;

    // The input's history is kept for a counter that nobody reads, but no longer than this.
    static readonly TimeSpan LongestUncounted = TimeSpan.FromMinutes(1);
    static readonly NumberSetting Frequency = new("FREQuency", "Hz", 300e3, 3e9, 1, reset: 0);
    static readonly CommandSet Commands = new(
    [
        .. Common, Frequency,
        Operation.Query<Receiver>("SYNC", it => it.IsLocked ? "1" : "0"),
        Operation.Query<Receiver>("BER", it => it.ReportRatio()),
        Operation.Event<Receiver>("BER:RESet|RESTart", it => it.Restart()),
        Operation.Query<Receiver>("BER:COUNt", it => it.ReportCounts()),
        Operation.Query<Receiver>("PACKet:COUNt", it => it.ReportPackets()),
    ]);

    // Overlapping windows share their errors, as a real receiver's do: asking faster tells nothing new.
    readonly List<Stretch> window = [];
    readonly PacketCounter packets = new(settings, chain, random);
    TimeSpan? freezesAt = settings.BerFreezesAt;
    Stretch sinceTuning;
    TimeSpan windowEnd;
    TimeSpan restarted;
    TimeSpan countedTo;
    long errors;
    long bits;
    string? lastRatio;
    string? lastCounts;

    bool IsFrozen => freezesAt <= Chain.Now;

    bool IsLocked => IsFrozen || Chain.Reception.IsLocked(Chain.Now);

    protected override void Reset()
    {
        base.Reset();
        Tune(0);
        Restart();
    }

    protected override void Apply(Setting setting, Suffixes at, double value)
    {
        Store(setting, at, value);
        if (setting == Frequency)
        {
            Tune(value);
        }
    }

    protected override void InjectFaults()
    {
        base.InjectFaults();
        if (Faults.Strikes(FaultKind.LockDrop))
        {
            Chain.DropLockAt(Chain.Now + TimeSpan.FromSeconds(Faults.Random.NextDouble()));
        }
    }

    void Tune(double hertz)
    {
        if (IsFrozen)
        {
            Count();
            freezesAt = null;
        }

        sinceTuning = new(Chain.Now, Chain.Now, 0, 0);
        Chain.Tune(hertz);
    }

    void Restart()
    {
        packets.Restart();
        (errors, bits, countedTo, restarted) = (0, 0, Chain.Now, Chain.Now);
        window.Clear();
        Forget();
    }

    string ReportRatio() => lastRatio = lastRatio is not null && Faults.Strikes(FaultKind.StaleValue)
        ? lastRatio
        : Spoil(Numbers.Format(Ratio(), "0.000E+00"));

    string ReportCounts()
    {
        Require(!settings.RatioOnly, ScpiError.UndefinedHeader);
        if (lastCounts is not null && Faults.Strikes(FaultKind.StaleValue))
        {
            return lastCounts;
        }

        if (Faults.Strikes(FaultKind.CounterReset))
        {
            (errors, bits, countedTo) = (0, 0, countedTo + ((Chain.Now - countedTo) * Faults.Random.NextDouble()));
        }

        Count();
        var modulus = bits >= WrapsAt && Faults.Strikes(FaultKind.CounterWrap) ? WrapsAt : long.MaxValue;
        return lastCounts = Invariant($"{Spoil(Invariant($"{errors % modulus}"))},{bits % modulus}");
    }

    string ReportPackets()
    {
        // The bit-true receiver ends at the Viterbi decoder.
        Require(settings.Engine == SimulatorEngine.Analytic, ScpiError.HardwareMissing);
        packets.Count();
        if (!settings.PaddedCounter && Chain.Now - countedTo > LongestUncounted)
        {
            Count();
        }

        Forget();
        return Invariant($"{Spoil(Invariant($"{packets.Bad}"))},{packets.Total}");
    }

    IEnumerable<Stretch> StretchesSince(TimeSpan start)
    {
        if (freezesAt is not { } frozen || !IsFrozen)
        {
            return Chain.Reception.Count(start, Chain.Now);
        }

        frozen = frozen > start ? frozen : start;
        var frozenBits = (long)((Chain.Now - frozen).TotalSeconds * (Chain.Reception.Current?.Mode ?? DvbtMode.Uk).ViterbiBitRate);
        return Chain.Reception.Count(start, frozen).Append(new(frozen, Chain.Now, (long)(frozenBits * settings.FrozenBer), frozenBits));
    }

    string Spoil(string number) => Faults.Strikes(FaultKind.NegativeBer) ? Faults.OneOf("-1", "-" + number) : Faults.Give(number, "");

    void Count()
    {
        if (!settings.PaddedCounter)
        {
            var unlocked = Chain.Now - countedTo;
            foreach (var stretch in StretchesSince(countedTo))
            {
                (errors, bits, unlocked) = (errors + stretch.Errors, bits + stretch.Bits, unlocked - (stretch.End - stretch.Start));
            }

            if (unlocked > TimeSpan.Zero && Faults.Strikes(FaultKind.ZeroBer))
            {
                bits += (long)(unlocked.TotalSeconds * (Chain.Reception.Current?.Mode ?? DvbtMode.Uk).ViterbiBitRate);
            }
        }
        else if (IsLocked)
        {
            (errors, bits) = (errors + (long)Math.Round(Ratio() * PaddedBits), bits + PaddedBits);
        }

        countedTo = Chain.Now;
        Forget();
    }

    double Ratio()
    {
        if (!IsLocked)
        {
            return 0;
        }

        if (IsFrozen)
        {
            return settings.FrozenBer;
        }

        return settings.BerSinceTuning ? RatioSinceTuning() : RatioInWindow();
    }

    double RatioSinceTuning()
    {
        foreach (var stretch in Chain.Reception.Count(sinceTuning.End, Chain.Now))
        {
            sinceTuning = sinceTuning with { Errors = sinceTuning.Errors + stretch.Errors, Bits = sinceTuning.Bits + stretch.Bits };
        }

        sinceTuning = sinceTuning with { End = Chain.Now };
        Forget();
        return sinceTuning.Bits > 0 ? (double)sinceTuning.Errors / sinceTuning.Bits : 0;
    }

    double RatioInWindow()
    {
        var start = Chain.Now - settings.RatioWindow;
        window.RemoveAll(stretch => stretch.End <= start);
        window.AddRange(Chain.Reception.Count(new[] { start, windowEnd, restarted }.Max(), Chain.Now));
        windowEnd = Chain.Now;
        Forget();

        double Share(Stretch stretch) => Math.Min(1, (stretch.End - start) / (stretch.End - stretch.Start));
        var tested = window.Sum(stretch => stretch.Bits * Share(stretch));
        return tested > 0 ? window.Sum(stretch => stretch.Errors * Share(stretch)) / tested : 0;
    }

    void Forget()
    {
        if (Chain.Now - packets.CountedTo > LongestUncounted)
        {
            CatchUpPackets();
        }

        var ratioFrom = settings.BerSinceTuning ? sinceTuning.End : Chain.Now - settings.RatioWindow;
        var countsFrom = settings.RatioOnly ? Chain.Now : countedTo;
        Chain.Reception.Forget(new[] { ratioFrom, countsFrom, packets.CountedTo }.Min());
    }

    void CatchUpPackets()
    {
        if (settings.Engine == SimulatorEngine.Analytic)
        {
            packets.Count();
        }
        else
        {
            packets.Restart();
        }
    }
}
