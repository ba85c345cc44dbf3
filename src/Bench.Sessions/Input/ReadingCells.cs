using static Bench.Core.PlainText;

namespace Bench.Sessions;

/// <summary>Reads the cells of a readings file as numbers in a range, as counts, or as words.</summary>
internal sealed class ReadingCells(TableNumbers numbers)
{
    const int MostWords = 1000;

    // A long file repeats a few names, modes and lists of paths many thousands of times.
    readonly Dictionary<(int Column, string Cell), object> words = [];

    public TableNumbers Numbers => numbers;

    public double? Within(TableRow row, Heading? column, Unit unit, double least, double most)
    {
        var value = numbers.Read(row, column, unit);
        if (value < least || value > most)
        {
            var range = $"Give a value from {Core.Numbers.Format(least)} to {Core.Numbers.Format(most)}.";
            throw numbers.Error(row, column!, $"{Quote(row[column])} is out of range.", range);
        }

        return value;
    }

    public long? Count(TableRow row, Heading? column, long most) => numbers.Read(row, column, Unit.None, canBeThousands: true) switch
    {
        null => null,
        { } value when double.IsInteger(value) && value >= 0 && value <= most => (long)value,
        _ => throw numbers.Error(row, column!, $"{Quote(row[column])} is not a count.", "Give a whole number, 0 or more."),
    };

    public object? Word(TableRow row, Heading? column, Func<string, object> parse)
    {
        var cell = row[column];
        if (cell == "")
        {
            return null;
        }

        try
        {
            if (!words.TryGetValue((column!.Index, cell), out var value))
            {
                // The export puts an apostrophe before text that a spreadsheet would read as a formula.
                value = parse(cell is ['\'', '=' or '+' or '-' or '@', ..] ? cell[1..] : cell);
                if (words.Count == MostWords)
                {
                    words.Clear();
                }

                words[(column.Index, cell)] = value;
            }

            return value;
        }
        catch (InputException error)
        {
            throw numbers.Error(row, column!, error.Cause, error.Remedy);
        }
    }
}
