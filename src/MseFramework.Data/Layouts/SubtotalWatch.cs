using MseFramework.Data.Grids;

namespace MseFramework.Data.Layouts;

/// <summary>
/// Finds a level of some column, or a sheet, that is the sum of the others, whatever it is called. Reading it would count people twice.
/// </summary>
internal sealed class SubtotalWatch(Table table, int[] columns)
{
    private const int MostCells = 5000;

    private readonly Dictionary<string, Level>[] levels = [.. columns.Select(_ => new Dictionary<string, Level>())];

    public void Add(Row row, Cell cell, double count)
    {
        for (var i = 0; i < columns.Length; i++)
        {
            if (!levels[i].TryGetValue(row.Cells[columns[i]], out var level))
                levels[i][row.Cells[columns[i]]] = level = new(row.Place, []);
            if (count > 0 && level.Counts.Count < MostCells)
                level.Counts[cell] = level.Counts.GetValueOrDefault(cell) + count;
        }
    }

    public void RefuseIfFound()
    {
        foreach (var (column, all) in columns.Zip(levels).Where(pair => pair.Second.Values.Count(level => level.Counts.Count > 0) > 2))
        {
            var (name, largest) = all.MaxBy(level => level.Value.Counts.Values.Sum());
            var sums = all.Values.SelectMany(level => level.Counts).GroupBy(pair => pair.Key, pair => pair.Value).ToList();
            var isHalfOfAll = sums.All(cell => cell.Sum() == 2 * largest.Counts.GetValueOrDefault(cell.Key));
            if (sums.Count > 1 && largest.Counts.Values.Sum() >= 10 && isHalfOfAll)
            {
                var cure = column == table.SheetColumn ? "sheets with 'sheet'" : "rows with 'where'";
                throw largest.First.Refuse(
                    $"{Wording.Quote(name)} in {table.Describe(column)} is exactly the sum of the others, " +
                    $"so reading it would count people twice. Choose the {cure} under 'data'.");
            }
        }
    }

    private sealed record Level(Place First, Dictionary<Cell, double> Counts);
}
