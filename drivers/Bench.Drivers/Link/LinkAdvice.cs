using Bench.Core;
using Bench.Visa;

namespace Bench.Drivers;

/// <summary>Names the settings that could correct a failed exchange. Each text is empty, or starts with a space.</summary>
sealed class LinkAdvice(Role role, InstrumentIo io, ErrorQueueFormat errors)
{
    readonly string section = $"Rack:{role}";

    /// <summary>Names the setting for a pause between messages, if the failures so far suggest it.</summary>
    public string OnGap => io.Dialect.MayNeedGap ? $" If the instrument needs a pause between messages, set or raise {section}:Gap." : "";

    public static bool IsMissingOrUnreadableReply(Exception? error) =>
        error is TransportException { Fault: TransportFault.Timeout or TransportFault.Protocol };

    public string For(string? query, TransportException error)
    {
        if (!IsMissingOrUnreadableReply(error))
        {
            return OnGap;
        }

        if (errors.IsErrorQuery(query))
        {
            var onPattern = $" If this reply means no error, give its pattern in {section}:Replies:NoError.";
            var onQueue = $" If the instrument has no error queue, set {section}:Commands:Errors to \"\".";
            return error.Fault == TransportFault.Protocol ? onPattern + onQueue : onQueue;
        }

        if (io.Identity == "")
        {
            return $"{OnGap} 'bench check' tries each Terminator. To use another identity query, set {section}:Commands:Identify.";
        }

        if (query?.Contains(';') == true)
        {
            return $"{OnGap} If the instrument accepts only one command in a message, set {section}:Compound to false.";
        }

        return OnGap;
    }
}
