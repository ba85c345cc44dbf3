using Bench.Core;
using static System.FormattableString;

namespace Bench.Simulation;

/// <summary>A monitoring receiver of no real make. Its counters stand still while it is unlocked, and its ratio is then 0.</summary>
internal sealed class Receiver(SimulatorSettings settings, RfChain chain)
    : SimulatedInstrument("receiver", "Bench,DVB-T receiver", Commands, chain)
{
    const long PaddedBits = 100_000_000;

    static readonly NumberSetting Frequency = new("FREQuency", "HZ", 300e3, 3e9, 1, reset: 0);
    static readonly CommandSet Commands = new(
    [
        .. Common, Frequency,
        Operation.Query<Receiver>("SYNC", it => it.IsLocked ? "1" : "0"),
        Operation.Query<Receiver>("BER", it => Numbers.Format(it.Ratio(), "0.000E+00")),
        Operation.Event<Receiver>("BER:RESet|RESTart", it => it.Restart()),
        Operation.Query<Receiver>("BER:COUNt", it => it.Counts()),
    ]);

    // Overlapping windows share their errors, as a real receiver's do: asking faster tells nothing new.
    readonly List<Stretch> window = [];
    TimeSpan windowEnd;
    TimeSpan restarted;
    TimeSpan countedTo;
    long errors;
    long bits;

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

    void Restart()
    {
        (errors, bits, countedTo, restarted) = (0, 0, Chain.Now, Chain.Now);
        window.Clear();
        Forget();
    }

    string Counts()
    {
        Require(!settings.RatioOnly, ScpiError.UndefinedHeader);
        if (!settings.PaddedCounter)
        {
            foreach (var stretch in Chain.Reception.Count(countedTo, Chain.Now))
            {
                (errors, bits) = (errors + stretch.Errors, bits + stretch.Bits);
            }
        }
        else if (IsLocked)
        {
            (errors, bits) = (errors + (long)Math.Round(Ratio() * PaddedBits), bits + PaddedBits);
        }

        countedTo = Chain.Now;
        Forget();
        return Invariant($"{errors},{bits}");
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
