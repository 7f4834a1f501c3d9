namespace MseFramework.Data.Layouts;

/// <summary>Rows taken evenly from a stream of any length, each with its number of people.</summary>
/// <param name="factsOf">All that is kept of a row's cells, which may be very many.</param>
internal sealed class RowSample(Func<string[], bool[]> factsOf)
{
    private const int MostRows = 2000;

    private List<(bool[] Facts, double People)> rows = [];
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
        rows.Add((factsOf(cells), people));
        if (rows.Count == MostRows)
        {
            rows = [.. rows.Where((_, index) => index % 2 == 0)];
            stride *= 2;
        }
    }

    public double Share(Func<bool[], bool> holds) =>
        rows.Count == 0 ? 0 : rows.Where(row => holds(row.Facts)).Sum(row => row.People) / People;
}
