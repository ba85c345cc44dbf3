namespace Bench.Core;

/// <summary>A failure that the user can correct. Its message is complete, and is shown with no stack trace.</summary>
public abstract class BenchException : Exception
{
    /// <summary>For a library that adds its own kind of failure.</summary>
    protected BenchException(string message, string cause, string remedy, Exception? inner)
        : base(message, inner) => (Cause, Remedy) = (cause, remedy);

    /// <summary>What went wrong.</summary>
    public string Cause { get; }

    /// <summary>What to do about it.</summary>
    public string Remedy { get; }
}

/// <summary>A bad argument, setting or file.</summary>
/// <param name="cause">What is wrong, starting with the place if there is one.</param>
/// <param name="remedy">What to do about it.</param>
/// <param name="inner">The underlying failure, if any.</param>
public sealed class InputException(string cause, string remedy, Exception? inner = null)
    : BenchException($"{cause}\n  fix: {remedy}", cause, remedy, inner)
{
    /// <summary>The same error, with a place (such as a line of a file) before its cause.</summary>
    public InputException At(string place) => new($"{place}: {Cause}", Remedy, this);

    /// <summary>Adds a place to the errors of a parser that does not know where its text came from.</summary>
    public static T Within<T>(string place, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error)
        {
            throw error.At(place);
        }
    }

    /// <summary>Adds a place to the errors of a check.</summary>
    public static void Within(string place, Action check) => Within(place, () =>
    {
        check();
        return true;
    });
}

/// <summary>The instruments answer, but their readings cannot give a figure.</summary>
/// <param name="cause">What was seen.</param>
/// <param name="remedy">What to do about it.</param>
public sealed class MeasurementException(string cause, string remedy) : BenchException($"{cause}\n  fix: {remedy}", cause, remedy, null);

/// <summary>An instrument could not be reached, refused a command, or gave an answer that cannot be trusted.</summary>
/// <param name="who">The instrument.</param>
/// <param name="command">What was sent, if the failure belongs to one command.</param>
/// <param name="cause">What went wrong.</param>
/// <param name="remedy">What to do about it.</param>
/// <param name="inner">The underlying failure, if any.</param>
public sealed class InstrumentException(InstrumentId who, string? command, string cause, string remedy, Exception? inner = null)
    : BenchException($"{who}\n{(command is null ? "" : $"  sent:  {command}\n")}  cause: {cause}\n  fix:   {remedy}", cause, remedy, inner)
{
    /// <summary>The instrument that failed.</summary>
    public InstrumentId Who { get; } = who;
}
