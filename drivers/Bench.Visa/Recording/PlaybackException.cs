using Bench.Core;

namespace Bench.Visa;

/// <summary>What was asked of a <see cref="Playback"/> is not what was recorded. Trying again cannot help.</summary>
sealed class PlaybackException : BenchException
{
    const string Advice = "The drivers or the procedure differ from those that made the session. Replay it without --wire.";

    internal PlaybackException(string difference)
        : base($"{difference}\n  fix: {Advice}", difference, Advice, null)
    {
    }
}
