namespace Bench.Lab;

/// <summary>How much a <see cref="Message"/> matters. The first three come only where <c>Serilog:ConsoleLevel</c> asks for them.</summary>
public enum MessageLevel
{
    /// <summary>An exchange with an instrument.</summary>
    Verbose,

    /// <summary>A reading.</summary>
    Debug,

    /// <summary>A step of a run.</summary>
    Information,

    /// <summary>Something that the user should be told, such as which file was written.</summary>
    Note,

    /// <summary>Something that may affect the results.</summary>
    Warning,

    /// <summary>A failure.</summary>
    Error,
}

/// <summary>Text for the user. The wording may change between versions.</summary>
/// <param name="Level">How much it matters.</param>
/// <param name="Text">One or more lines.</param>
public sealed record Message(MessageLevel Level, string Text);

internal static class Messages
{
    public static void Note(this Workspace workspace, string text) => workspace.OnMessage?.Invoke(new(MessageLevel.Note, text));

    public static void Warn(this Workspace workspace, string text) => workspace.OnMessage?.Invoke(new(MessageLevel.Warning, text));

    public static void Error(this Workspace workspace, string text) => workspace.OnMessage?.Invoke(new(MessageLevel.Error, text));

    /// <summary>For reading a file that a later step reads again, so that its warnings are given once.</summary>
    public static Workspace Silent(this Workspace workspace) => workspace with { OnMessage = null };

    /// <summary>Text with its lines kept, and any other control character made visible.</summary>
    public static string Printable(string text) =>
        string.Join('\n', text.Replace('\u00A0', ' ').ReplaceLineEndings("\n").Split('\n').Select(PlainText.Clean));

    /// <summary>A path as one word of a command that is suggested to the user.</summary>
    public static string AsArgument(string path) => path.Contains(' ') ? $"\"{path}\"" : path;

    /// <summary>A reading in a few words: the setting, and the error ratio or how its window ended.</summary>
    public static string Describe(Reading reading)
    {
        var setting = reading.EchoLevelDb is { } level ? $"echo {new Db(level)}" : $"att {new Db(reading.AttenuationDb)}";
        if (reading.Ratio is not { } ratio)
        {
            return $"{setting}, {(reading.GateS == 0 ? "no picture" : "no lock")}";
        }

        if (reading.Failures is { } failures)
        {
            return $"{setting}, {(failures == 0 ? "clean for" : "failed after")} {Numbers.Format(reading.GateS, "0.0#")} s";
        }

        return $"{setting}, {(reading.Packets is null ? "BER" : "PER")} {Numbers.Format(ratio, "0.0e0")}";
    }
}
