using Bench.Core;

namespace Bench.Drivers;

/// <summary>A query for one of a receiver's results, and the way to read its reply.</summary>
sealed class ResultQuery
{
    readonly ReplyPattern? pattern;
    readonly CounterKind? counter;
    readonly ReplyReader? ratio;

    ResultQuery(string command, ReplyPattern? pattern, CounterKind? counter, ReplyReader? ratio)
    {
        Command = command;
        this.pattern = pattern;
        this.counter = counter;
        this.ratio = ratio;
    }

    public string Command { get; }

    public bool IsRatio => ratio is not null;

    /// <summary>The query for a pair of running counts, or null if the receiver has none.</summary>
    public static ResultQuery? OfCounts(CounterKind kind, string? command, string? reply, CommandSet commands)
    {
        if (commands.Literal(command, kind.Key) is not { } query)
        {
            return null;
        }

        var pattern = commands.Pattern(reply, $"Replies:{kind.Key}");
        if (pattern is not null && !(pattern.HasGroup(kind.ErrorsName) && pattern.HasGroup(kind.TotalName)))
        {
            throw new InputException(
                $"{commands.KeyPath($"Replies:{kind.Key}")}: The pattern lacks a named group.",
                $"Write (?<{kind.ErrorsName}>...) and (?<{kind.TotalName}>...).");
        }

        return new(query, pattern, kind, null);
    }

    /// <summary>The query for a BER that the receiver works out itself, or null if it has none.</summary>
    public static ResultQuery? OfRatio(InstrumentSettings settings, CommandSet commands) =>
        commands.Literal(WithResultName(settings, commands), "Ber") is { } query
            ? new(query, null, null, commands.Reader(settings.Replies.Ber, "Ber"))
            : null;

    /// <summary>The query for a running count of visible failures, or null if the receiver has none.</summary>
    public static ResultQuery? OfFailures(InstrumentSettings settings, CommandSet commands) =>
        commands.Literal(settings.Commands.Failures, "Failures") is { } query
            ? new(query, commands.Pattern(settings.Replies.Failures, "Replies:Failures"), null, null)
            : null;

    /// <summary>The count in a reply that has only one.</summary>
    public long? ReadCount(string reply) => ScpiNumber.ParseCount(pattern is null ? reply : pattern.ValueIn(reply));

    public ReceiverStatus Read(string reply, bool isLocked) => new(isLocked, ReadCounts(reply), ReadRatio(reply), reply);

    /// <summary>The setting that would make sense of a reply, if there is one.</summary>
    public string? Advice(string reply) => ratio?.Advice(reply, suspectsScale: true);

    static string? WithResultName(InstrumentSettings settings, CommandSet commands)
    {
        const string ResultName = "{result}";
        var command = settings.Commands.Ber;
        if (command?.Contains(ResultName, StringComparison.Ordinal) != true)
        {
            return command;
        }

        var name = settings.BerResult ?? throw commands.Missing("BerResult", "Give the manual's name for the BER before Reed-Solomon.");
        if (name == "" || !name.All(c => char.IsAsciiLetterOrDigit(c) || c == '_'))
        {
            throw new InputException(
                $"{commands.KeyPath("BerResult")}: {PlainText.Quote(name)} is not one word.", "Use letters and digits only.");
        }

        return command.Replace(ResultName, name, StringComparison.Ordinal);
    }

    ScpiNumber? ReadRatio(string reply) => ratio?.Read(reply) is { Unit: "" } ber ? ber : null;

    Counts? ReadCounts(string reply)
    {
        if (counter is null)
        {
            return null;
        }

        var fields = pattern?.Match(reply).Groups is { } groups
            ? [groups[counter.ErrorsName].Value, groups[counter.TotalName].Value]
            : reply.Split(',');
        return fields.Length == 2 && ScpiNumber.ParseCount(fields[0]) is { } errors && ScpiNumber.ParseCount(fields[1]) is { } total
            ? new(errors, total)
            : null;
    }
}
