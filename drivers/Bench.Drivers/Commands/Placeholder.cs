namespace Bench.Drivers;

/// <summary>A placeholder of a command template, and its value: a number, or the index of one of the template's words.</summary>
/// <param name="Name">The name between the braces.</param>
/// <param name="Value">The number or the index.</param>
/// <param name="Format">How the number is written, unless the template says otherwise.</param>
/// <param name="Choices">What each word stands for, if this is a choice.</param>
readonly record struct Placeholder(string Name, double Value, string Format = "0.######", string? Choices = null)
{
    /// <summary>Whether a template may leave out the word for the last choice.</summary>
    public bool IsLastChoiceOptional { get; init; }

    public static Placeholder Choice(string name, int index, string choices) => new(name, index, Choices: choices);
}
