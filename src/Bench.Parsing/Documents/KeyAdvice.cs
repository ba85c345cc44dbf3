using System.Collections;

namespace Bench.Parsing;

/// <summary>What to tell a user whose key is not known: it is misspelt, or it is in the wrong section.</summary>
internal static class KeyAdvice
{
    const int MostSuggestions = 3;

    /// <param name="key">The key as written.</param>
    /// <param name="section">The section that it is in.</param>
    /// <param name="type">That section's record.</param>
    /// <param name="root">The whole document's record.</param>
    public static string For(string key, SectionNode section, Type type, Type root)
    {
        var siblings = Binder.KeysOf(type).Select(property => property.Name).ToList();
        var belongsHere = siblings.Exists(name => Means(key, name));
        var otherPlaces = belongsHere ? [] : PathsIn(root).Where(path => Means(key, path[^1])).ToList();
        if (otherPlaces.Count == 0)
        {
            return Names.Suggest(key, siblings.Select(name => NameLike(section, name)));
        }

        var opening = Names.Nearest(key, siblings) is { } near ? $"Did you mean '{NameLike(section, near)}'? If not, it" : "It";
        return $"{opening} belongs in another section: {string.Join(" or ", otherPlaces.Take(MostSuggestions).Select(Written))}"
            + (otherPlaces.Count > MostSuggestions ? ", and so on." : ".");

        string Written(string[] path) => string.Join(':', path.Select(name => NameLike(section, name)));
    }

    /// <summary>Plans are in camel case, settings in Pascal case and models in snake case: a name in a message follows the file.</summary>
    public static string NameLike(SectionNode section, string name) => section.Members switch
    {
        var members when members.Count(member => member.Key.Contains('_')) > members.Count / 2 =>
            System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(name),
        [{ Key: [var first, ..] }, ..] when char.IsLower(first) => char.ToLowerInvariant(name[0]) + name[1..],
        _ => name,
    };

    // People leave out the unit that ends a key.
    static bool Means(string key, string name) => Spelling.Same(key, name) || Spelling.Same(key + Unit.OfKey(name).Symbol, name);

    static IEnumerable<string[]> PathsIn(Type type) =>
        from property in Binder.KeysOf(type)
        from rest in (IsRecord(property.PropertyType) ? PathsIn(property.PropertyType) : []).Prepend([])
        select rest.Prepend(property.Name).ToArray();

    static bool IsRecord(Type type) =>
        type.IsClass && !Scalars.Covers(type) && !type.IsAssignableTo(typeof(IEnumerable)) && !type.IsAssignableTo(typeof(Node));
}
