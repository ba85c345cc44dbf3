using Bench.Core;

namespace Bench.Drivers;

/// <summary>The person at the rack, who sets and reads the instruments that have the driver <c>manual</c>.</summary>
public interface IOperator
{
    /// <summary>Whether <see cref="WatchAsync"/> works. If not, <see cref="AskAsync"/> asks how long each window lasted.</summary>
    bool TimesWindows => false;

    /// <summary>Shows a request, and waits for a line in answer. The request can have several lines, each of which names a role.</summary>
    /// <returns>The line, or null if nobody is there to answer.</returns>
    Task<string?> AskAsync(string request, CancellationToken ct);

    /// <summary>Times one window in which the operator watches the picture, by the rules of <see cref="IReceiver.WatchAsync"/>.</summary>
    /// <param name="instructions">What the operator must do first, one thing on each line. It is empty if there is nothing.</param>
    /// <param name="wait">The time for the picture to return.</param>
    /// <param name="window">How long to watch after that, at the most.</param>
    /// <param name="ct">Stops the wait.</param>
    /// <returns>The window, or null if nobody is there to watch.</returns>
    Task<FailureSample?> WatchAsync(string instructions, TimeSpan wait, TimeSpan window, CancellationToken ct) =>
        throw new NotSupportedException("This operator answers only in lines.");
}
