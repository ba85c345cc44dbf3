using Bench.Core;
using static System.FormattableString;

namespace Bench.Simulation;

/// <summary>A monitoring receiver of no real make. Its counters stand still while it is unlocked, and its ratio is then 0.</summary>
internal sealed class Receiver(SimulatorSettings settings, RfChain chain, FaultInjector faults)
    : SimulatedInstrument("Bench,DVB-T receiver", Commands, chain, faults)
{
    const long PaddedBits = 100_000_000;
    const long WrapsAt = 1 << 24;

    static readonly NumberSetting Frequency = new("FREQuency", "Hz", 300e3, 3e9, 1, reset: 0);
    static readonly CommandSet Commands = new(
    [
        .. Common, Frequency,
        Operation.Query<Receiver>("SYNC", it => it.IsLocked ? "1" : "0"),
        Operation.Query<Receiver>("BER", it => it.ReportRatio()),
        Operation.Event<Receiver>("BER:RESet|RESTart", it => it.Restart()),
        Operation.Query<Receiver>("BER:COUNt", it => it.ReportCounts()),
    ]);

    // Overlapping windows share their errors, as a real receiver's do: asking faster tells nothing new.
    readonly List<Stretch> window = [];
    TimeSpan windowEnd;
    TimeSpan restarted;
    TimeSpan countedTo;
    long errors;
    long bits;
    string? lastRatio;
    string? lastCounts;

    bool IsLocked => Chain.Reception.IsLocked(Chain.Now);

    protected override void Reset()
    {
        base.Reset();
        Chain.Tune(0);
        Restart();
    }

    protected override void Apply(Setting setting, Suffixes at, double value)
    {
        Store(setting, at, value);
        if (setting == Frequency)
        {
            Chain.Tune(value);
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

    void Restart()
    {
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

    string Spoil(string number) => Faults.Strikes(FaultKind.NegativeBer) ? Faults.OneOf("-1", "-" + number) : Faults.Give(number, "");

    void Count()
    {
        if (!settings.PaddedCounter)
        {
            var unlocked = Chain.Now - countedTo;
            foreach (var stretch in Chain.Reception.Count(countedTo, Chain.Now))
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
        var windowStart = Chain.Now - settings.RatioWindow;
        Chain.Reception.Forget(settings.RatioOnly || windowStart < countedTo ? windowStart : countedTo);
    }
}
