namespace Bench.Parsing;

/// <summary>A part of a document that a user wrote, before it has a type.</summary>
/// <param name="Place">Where it was written, for messages: a file with its line and column, a variable or a flag.</param>
public abstract record Node(string Place)
{
    /// <summary>How deep a document may nest.</summary>
    public const int MostDepth = 32;
}

/// <summary>A single value. Its text is null for JSON's <c>null</c>.</summary>
public sealed record ValueNode(string Place, string? Text) : Node(Place);

/// <summary>A list.</summary>
public sealed record ListNode(string Place, IReadOnlyList<Node> Items) : Node(Place);

/// <summary>A key, the place of that key, and its value.</summary>
public sealed record Member(string Key, string Place, Node Value);

/// <summary>Keys and their values, in the order written.</summary>
public sealed record SectionNode(string Place, IReadOnlyList<Member> Members) : Node(Place)
{
    /// <summary>The value of a key, however it is spelt, or null.</summary>
    public Node? this[string key] => Members.FirstOrDefault(member => Spelling.Same(member.Key, key))?.Value;

    /// <summary>The section without some keys.</summary>
    public SectionNode Without(params string[] keys) =>
        this with { Members = [.. Members.Where(member => !keys.Any(key => Spelling.Same(member.Key, key)))] };
}
