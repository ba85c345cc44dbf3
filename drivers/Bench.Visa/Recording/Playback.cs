using System.Text;
using Bench.Core;
using static System.FormattableString;

namespace Bench.Visa;

/// <summary>Stands in for a rack by playing its recorded exchanges, each resource's in order. They are numbered from 1.</summary>
sealed class Playback
{
    readonly IReadOnlyList<Exchange> exchanges;
    readonly VirtualClock clock;
    readonly Dictionary<ResourceName, Player> players = [];
    readonly Lock mutex = new();

    /// <summary>Makes a playback that moves <paramref name="clock"/> up to the time of each exchange that it plays.</summary>
    public Playback(IReadOnlyList<Exchange> exchanges, VirtualClock clock)
    {
        this.exchanges = exchanges;
        this.clock = clock;
        var bySpelling = new Dictionary<string, Player>();
        foreach (var (index, exchange) in exchanges.Index())
        {
            if (!bySpelling.TryGetValue(exchange.Resource, out var player))
            {
                bySpelling[exchange.Resource] = player = PlayerOf(ResourceName.Parse(exchange.Resource));
            }

            player.Left.Enqueue(index);
        }
    }

    /// <summary>The first way in which what was asked differed from the record, if any. Every later operation fails with it.</summary>
    public string? FirstDifference { get; private set; }

    /// <summary>How many exchanges have been played.</summary>
    public int Played => exchanges.Count - players.Values.Sum(player => player.Left.Count);

    /// <summary>A sentence on the exchanges that were never asked for, or null if all were.</summary>
    public string? Unused
    {
        get
        {
            if (Played == exchanges.Count)
            {
                return null;
            }

            var index = players.Values.Where(player => player.Left.Count > 0).Min(player => player.Left.Peek());
            var first = exchanges[index];
            return Invariant($"Not replayed: {exchanges.Count - Played} of {exchanges.Count} exchanges. ")
                + Invariant($"The first is exchange {index + 1}, with {first.Resource}: {Describe(first.Kind, first.Data)}.");
        }
    }

    /// <summary>The transport that plays one resource's exchanges. It throws <see cref="PlaybackException"/> at a difference.</summary>
    public ITransport For(ResourceName resource) => PlayerOf(resource);

    static string Describe(ExchangeKind kind, string data) => kind switch
    {
        ExchangeKind.Write => $"a write of \"{WireText.Escape(data)}\"",
        ExchangeKind.Read => "a read",
        ExchangeKind.Open => "an open",
        _ => "a clear",
    };

    static Exception Failure(Exchange recorded)
    {
        if (recorded.Fault == RecordingTransport.Cancelled)
        {
            return new OperationCanceledException();
        }

        var fault = Enum.TryParse<TransportFault>(recorded.Fault, ignoreCase: true, out var known) ? known : TransportFault.Protocol;
        var lacksCause = recorded.Kind == ExchangeKind.Write || recorded.Data.Length == 0;
        var cause = lacksCause ? $"the operation failed ({fault.Keyword()})" : recorded.Data;
        return new TransportException(fault, cause, "This failure is part of the recorded session.");
    }

    Player PlayerOf(ResourceName resource)
    {
        lock (mutex)
        {
            return players.TryGetValue(resource, out var player) ? player : players[resource] = new(this, resource);
        }
    }

    Exchange Play(Player player, ExchangeKind kind, string data = "")
    {
        lock (mutex)
        {
            FirstDifference ??= Difference(player, kind, data);
            if (FirstDifference is not null)
            {
                throw new PlaybackException(FirstDifference);
            }

            var recorded = exchanges[player.Left.Dequeue()];
            clock.Advance(new TimeSpan((long)Math.Round(recorded.TimeS * TimeSpan.TicksPerSecond)) - clock.Elapsed);
            return recorded.Fault is null ? recorded : throw Failure(recorded);
        }
    }

    string? Difference(Player player, ExchangeKind kind, string data)
    {
        if (!player.Left.TryPeek(out var index))
        {
            return $"The record has no more exchanges with {player.Resource}, but {Describe(kind, data)} was requested.";
        }

        var recorded = exchanges[index];
        return recorded.Kind == kind && (kind != ExchangeKind.Write || recorded.Data == data)
            ? null
            : Invariant($"Exchange {index + 1}, with {player.Resource}, differs: ")
                + $"{Describe(recorded.Kind, recorded.Data)} was recorded, but {Describe(kind, data)} was requested.";
    }

    sealed class Player(Playback playback, ResourceName resource) : ITransport
    {
        readonly PendingReply reply = new();

        public ResourceName Resource => resource;

        public Queue<int> Left { get; } = [];

        public ValueTask OpenAsync(TimeSpan timeout, CancellationToken ct) => Play(ExchangeKind.Open, "", ct);

        public ValueTask ClearAsync(TimeSpan timeout, CancellationToken ct) => Play(ExchangeKind.Clear, "", ct);

        public ValueTask WriteAsync(ReadOnlyMemory<byte> message, TimeSpan timeout, CancellationToken ct) =>
            Play(ExchangeKind.Write, Encoding.Latin1.GetString(message.Span), ct);

        public ValueTask<Received> ReadAsync(Memory<byte> buffer, TimeSpan timeout, CancellationToken ct)
        {
            ct.ThrowIfCancellationRequested();
            if (!reply.Any)
            {
                var recorded = playback.Play(this, ExchangeKind.Read);
                reply.Set(Encoding.Latin1.GetBytes(recorded.Data), recorded.End);
            }

            return new(reply.Take(buffer));
        }

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;

        ValueTask Play(ExchangeKind kind, string data, CancellationToken ct)
        {
            ct.ThrowIfCancellationRequested();
            reply.Clear();
            playback.Play(this, kind, data);
            return ValueTask.CompletedTask;
        }
    }
}
