using System.Text.RegularExpressions;

namespace Bench.Sessions;

/// <summary>Finds the echoes that a user means by a built-in name, a file's name, or echoes written out.</summary>
public static partial class EchoSource
{
    /// <summary>Finds a profile. A built-in name comes before a file of the same name.</summary>
    /// <param name="nameOrFile">Such as <c>table2</c>, <c>street.csv</c> or <c>5us:-9dB 14us:-22dB</c>.</param>
    /// <param name="baseDirectory">Where a relative path starts.</param>
    /// <param name="note">Receives a message for each assumption.</param>
    public static EchoProfile Resolve(string nameOrFile, string baseDirectory, Action<string> note)
    {
        if (BuiltInEchoes.Find(nameOrFile) is { } builtIn)
        {
            return builtIn;
        }

        var name = nameOrFile.Trim();
        var path = TextFile.Beside(baseDirectory, name);
        if (name != "" && TableFile.Exists(path))
        {
            return EchoListFile.Read(path, name.Replace('\\', Path.DirectorySeparatorChar), note);
        }

        if (IsWrittenOut(name))
        {
            return EchoProfile.Of(ParseEchoes(name));
        }

        var names = BuiltInEchoes.All.Select(entry => entry.Profile.Name);
        var looksLikePath = name.AsSpan().ContainsAny('/', '\\') || Path.GetExtension(name).Any(char.IsLetter);
        throw looksLikePath
            ? new InputException($"There is no file {PlainText.Clean(path)}.", "Check its name and its folder.")
            : new InputException($"{PlainText.Quote(name)} is neither a built-in echo profile nor a file.", Names.Suggest(name, names));
    }

    /// <summary>Whether text starts as an echo does.</summary>
    internal static bool IsWrittenOut(string text) => text.Contains(':') && TypedNumber.Split(text) is not null;

    /// <summary>Reads echoes with spaces between them, as <see cref="EchoProfile.Of"/> names them.</summary>
    public static IReadOnlyList<Echo> ParseEchoes(string text)
    {
        var echoes = BetweenEchoes().Split(TypedNumber.Tidy(text), EchoListFile.MostPaths + 1);
        return echoes.Length <= EchoListFile.MostPaths
            ? Array.ConvertAll(echoes, Quantities.ParseEcho)
            : throw new InputException(
                $"There are more than the limit of {Numbers.Format(EchoListFile.MostPaths)} paths.", "Keep the strongest.");
    }

    // A space separates two echoes only where a number follows it, and no colon or sign comes before it.
    [GeneratedRegex(@"(?<=[^:\s+-])[,;]?\s+(?=[+-]?[0-9.])|(?<=\p{L})[,;]")]
    private static partial Regex BetweenEchoes();
}
