namespace Bench.Streams;

/// <summary>Running totals of a stream whose payload is not known.</summary>
/// <param name="Received">The packets that came, flagged or not.</param>
/// <param name="Flagged">Those that came with the error flag.</param>
/// <param name="Missing">Those that the continuity counters show to be missing, and that no flagged packet stands for.</param>
/// <param name="Gaps">The breaks in the counters by which those were found.</param>
/// <param name="Unflagged">Those whose header is damaged, though they have no flag.</param>
readonly record struct StreamTotals(long Received, long Flagged, long Missing, long Gaps, long Unflagged)
{
    public static StreamTotals operator -(StreamTotals a, StreamTotals b) =>
        new(a.Received - b.Received, a.Flagged - b.Flagged, a.Missing - b.Missing, a.Gaps - b.Gaps, a.Unflagged - b.Unflagged);
}

/// <summary>Finds bad packets by the error flag and the continuity counters (ISO/IEC 13818-1, 2.4.3.3). Any thread may use it.</summary>
sealed class ContinuityChecker
{
    const int CounterValues = 16;

    readonly Lock mutex = new();
    readonly Dictionary<int, PidState> pids = [];
    long received, flagged, missing, gaps, unflagged;

    // Flagged packets whose header fits no PID: all so far, and those that have not yet explained a gap.
    long unplaced, spare;

    public StreamTotals Totals
    {
        get
        {
            lock (mutex)
            {
                return new(received, flagged, missing, gaps, unflagged);
            }
        }
    }

    public void Take(ReadOnlySpan<byte> bytes)
    {
        var packet = new TsPacket(bytes);
        lock (mutex)
        {
            received++;
            if (packet.IsFlagged)
            {
                TakeFlagged(packet);
            }
            else if (packet.Pid != TsPacket.NullPid && packet.HasPayload)
            {
                TakeUnflagged(packet);
            }
            else if (packet.IsDiscontinuous && pids.TryGetValue(packet.Pid, out var state))
            {
                state.Counter = packet.Counter;
            }
        }
    }

    /// <summary>Starts every counter afresh, so that a gap from before now is not found later.</summary>
    public void ForgetCounters()
    {
        lock (mutex)
        {
            foreach (var state in pids.Values)
            {
                state.Counter = null;
            }
        }
    }

    static int Skipped(int before, int now) => (now - before - 1 + CounterValues) % CounterValues;

    static int HashOf(TsPacket packet)
    {
        var hash = new HashCode();
        hash.AddBytes(packet.Payload);
        return hash.ToHashCode();
    }

    void TakeFlagged(TsPacket packet)
    {
        flagged++;
        var state = pids.GetValueOrDefault(packet.Pid);
        if (state?.Counter is { } before && packet.HasPayload && Skipped(before, packet.Counter) == 0)
        {
            state.Counter = packet.Counter;
        }
        else if (packet.Pid != TsPacket.NullPid)
        {
            unplaced++;
            spare++;
        }
    }

    void TakeUnflagged(TsPacket packet)
    {
        if (!pids.TryGetValue(packet.Pid, out var state))
        {
            pids[packet.Pid] = state = new();
        }

        var hash = HashOf(packet);
        if (!state.IsConfirmed)
        {
            ConfirmPid(state, packet);
        }
        else if (state.Counter is { } before && !packet.IsDiscontinuous)
        {
            var isDuplicate = packet.Counter == before && hash == state.Hash;
            NoteGap(state, isDuplicate ? 0 : Skipped(before, packet.Counter));
        }

        state.Counter = packet.Counter;
        state.Hash = hash;
        state.UnplacedBefore = unplaced;
    }

    // A PID that never counts up was made by damage to a header.
    void ConfirmPid(PidState state, TsPacket packet)
    {
        if (state.Counter is { } before && Skipped(before, packet.Counter) == 0)
        {
            state.IsConfirmed = true;
            unflagged -= state.Strays;
            return;
        }

        state.Strays++;
        unflagged++;
    }

    void NoteGap(PidState state, int skipped)
    {
        // One damaged counter looks like two gaps in a row that add up to a full turn.
        if (skipped > 0 && state.LastSkipped > 0 && (state.LastSkipped + skipped) % CounterValues == 0)
        {
            unflagged++;
        }

        var explained = Math.Min(skipped, Math.Min(spare, unplaced - state.UnplacedBefore));
        spare -= explained;
        missing += skipped - explained;
        gaps += skipped > explained ? 1 : 0;
        state.LastSkipped = skipped;
    }

    sealed class PidState
    {
        public int? Counter { get; set; }

        public int Hash { get; set; }

        public int LastSkipped { get; set; }

        public long UnplacedBefore { get; set; }

        public bool IsConfirmed { get; set; }

        public long Strays { get; set; }
    }
}
