namespace Bench.Sessions;

/// <summary>The columns of a readings file that give what one kind of criterion counts.</summary>
internal interface IReadingColumns
{
    bool ArePresent { get; }

    /// <summary>Says which columns are wanted, for a file that lacks them.</summary>
    string Missing { get; }

    bool HasValue(TableRow row);

    /// <summary>Adds a row's counts and its ratio to the reading.</summary>
    ReadingRow Read(ReadingCells cells, TableRow row, ReadingRow reading, bool mayBeLocked);
}
