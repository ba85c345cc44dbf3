using Bench.Core;

namespace Bench.Drivers;

/// <summary>How an instrument's error queue is queried, and how its entries are read.</summary>
sealed class ErrorQueueFormat(Role role, InstrumentSettings settings, Dialect dialect)
{
    readonly string query = settings.Commands.Errors ?? (settings.IsScpi ? "SYST:ERR?" : "");
    readonly ReplyPattern? noError = ReplyPattern.Of(settings.Replies.NoError, $"Rack:{role}:Replies:NoError");

    /// <summary>The query that takes one entry from the queue, or null if there is no usable queue.</summary>
    public string? Query => query == "" || dialect.LacksErrorQueue ? null : query;

    public bool IsErrorQuery(string? message) => message == query;

    /// <summary>An entry's error number: 0 for no error, and -1 if it has no number; null if the text is not an entry.</summary>
    public int? CodeOf(string entry)
    {
        if (entry == dialect.NoErrorReply || noError?.Match(entry).Success == true)
        {
            return 0;
        }

        if (ScpiText.ErrorCode(entry) is { } code)
        {
            return code;
        }

        var hasOwnForm = dialect.NoErrorReply is not null || noError is not null;
        return hasOwnForm ? -1 : null;
    }
}
