namespace Bench.Drivers;

/// <summary>Advice that several failures share.</summary>
static class Remedies
{
    public const string WrongAddress = "Check that Resource is this instrument's address, and that two addresses are not swapped.";
    public const string Unreadable = "Compare the command with the instrument's manual. If the reply is right, describe it under Replies.";
}
