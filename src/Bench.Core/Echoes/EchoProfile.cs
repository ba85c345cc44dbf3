namespace Bench.Core;

/// <summary>A channel: the direct path, which is implied, and its echoes.</summary>
/// <param name="Name">What tables and reports call it.</param>
/// <param name="Echoes">The echoes, relative to the direct path.</param>
public sealed record EchoProfile(string Name, IReadOnlyList<Echo> Echoes)
{
    /// <summary>The direct path alone.</summary>
    public static EchoProfile None { get; } = new("none", []);

    /// <summary>ΣP, the echoes' total power relative to the direct path.</summary>
    public double TotalPower => Echoes.Sum(echo => echo.Power);

    /// <summary>A profile that is named after its echoes.</summary>
    public static EchoProfile Of(params IReadOnlyList<Echo> echoes) => echoes.Count == 0 ? None : new(string.Join(' ', echoes), echoes);

    /// <summary>The same echoes, with another level for the last one.</summary>
    public EchoProfile WithLastLevel(Db level) => Of([.. Echoes.SkipLast(1), Echoes[^1] with { Level = level }]);

    /// <summary>Profiles are equal when their names and their echoes are.</summary>
    public bool Equals(EchoProfile? other) => other is not null && Name == other.Name && Echoes.SequenceEqual(other.Echoes);

    /// <inheritdoc />
    public override int GetHashCode() => HashCode.Combine(Name, Echoes.Count);

    /// <inheritdoc />
    public override string ToString() => Name;
}
