using System.Globalization;

namespace MseFramework.Data.Formats;

/// <summary>One sheet, as a single pass over its XML leaves it. Empty rows and trailing cells take no room.</summary>
internal sealed class Grid(Spool spool)
{
    public const int MostColumns = 1 << 14;
    public const int MostRows = 1 << 24;

    private readonly Pile pile = new(spool);
    private readonly List<(int First, int Last)> hidden = [];
    private readonly List<MergedRange> merged = [];
    private string[] cells = [];
    private int filled;
    private int width;

    /// <param name="file">The workbook.</param>
    /// <param name="name">The sheet's name.</param>
    /// <param name="grid">Is asked only if the sheet is read.</param>
    public static Sheet SheetOf(string file, string name, Func<Grid> grid) => new(file, name, () => RowsOf(grid))
    {
        Decimal = DecimalMark.Point,
        IsRigid = true,
        HidesColumn = column => grid().Hides(column),
    };

    /// <summary>The cell for a number as XML writes it.</summary>
    public static string? NumberOf(string? value) =>
        double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? CellText.Of(number)
            : value;

    /// <summary>The cell for a date as XML writes it.</summary>
    public static string? DateOf(string? value) =>
        value is [_, _, _, _, '-', ..] && DateTimeOffset.TryParse(value, CultureInfo.InvariantCulture, out var date)
            ? CellText.Of(date.DateTime)
            : value;

    /// <summary>Puts a cell in the row that is being read.</summary>
    public void Set(long column, string text)
    {
        if (text.Length == 0)
            return;
        if (column >= MostColumns)
            throw new InvalidDataException("A cell lies beyond the last column.");
        if (column >= cells.Length)
            cells = [.. cells, .. Enumerable.Repeat("", (int)column + 1)];
        cells[column] = text;
        filled = Math.Max(filled, (int)column + 1);
    }

    /// <summary>Ends that row, which stands for this many from its line on.</summary>
    /// <returns>How many cells that makes.</returns>
    public long EndRow(long line, bool isHidden, int times = 1)
    {
        if (filled == 0)
            return 0;
        if (line + times - 1 > MostRows)
            throw new InvalidDataException("A cell lies beyond the last row.");
        var row = cells.AsSpan(0, filled);
        pile.Add(line, isHidden, row, times);
        row.Fill("");
        width = Math.Max(width, filled);
        filled = 0;
        return (long)row.Length * times;
    }

    public void Hide(int firstColumn, int lastColumn) => hidden.Add((firstColumn, lastColumn));

    public void Merge(MergedRange range) => merged.Add(range);

    // Damage must show while the rows are taken, where it becomes a refusal.
    private static IEnumerable<RawRow> RowsOf(Func<Grid> grid)
    {
        foreach (var row in grid().Rows())
            yield return row;
    }

    private bool Hides(int column) => hidden.Exists(range => range.First <= column && column <= range.Last);

    private IEnumerable<RawRow> Rows()
    {
        pile.Flush();
        var spans = new MergedCells(merged);
        var line = 1L;
        foreach (var row in pile.Rows(width))
        {
            for (; line < row.Line; line++)
                yield return spans.Reaches(line) ? spans.Fill(new(line, EmptyCells())) : new(line, []);
            yield return spans.Fill(row);
            line++;
        }

        string[] EmptyCells() => [.. Enumerable.Repeat("", width)];
    }
}
