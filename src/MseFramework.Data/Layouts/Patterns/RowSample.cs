namespace MseFramework.Data.Layouts;

/// <summary>Rows taken evenly from a stream of any length, each with its number of people.</summary>
internal sealed class RowSample
{
    private const int MostRows = 2000;
    private const int MostCells = 1 << 18;

    private List<(string[] Cells, double People)> rows = [];
    private long seen;
    private long stride = 1;

    public double People => rows.Sum(row => row.People);

    public void Add(string[] cells, double people)
    {
        // The stride is a power of two.
        var isTaken = (seen & (stride - 1)) == 0;
        seen++;
        if (!isTaken)
            return;
        rows.Add((cells, people));
        if (rows.Count >= Math.Clamp(MostCells / cells.Length, 16, MostRows) && rows.Count % 2 == 0)
        {
            rows = [.. rows.Where((_, index) => index % 2 == 0)];
            stride *= 2;
        }
    }

    public double Share(Func<string[], bool> holds) =>
        rows.Count == 0 ? 0 : rows.Where(row => holds(row.Cells)).Sum(row => row.People) / People;
}
