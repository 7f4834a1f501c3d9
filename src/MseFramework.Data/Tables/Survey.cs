using System.Runtime.InteropServices;

namespace MseFramework.Data.Tables;

/// <summary>What a first pass over a table shows: a profile of each column, and the first rows.</summary>
internal sealed class Survey
{
    public const int MostSampled = 10_000;

    // Of a very wide table, fewer rows and fewer values of each column are kept.
    private const int MostSampledCells = 1 << 19;
    private const int MostValues = 1 << 18;
    private const int Fewest = 32;

    private readonly List<string[]> sample = [];
    private readonly Dictionary<int, int> distinct = [];
    private readonly Dictionary<int, int[]> meanings = [];
    private readonly Spellings spellings;

    /// <param name="table">The table.</param>
    /// <param name="spellings">What its cells mean.</param>
    /// <param name="mostRows">Where to stop.</param>
    public Survey(Table table, Spellings spellings, long mostRows = long.MaxValue)
    {
        this.spellings = spellings;
        var width = Math.Max(1, table.Columns.Count);
        var mostSampled = Math.Clamp(MostSampledCells / width, Fewest, MostSampled);
        var mostDistinct = Math.Clamp(MostValues / width, Fewest, ColumnProfile.MostDistinct);
        Profiles = [.. table.Columns.Select(_ => new ColumnProfile(mostDistinct))];
        Predicate<string> isOff = cell => spellings.Of(cell) == Mark.Off;
        foreach (var (_, _, cells) in table.Rows(null))
        {
            if (Array.Exists(cells, Spellings.IsTotalLabel) && !Array.Exists(cells, isOff))
                continue;
            for (var column = 0; column < cells.Length; column++)
                Profiles[column].Add(cells[column], spellings.Of(cells[column]));
            Rows++;
            if (Rows <= mostSampled)
                sample.Add(cells);
            if (Rows == mostRows)
                break;
        }
    }

    public ColumnProfile[] Profiles { get; }

    public IReadOnlyList<string[]> Sample => sample;

    public long Rows { get; }

    /// <summary>The columns in which every value means the same: on the list.</summary>
    public IReadOnlyList<int> FilledLists { get; init; } = [];

    /// <summary>How many different values the column has among the first rows.</summary>
    public int Distinct(int column) => distinct.TryGetValue(column, out var known)
        ? known
        : distinct[column] = sample.DistinctBy(cells => cells[column]).Count();

    /// <summary>How many pairs of the first rows agree in all these columns.</summary>
    public double PairsAlikeIn(IReadOnlyCollection<int> columns) => Tally(columns).Sum(rows => rows * (rows - 1) / 2);

    /// <summary>How many of the first rows have each combination of meanings in these columns.</summary>
    public List<double> Tally(IReadOnlyCollection<int> columns)
    {
        // Each column parts the groups further, until every row stands alone.
        var groups = new int[sample.Count];
        var parts = new Dictionary<long, int>();
        foreach (var column in columns.TakeWhile(_ => parts.Count < groups.Length))
        {
            var own = MeaningsIn(column);
            parts.Clear();
            for (var row = 0; row < groups.Length; row++)
                groups[row] = NumberOf((long)groups[row] * MostSampled + own[row], parts);
        }
        return [.. groups.CountBy(group => group).Select(alike => (double)alike.Value)];
    }

    private static int NumberOf<T>(T key, Dictionary<T, int> numbers) where T : notnull
    {
        ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, key, out var isKnown);
        return isKnown ? number : number = numbers.Count - 1;
    }

    private int[] MeaningsIn(int column)
    {
        if (meanings.TryGetValue(column, out var known))
            return known;
        var numbers = new Dictionary<string, int>();
        return meanings[column] = [.. sample.Select(cells => NumberOf(Meaning(cells[column], column), numbers))];
    }

    private string Meaning(string cell, int column) => spellings.Of(cell) switch
    {
        Mark.On => "1",
        Mark.Off or Mark.Blank => "0",
        var mark when FilledLists.Contains(column) => mark == Mark.Other ? "1" : "0",
        _ => cell,
    };
}
