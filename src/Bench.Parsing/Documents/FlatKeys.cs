using System.Collections;
using System.Globalization;
using System.Reflection;
using static System.FormattableString;

namespace Bench.Parsing;

/// <summary>One value under a key such as <c>Search:Gate</c>, and where it was written.</summary>
public sealed record FlatValue(string Key, string? Value, string Place);

/// <summary>Documents as <c>Key:Sub</c> values: the form of <c>--set</c>, of variables, and of the settings in a journal.</summary>
public static class FlatKeys
{
    const string EscapedColon = "%3A";

    /// <summary>Every value of a record, in a form that <see cref="Binder"/> reads back.</summary>
    public static IReadOnlyDictionary<string, string?> Of(object record)
    {
        var values = new OrderedDictionary<string, string?>();
        Add(values, "", record);
        return values;
    }

    /// <summary>The values of a document. An empty list or section is an empty value.</summary>
    public static IEnumerable<FlatValue> Leaves(Node node, string key = "") => node switch
    {
        ValueNode value => [new(key, value.Text, node.Place)],
        ListNode { Items.Count: > 0 } list => list.Items.SelectMany((item, i) => Leaves(item, Join(key, Invariant($"{i}")))),
        SectionNode { Members.Count: > 0 } section =>
            section.Members.SelectMany(member => Leaves(member.Value, Join(key, Escape(member.Key)))),
        _ => key == "" ? [] : [new(key, "", node.Place)],
    };

    /// <summary>Builds a document. Of two values for one key, the later one is used.</summary>
    public static SectionNode ToNode(IEnumerable<FlatValue> values, string place) =>
        Section([.. values.Select(value => (Split(value), value))], 0, place);

    /// <summary>Appends one name to a flat key.</summary>
    public static string Join(string key, string part) => key == "" ? part : $"{key}:{part}";

    /// <summary>A dictionary's key as one part of a flat key, even if it contains a colon.</summary>
    public static string Escape(string part) => part.Replace(":", EscapedColon);

    /// <summary>The reverse of <see cref="Escape"/>.</summary>
    public static string Unescape(string part) => part.Replace(EscapedColon, ":");

    static string[] Split(FlatValue value)
    {
        var path = value.Key.Split(':');
        return path.Length <= Node.MostDepth ? path : throw new InputException(
            Invariant($"{value.Place}: The nesting is deeper than the limit of {Node.MostDepth}."), "Check the key.");
    }

    static SectionNode Section(List<(string[] Path, FlatValue Value)> values, int depth, string place)
    {
        List<Member> members = [];
        foreach (var group in values.GroupBy(value => value.Path[depth], StringComparer.OrdinalIgnoreCase))
        {
            var entries = group.ToList();
            var last = entries[^1].Value;
            var lastLeaf = entries.FindLastIndex(entry => entry.Path.Length == depth + 1);
            Node node = lastLeaf == entries.Count - 1
                ? new ValueNode(last.Place, last.Value)
                : Section(entries[(lastLeaf + 1)..], depth + 1, last.Place);
            members.Add(new(Unescape(group.Key), last.Place, node));
        }

        return new(place, members);
    }

    static void Add(OrderedDictionary<string, string?> values, string key, object? value)
    {
        if (value is Node node)
        {
            Leaves(node, key).ToList().ForEach(leaf => values[leaf.Key] = leaf.Value);
        }
        else if (value is null || Scalars.Covers(value.GetType()))
        {
            values[key] = value is null ? null : Scalars.Format(value);
        }
        else
        {
            var before = values.Count;
            foreach (var (name, part) in Parts(value))
            {
                Add(values, Join(key, Escape(name)), part);
            }

            if (values.Count == before && key != "")
            {
                values[key] = "";
            }
        }
    }

    static IEnumerable<(string Name, object? Value)> Parts(object value) => value switch
    {
        IDictionary map => map.Keys.Cast<object>().Select(key => (Scalars.Format(key), map[key])),
        IEnumerable list => list.Cast<object?>().Select((item, i) => (i.ToString(CultureInfo.InvariantCulture), item)),
        _ => Binder.KeysOf(value.GetType()).Where(property => IsSet(value, property.Name))
            .Select(property => (property.Name, property.GetValue(value))),
    };

    // A property that cannot be null says that it is unset by the usual .NET convention, a method ShouldSerializeName.
    static bool IsSet(object record, string name) =>
        record.GetType().GetMethod($"ShouldSerialize{name}", BindingFlags.NonPublic | BindingFlags.Instance)?.Invoke(record, null)
            is not false;
}
