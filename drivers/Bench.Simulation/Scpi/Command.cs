using System.Collections.Concurrent;

namespace Bench.Simulation;

/// <summary>A header that an instrument knows.</summary>
internal abstract class Command(string pattern)
{
    public HeaderPattern Header { get; } = new(pattern);

    /// <summary>The option without which the instrument refuses it.</summary>
    public string? Option { get; init; }
}

/// <summary>A command or a query that stores no value.</summary>
internal sealed class Operation(string pattern) : Command(pattern)
{
    public Action<SimulatedInstrument>? Do { get; private init; }

    public Func<SimulatedInstrument, string>? Ask { get; private init; }

    /// <summary>The one parameter that it must be given, if any.</summary>
    public string? Parameter { get; private init; }

    public static Operation Event<T>(string pattern, Action<T> act, string? parameter = null)
        where T : SimulatedInstrument => new(pattern) { Do = instrument => act((T)instrument), Parameter = parameter };

    public static Operation Query<T>(string pattern, Func<T, string> ask)
        where T : SimulatedInstrument => new(pattern) { Ask = instrument => ask((T)instrument) };
}

/// <summary>All the headers of one kind of instrument.</summary>
internal sealed class CommandSet(params Command[] commands)
{
    const int CacheSize = 5000;

    // A driver sends the same few headers over and over.
    readonly ConcurrentDictionary<string, (Command, Suffixes)> known = new(StringComparer.OrdinalIgnoreCase);
    int cached;

    /// <summary>Finds the command for a header from the root, with its question mark if it has one.</summary>
    public (Command Command, Suffixes Suffixes) Find(ReadOnlySpan<char> header)
    {
        if (known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(header, out var found))
        {
            return found;
        }

        var isQuery = header.EndsWith('?');
        var words = header[..^(isQuery ? 1 : 0)].ToString().Split(':');
        var bestError = words.Contains("") ? ScpiError.Syntax : ScpiError.UndefinedHeader;
        foreach (var command in commands)
        {
            if (command is Operation operation && isQuery != operation.Ask is not null)
            {
                continue;
            }

            var (error, suffixes) = command.Header.Match(words);
            if (error == ScpiError.None)
            {
                if (cached < CacheSize && known.TryAdd(header.ToString(), (command, suffixes)))
                {
                    Interlocked.Increment(ref cached);
                }

                return (command, suffixes);
            }

            bestError = error == ScpiError.SuffixOutOfRange ? error : bestError;
        }

        throw new CommandRefusedException(bestError);
    }
}
