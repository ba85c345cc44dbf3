using Bench.Core;
using static System.FormattableString;

namespace Bench.Simulation;

/// <summary>A monitoring receiver of no real make. Its counters stand still while it is unlocked, and its ratio is then 0.</summary>
internal sealed class Receiver(SimulatorSettings settings, RfModel rf, FaultInjector faults, int seed)
    : SimulatedInstrument("Bench,DVB-T receiver", Commands, rf, faults)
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
        Operation.Query<Receiver>("FAILure:COUNt", it => it.ReportFailures()),
    ]);

    // Overlapping windows share their errors, as a real receiver's do: asking faster tells nothing new.
    readonly List<CountedInterval> window = [];
    readonly PacketCounter packets = new(settings, rf, RandomStream.Packets.From(seed));
    readonly FailureCounter failures = new(settings, rf, RandomStream.Failures.From(seed));
    TimeSpan? freezesAt = settings.BerFreezesAt;
    CountedInterval sinceTuning;
    TimeSpan windowEnd;
    TimeSpan restarted;
    TimeSpan countedTo;
    long errors;
    long bits;
    string? lastRatio;
    string? lastCounts;

    bool IsFrozen => freezesAt <= Rf.Now;

    bool IsLocked => IsFrozen || Rf.ReceiverInput.IsLocked(Rf.Now);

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
        if (Faults.Occurs(FaultKind.LockDrop))
        {
            Rf.DropLockAt(Rf.Now + TimeSpan.FromSeconds(Faults.Random.NextDouble()));
        }
    }

    void Tune(double hertz)
    {
        if (IsFrozen)
        {
            Count();
            freezesAt = null;
        }

        sinceTuning = new(Rf.Now, Rf.Now, 0, 0);
        Rf.Tune(hertz);
    }

    void Restart()
    {
        packets.Restart();
        failures.Restart();
        errors = 0;
        bits = 0;
        countedTo = Rf.Now;
        restarted = Rf.Now;
        window.Clear();
        Forget();
    }

    string ReportRatio()
    {
        if (lastRatio is null || !Faults.Occurs(FaultKind.StaleValue))
        {
            lastRatio = WithValueFault(Numbers.Format(Ratio(), "0.000E+00"));
        }

        return lastRatio;
    }

    string ReportCounts()
    {
        Require(!settings.RatioOnly, ScpiError.UndefinedHeader);
        if (lastCounts is not null && Faults.Occurs(FaultKind.StaleValue))
        {
            return lastCounts;
        }

        if (Faults.Occurs(FaultKind.CounterReset))
        {
            errors = 0;
            bits = 0;
            countedTo += (Rf.Now - countedTo) * Faults.Random.NextDouble();
        }

        Count();
        var modulus = bits >= WrapsAt && Faults.Occurs(FaultKind.CounterWrap) ? WrapsAt : long.MaxValue;
        return lastCounts = Invariant($"{WithValueFault(Invariant($"{errors % modulus}"))},{bits % modulus}");
    }

    string ReportPackets()
    {
        // The bit-true receiver ends at the Viterbi decoder.
        Require(settings.Engine == SimulatorEngine.Analytic, ScpiError.HardwareMissing);
        packets.Count();
        CatchUpBits();
        return Invariant($"{WithValueFault(Invariant($"{packets.Bad}"))},{packets.Total}");
    }

    string ReportFailures()
    {
        Require(settings.Engine == SimulatorEngine.Analytic, ScpiError.HardwareMissing);
        if (Faults.Occurs(FaultKind.CounterReset))
        {
            failures.Restart();
        }

        failures.Count();
        CatchUpBits();
        return WithValueFault(Invariant($"{failures.Failures}"));
    }

    void CatchUpBits()
    {
        if (!settings.PaddedCounter && Rf.Now - countedTo > LongestUncounted)
        {
            Count();
        }

        Forget();
    }

    IEnumerable<CountedInterval> IntervalsSince(TimeSpan start)
    {
        if (freezesAt is not { } frozen || !IsFrozen)
        {
            return Rf.ReceiverInput.Count(start, Rf.Now);
        }

        frozen = frozen > start ? frozen : start;
        var frozenBits = (long)((Rf.Now - frozen).TotalSeconds * (Rf.ReceiverInput.Current?.Mode ?? DvbtMode.Uk).ViterbiBitRate);
        return Rf.ReceiverInput.Count(start, frozen).Append(new(frozen, Rf.Now, (long)(frozenBits * settings.FrozenBer), frozenBits));
    }

    string WithValueFault(string number) =>
        Faults.Occurs(FaultKind.NegativeBer) ? Faults.OneOf("-1", "-" + number) : Faults.ReportedValue(number, "");

    void Count()
    {
        if (!settings.PaddedCounter)
        {
            var unlocked = Rf.Now - countedTo;
            foreach (var interval in IntervalsSince(countedTo))
            {
                errors += interval.Errors;
                bits += interval.Bits;
                unlocked -= interval.End - interval.Start;
            }

            if (unlocked > TimeSpan.Zero && Faults.Occurs(FaultKind.ZeroBer))
            {
                bits += (long)(unlocked.TotalSeconds * (Rf.ReceiverInput.Current?.Mode ?? DvbtMode.Uk).ViterbiBitRate);
            }
        }
        else if (IsLocked)
        {
            errors += (long)Math.Round(Ratio() * PaddedBits);
            bits += PaddedBits;
        }

        countedTo = Rf.Now;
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
        foreach (var interval in Rf.ReceiverInput.Count(sinceTuning.End, Rf.Now))
        {
            sinceTuning = sinceTuning with { Errors = sinceTuning.Errors + interval.Errors, Bits = sinceTuning.Bits + interval.Bits };
        }

        sinceTuning = sinceTuning with { End = Rf.Now };
        Forget();
        return sinceTuning.Bits > 0 ? (double)sinceTuning.Errors / sinceTuning.Bits : 0;
    }

    double RatioInWindow()
    {
        var start = Rf.Now - settings.RatioWindow;
        window.RemoveAll(interval => interval.End <= start);
        window.AddRange(Rf.ReceiverInput.Count(new[] { start, windowEnd, restarted }.Max(), Rf.Now));
        windowEnd = Rf.Now;
        Forget();

        double Share(CountedInterval interval) => Math.Min(1, (interval.End - start) / (interval.End - interval.Start));
        var tested = window.Sum(interval => interval.Bits * Share(interval));
        return tested > 0 ? window.Sum(interval => interval.Errors * Share(interval)) / tested : 0;
    }

    void Forget()
    {
        if (Rf.Now - packets.CountedTo > LongestUncounted)
        {
            CatchUpPackets();
        }

        if (failures.IsRunning && Rf.Now - failures.NeedsHistoryFrom > LongestUncounted)
        {
            failures.Count();
        }

        var ratioFrom = settings.BerSinceTuning ? sinceTuning.End : Rf.Now - settings.RatioWindow;
        var countsFrom = settings.RatioOnly ? Rf.Now : countedTo;
        Rf.ReceiverInput.Forget(new[] { ratioFrom, countsFrom, packets.CountedTo, failures.NeedsHistoryFrom }.Min());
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
