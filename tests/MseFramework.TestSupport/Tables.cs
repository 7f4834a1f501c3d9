using System.Numerics;

namespace MseFramework.TestSupport;

/// <summary>Tables as arrays: entry h is the count of history h, and entry 0 is unused. The lists are A, B, C and so on.</summary>
public static class Tables
{
    public static IEnumerable<object[]> Seeds(int count) => Enumerable.Range(1, count).Select(seed => new object[] { seed });

    /// <summary>A dense or sparse table with some dependence, of people who differ in how easily they are seen.</summary>
    public static double[] Random(Random random, int lists, int? people = null)
    {
        var table = new double[1 << lists];
        var reach = random.Next(3) switch { 0 => 0.15, 1 => 0.35, _ => 0.7 };
        var chances = Enumerable.Range(0, lists).Select(_ => reach * (0.2 + 0.8 * random.NextDouble())).ToArray();
        for (var left = people ?? random.Next(10, random.Next(2) == 0 ? 80 : 1500); left > 0 || table.Skip(1).Sum() == 0; left--)
        {
            var (history, ease) = (0, 0.6 + 0.8 * random.NextDouble());
            for (var list = 0; list < lists; list++)
            {
                var dependence = list % 2 == 1 && (history & 1) != 0 ? 1.5 : 1;
                history |= random.NextDouble() < ease * chances[list] * dependence ? 1 << list : 0;
            }
            table[history]++;
        }
        table[0] = 0;
        return table;
    }

    /// <summary>The main effects and a random hierarchical set of interactions, as masks.</summary>
    public static int[] RandomModel(Random random, int lists)
    {
        var (model, density) = (Enumerable.Range(0, lists).Select(list => 1 << list).ToList(), random.NextDouble());
        foreach (var term in Enumerable.Range(1, (1 << lists) - 2).Where(term => Order(term) is 2 or 3).OrderBy(Order))
        {
            if (Subsets(term).All(model.Contains) && random.NextDouble() < density)
                model.Add(term);
        }
        return [.. model];
    }

    public static int ListsOf(double[] table) => BitOperations.Log2((uint)table.Length);

    public static int Order(int term) => BitOperations.PopCount((uint)term);

    /// <summary>The terms with one list fewer.</summary>
    public static IEnumerable<int> Subsets(int term) => new ListSet((ulong)term).Members().Select(list => term ^ (1 << list));

    public static double Margin(double[] table, int term) => table.Where((_, history) => (history & term) == term).Sum();

    public static string Name(int term, string separator = ":") =>
        string.Join(separator, new ListSet((ulong)term).Members().Select(list => (char)('A' + list)));

    public static Dataset ToDataset(double[] table) => new(
        Enumerable.Range(0, ListsOf(table)).Select(list => Name(1 << list)),
        table.Select((count, history) => KeyValuePair.Create(new Cell(new((ulong)history)), count)).Where(row => row.Value > 0));

    public static Term[] ToTerms(IEnumerable<int> model) => [.. model.Select(term => new Term(new ListSet((ulong)term)))];

    /// <summary>The table as a spec's <c>data</c> section, with its lists and rows shuffled if randomness is given.</summary>
    public static string Inline(double[] table, Random? shuffle = null)
    {
        var rows = Enumerable.Range(1, table.Length - 1)
            .Where(history => table[history] > 0 || Order(history) == 1)
            .OrderBy(Order)
            .ToArray();
        shuffle?.Shuffle(rows);
        return $"{{counts: {{{string.Join(", ", rows.Select(history => $"{Name(history, "&")}: {table[history]:0}"))}}}}}";
    }
}
