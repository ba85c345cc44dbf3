using System.Collections;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using static Bench.Core.PlainText;

namespace Bench.Parsing;

/// <summary>
/// Fills a record from what a user wrote. Its keys are the record's public init properties; one that is left out keeps its default,
/// unless it is <c>required</c> or positional. A property may be one of the <see cref="Scalars"/>, a list, a dictionary, another record,
/// or a <see cref="Node"/>, which is kept as it is to be bound later.
/// </summary>
public sealed class Binder
{
    readonly NullabilityInfoContext nullability = new();
    readonly Type root;

    Binder(Type root) => this.root = root;

    /// <summary>Binds JSON text. Messages call it <paramref name="source"/>.</summary>
    public static T FromJson<T>(string json, string source)
        where T : class => Bind<T>(JsonText.Parse(json, source));

    /// <summary>Binds <c>Key:Sub</c> values, such as those of <see cref="FlatKeys.Of"/>.</summary>
    public static T FromFlat<T>(IEnumerable<KeyValuePair<string, string?>> values, string source)
        where T : class => Bind<T>(FlatKeys.ToNode(values.Select(pair => new FlatValue(pair.Key, pair.Value, source)), source));

    /// <summary>Binds a node.</summary>
    /// <param name="node">What the user wrote.</param>
    /// <param name="over">The defaults, which are not changed. Records and dictionaries merge, and lists are replaced.</param>
    /// <param name="path">The node's own key, for messages.</param>
    public static T Bind<T>(Node node, T? over = null, string path = "")
        where T : class => (T)new Binder(typeof(T)).Read(node, new(typeof(T), null, path, Unit.None, null), over)!;

    /// <summary>The properties of a record that are its keys.</summary>
    public static IEnumerable<PropertyInfo> KeysOf(Type type) =>
        type.GetProperties(BindingFlags.Public | BindingFlags.Instance).Where(property => property.SetMethod is { IsPublic: true });

    object? Read(Node node, Slot slot, object? current)
    {
        var type = Nullable.GetUnderlyingType(slot.Type) ?? slot.Type;
        var canBeEmpty = type.IsAssignableTo(typeof(IEnumerable)) || type.IsAssignableTo(typeof(Node));
        if (node is ValueNode { Text: null } || (node is ValueNode { Text: "" } && !canBeEmpty))
        {
            if (slot.Nullability?.ReadState != NullabilityState.Nullable)
            {
                throw slot.Error(node.Place, "There is no value.", "Give it one, or leave the key out.");
            }

            return null;
        }

        if (type.IsAssignableTo(typeof(Node)))
        {
            return type == typeof(SectionNode) ? AsSection(node, slot) : node;
        }

        if (Scalars.Covers(type))
        {
            return node is ValueNode { Text: { } text }
                ? ReadScalar(text, type, slot, node.Place)
                : throw slot.Error(node.Place, "This takes one value, not a list or a section.", "Give it a single value.");
        }

        if (!type.IsAssignableTo(typeof(IEnumerable)))
        {
            return ReadRecord(AsSection(node, slot), type, slot, current);
        }

        return type.GenericTypeArguments.Length == 2 ? ReadDictionary(AsSection(node, slot), slot, current) : ReadList(node, slot);
    }

    static object ReadScalar(string text, Type type, Slot slot, string place) => slot.Try(place, () =>
    {
        var value = Scalars.Parse(type, text, slot.Unit);
        if (slot.Range is { } range)
        {
            Scalars.CheckRange(value, range, slot.Unit);
        }

        return value;
    });

    static SectionNode AsSection(Node node, Slot slot) => node switch
    {
        SectionNode section => section,
        ValueNode { Text: "" } => new(node.Place, []),
        _ => throw slot.Error(
            node.Place, "This takes keys of its own, not a value or a list.", $"Write {{ \"key\": value }}, or set {slot.Path}:KEY=value."),
    };

    object ReadList(Node node, Slot slot)
    {
        var itemType = slot.Type.GetElementType() ?? slot.Type.GenericTypeArguments[0];
        var itemNullability = slot.Nullability?.ElementType ?? slot.Nullability?.GenericTypeArguments[0];
        var list = (IList)Activator.CreateInstance(typeof(List<>).MakeGenericType(itemType))!;
        IEnumerable<Node> items = node switch
        {
            ListNode many => many.Items,
            ValueNode { Text: "" } => [],
            ValueNode { Text: { } text } when itemType == typeof(Delay) =>
                slot.Try(node.Place, () => Quantities.ParseDelays(text)).Select(delay => new ValueNode(node.Place, Scalars.Format(delay))),
            SectionNode flat when flat.Members.All(member =>
                IndexOf(member) >= 0) => flat.Members.OrderBy(IndexOf).Select(item => item.Value),
            _ => [node],
        };
        foreach (var item in items)
        {
            list.Add(Read(item, slot with { Type = itemType, Nullability = itemNullability }, null));
        }

        if (!slot.Type.IsArray)
        {
            return list;
        }

        var array = Array.CreateInstance(itemType, list.Count);
        list.CopyTo(array, 0);
        return array;

        static int IndexOf(Member member) => int.TryParse(member.Key, NumberStyles.None, CultureInfo.InvariantCulture, out var i) ? i : -1;
    }

    IDictionary ReadDictionary(SectionNode section, Slot slot, object? current)
    {
        var types = slot.Type.GenericTypeArguments;
        object[] comparer = types[0] == typeof(string) ? [StringComparer.OrdinalIgnoreCase] : [];
        var map = (IDictionary)Activator.CreateInstance(typeof(Dictionary<,>).MakeGenericType(types), comparer)!;
        foreach (DictionaryEntry entry in current as IDictionary ?? new Hashtable())
        {
            map[entry.Key] = entry.Value;
        }

        foreach (var member in section.Members)
        {
            var key = slot.Try(member.Place, () => Scalars.Parse(types[0], member.Key, Unit.None));
            var inner =
                slot with { Type = types[1], Nullability = slot.Nullability?.GenericTypeArguments[1], Path = slot.PathOf(member.Key) };
            map[key] = Read(member.Value, inner, map[key]);
        }

        return map;
    }

    object ReadRecord(SectionNode section, Type type, Slot slot, object? current)
    {
        var properties = KeysOf(type).ToList();
        var given = new Dictionary<PropertyInfo, Member>();
        foreach (var member in section.Members)
        {
            var property = properties.Find(candidate => Spelling.Same(candidate.Name, member.Key)) ?? throw slot.Error(
                member.Place, $"There is no key {Quote(member.Key)}.", KeyAdvice.For(member.Key, section, type, root));
            if (!given.TryAdd(property, member))
            {
                throw slot.Error(
                    member.Place, $"{Quote(member.Key)} is the same key as {Quote(given[property].Key)}.", "Keep one of them.");
            }
        }

        var record = current is null ? Create(type, section, slot) : Clone(type, current);
        foreach (var (property, member) in given)
        {
            var inner = new Slot(
                property.PropertyType, nullability.Create(property), slot.PathOf(member.Key), Unit.OfKey(property.Name),
                property.GetCustomAttribute<RangeAttribute>());
            property.SetValue(record, Read(member.Value, inner, property.GetValue(record)));
        }

        return record;
    }

    static object Clone(Type type, object record) => type.GetMethod("<Clone>$")?.Invoke(record, null) ?? record;

    static object Create(Type type, SectionNode section, Slot slot)
    {
        var constructor = type.GetConstructors().MinBy(candidate => candidate.GetParameters().Length);
        var parameters = constructor?.GetParameters() ?? [];
        var needed = KeysOf(type).Where(property => property.IsDefined(typeof(RequiredMemberAttribute))).Select(property => property.Name)
            .Concat(parameters.Where(parameter => !parameter.HasDefaultValue).Select(parameter => parameter.Name!));
        if (needed.FirstOrDefault(name => section[name] is null) is { } missing)
        {
            throw slot.Error(section.Place, $"The key '{KeyAdvice.NameLike(section, missing)}' is missing.", "Add it.");
        }

        return constructor?.Invoke([.. parameters.Select(parameter => parameter.HasDefaultValue ? Type.Missing : null)])
            ?? Activator.CreateInstance(type)!;
    }

    /// <summary>Where a value goes, and what is known of it there.</summary>
    sealed record Slot(Type Type, NullabilityInfo? Nullability, string Path, Unit Unit, RangeAttribute? Range)
    {
        public string PathOf(string key) => Path == "" ? Clean(key) : $"{Path}:{Clean(key)}";

        public InputException Error(string place, string cause, string remedy) => new InputException(cause, remedy).At(Where(place));

        public T Try<T>(string place, Func<T> read) => InputException.Within(Where(place), read);

        string Where(string place) => Path == "" ? place : $"{place}: {Path}";
    }
}
