namespace Bench.Cli;

/// <summary>Single keys from the console, which are not echoed. .NET restores the terminal's modes when the process ends.</summary>
internal static class ConsoleKeys
{
    /// <summary>Whether a person can press a key and see the line that answers it.</summary>
    public static bool AreAvailable => !Console.IsInputRedirected && !Console.IsErrorRedirected;

    /// <summary>The next key, or null if none is waiting.</summary>
    public static ConsoleKey? TryRead() => Console.KeyAvailable ? Console.ReadKey(intercept: true).Key : null;
}
