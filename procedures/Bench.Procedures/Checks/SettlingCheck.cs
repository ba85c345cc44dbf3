using static System.FormattableString;

namespace Bench.Procedures;

/// <summary>Finds how long the receiver's errors take to become steady after the echoes change.</summary>
internal sealed class SettlingCheck(RackControl control)
{
    const double FirstBlockS = 1;
    const double LongestS = 64;
    const double TrendSigmas = 3;
    const double StillMovingSigmas = 2;

    // A smaller change of the error ratio is worth less than 0.02 dB.
    const double NotableNepers = 0.05;

    const int GatesInBlock = 8;

    // Once a doubling of the time brings less than this part of the whole change, a decay has next to nothing left.
    const double LastPartOfChange = 0.2;

    Scatter ownScatter;

    /// <summary>Whether the readings never became steady, so that waiting would not help.</summary>
    public bool GaveUp { get; private set; }

    /// <summary>
    /// Applies the echoes afresh, and counts at one setting in blocks that double in length, until a block agrees with the one before.
    /// </summary>
    /// <returns>Whether the receiver needs longer than it has been given. Later readings then wait for that long.</returns>
    public async Task<bool> FindsLongerTimeAsync(EchoProfile echoes, double attenuationDb, CancellationToken ct)
    {
        var given = control.Receiver.SettlingTime;
        await control.Path.SetAttenuationAsync(attenuationDb, ct);
        await control.Path.SetEchoesAsync(echoes, ct);
        await control.Lock.BreakAsync(ct);

        var rate = control.SetUp.Rate;
        var blockS = new[] { FirstBlockS, control.Rack.Receiver.ShortestGate.TotalSeconds, rate.TimeFor(20).TotalSeconds }.Max();
        List<ErrorCount> blocks = [];
        var elapsedS = 0.0;
        while (blocks.Count < 3 || IsStillMoving(blocks))
        {
            if (elapsedS >= LongestS && blocks.Count >= 3)
            {
                control.Recorder.Notice(
                    NoticeKind.Warning,
                    Invariant($"The readings did not settle in {elapsedS:0} s at one setting. The receiver is still adapting, ")
                    + "or the rack drifts fast. Let it warm up.");
                GaveUp = true;
                return false;
            }

            var gateS = Math.Max(blockS, elapsedS);
            if (await ReadBlockAsync(gateS, ct) is not { } block)
            {
                return false;
            }

            blocks.Add(block);
            elapsedS += gateS;
        }

        if (!Differ(blocks[0], blocks[^1], TrendSigmas))
        {
            return false;
        }

        // The last block is the later half of the time, and little of the change was left in it.
        control.Receiver.SettlingTime = given + TimeSpan.FromSeconds(Math.Ceiling(0.75 * elapsedS));
        return true;
    }

    /// <summary>Counts in several gates where it can. Neighbouring gates show the receiver's scatter with no trend in it.</summary>
    async Task<ErrorCount?> ReadBlockAsync(double lengthS, CancellationToken ct)
    {
        var rate = control.SetUp.Rate;
        var shortestS = Math.Max(control.Rack.Receiver.ShortestGate.TotalSeconds, rate.TimeFor(20).TotalSeconds);
        var gates = (int)Math.Clamp(lengthS / shortestS, 1, GatesInBlock);
        List<ErrorCount> counts = [];
        while (counts.Count < gates)
        {
            if (rate.CountOf(await control.Receiver.ReadUnrecordedAsync(TimeSpan.FromSeconds(lengthS / gates), null, ct)) is not { } count)
            {
                return null;
            }

            counts.Add(count);
        }

        foreach (var (a, b) in counts.Zip(counts.Skip(1)))
        {
            var other = b.Errors * a.AtReference / b.AtReference;
            ownScatter += new Scatter(Math.Pow(a.Errors - other, 2) / (a.Errors + other + 1), 1);
        }

        return counts.Aggregate((a, b) => a.Plus(b));
    }

    static double Change(ErrorCount a, ErrorCount b) =>
        Math.Abs(Math.Log((a.Errors + 1) / a.AtReference / ((b.Errors + 1) / b.AtReference)));

    bool IsStillMoving(List<ErrorCount> blocks) =>
        Differ(blocks[0], blocks[^1], TrendSigmas)
        && Differ(blocks[^2], blocks[^1], StillMovingSigmas)
        && Change(blocks[^2], blocks[^1]) > LastPartOfChange * Change(blocks[0], blocks[^1]);

    bool Differ(ErrorCount a, ErrorCount b, double sigmas)
    {
        var scatter = ownScatter.Freedom >= GatesInBlock ? ownScatter : control.Recorder.Record.ScatterOf(control.SetUp.Rate);
        return Change(a, b) > Math.Max(NotableNepers, sigmas * scatter.Sigma((1 / (a.Errors + 1)) + (1 / (b.Errors + 1))));
    }
}
