using static Bench.Core.PlainText;

namespace Bench.Sessions;

/// <summary>Reads a table's cells as numbers. Whether 14.000 is fourteen or fourteen thousand is learnt from the other cells.</summary>
/// <param name="table">The table.</param>
/// <param name="columns">The columns that contain numbers.</param>
internal sealed class TableNumbers(InputTable table, params Heading?[] columns)
{
    const int RowsOfEvidence = 1000;

    readonly Lazy<char?> decimalMark = new(() => FindDecimalMark(table, columns));

    /// <summary>A cell's value in a unit, or null if it is empty. The cell's own unit comes first, then the heading's.</summary>
    /// <param name="row">The row.</param>
    /// <param name="column">The column, if the table has it.</param>
    /// <param name="unit">The unit wanted.</param>
    /// <param name="factor">How many of that unit the heading's is.</param>
    /// <param name="canBeThousands">Whether a value of 1000 or more makes sense in the column.</param>
    public double? Read(TableRow row, Heading? column, Unit unit, double factor = 1, bool canBeThousands = false)
    {
        var cell = row[column];
        if (cell == "")
        {
            return null;
        }

        if ((!canBeThousands || !cell.Contains('.')) && Numbers.TryParse(cell, out var plain))
        {
            return Unit.Scale(plain, factor);
        }

        var number = TypedNumber.Split(cell.TrimStart('\'')) ?? throw NotANumber(row, column!);
        var value = ValueOf(number, row, column!, canBeThousands);
        var itsFactor = number.Suffix == "" ? factor : unit.FactorOf(number.Suffix);
        return value is null || itsFactor is null ? throw NotANumber(row, column!) : Unit.Scale(value.Value, itsFactor.Value);
    }

    public InputException Error(TableRow row, Heading column, string cause, string remedy) =>
        new InputException(cause, remedy).At($"{table.PlaceOf(row.Line)}, under {column}");

    public InputException Missing(TableRow row, Heading column) =>
        Error(row, column, "The cell is empty.", "Fill it in, or delete the row.");

    double? ValueOf(TypedNumber number, TableRow row, Heading column, bool canBeThousands)
    {
        if (!number.CouldBeGrouped)
        {
            return number.Read('.') ?? number.Read(',');
        }

        if (!canBeThousands)
        {
            return number.Read(number.Digits.Contains('.') ? '.' : ',');
        }

        var mark = decimalMark.Value ?? throw Ambiguous(row, column, number);
        return number.Read(mark);
    }

    static char? FindDecimalMark(InputTable table, Heading?[] columns)
    {
        var marks = table.Rows().Take(RowsOfEvidence).SelectMany(row => columns.Select(column => TypedNumber.Split(row[column])))
            .OfType<TypedNumber>().Where(number => !number.CouldBeGrouped)
            .Select(number => (number.Read('.'), number.Read(',')) switch
            {
                (not null, null) => '.',
                (null, not null) => ',',
                _ => default(char?),
            })
            .OfType<char>().Distinct().ToList();
        return marks switch
        {
            [var only] => only,
            [] when table.IsCommaSeparated => '.',
            _ => null,
        };
    }

    InputException NotANumber(TableRow row, Heading column) =>
        Error(row, column, $"{Quote(row[column])} is not a number in this column's unit.", "Correct the cell, or delete the row.");

    InputException Ambiguous(TableRow row, Heading column, TypedNumber number) => Error(
        row,
        column,
        $"The mark in {Quote(row[column])} could be a decimal mark, or a thousands separator.",
        $"Write {number.Digits}0 for a decimal number, or {number.Digits.Replace(",", "").Replace(".", "")} for a whole number.");
}
