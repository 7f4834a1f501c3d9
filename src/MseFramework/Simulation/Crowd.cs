using MseFramework.Numerics;

namespace MseFramework.Simulation;

/// <summary>Draws a table one person at a time, where the lists are too many to weigh every history.</summary>
internal static class Crowd
{
    /// <summary>With more lists than this, the histories outnumber the people of most studies.</summary>
    public const int MostListsByHistory = 16;

    private const int MostPeople = 10_000_000;

    /// <param name="medians">Each list's chance of recording the median person.</param>
    /// <param name="spread">The standard deviation of each person's shift in log-odds, the same on all lists.</param>
    /// <param name="population">How many there are.</param>
    /// <exception cref="ArgumentException">With a message for the user.</exception>
    public static TableSource Of(IReadOnlyDictionary<string, double> medians, double spread, long population)
    {
        if (medians.Count > ListSet.Capacity || population > MostPeople)
        {
            throw new ArgumentException($"This truth takes up to {ListSet.Capacity} lists, " +
                $"and up to {MostPeople:N0} people on more than {MostListsByHistory}.");
        }
        string[] lists = [.. medians.Keys];
        double[] oddsAgainst = [.. medians.Values.Select(median => 1 / median - 1)];
        return seed =>
        {
            var random = new SeededRandom(seed);
            var counts = new Dictionary<Cell, double>();
            for (var person = 0; person < population; person++)
            {
                var hardness = Math.Exp(-spread * random.Normal());
                var history = 0UL;
                for (var list = 0; list < lists.Length; list++)
                    history |= random.NextDouble() < 1 / (1 + oddsAgainst[list] * hardness) ? 1UL << list : 0;
                if (history != 0)
                    counts[new(new(history))] = counts.GetValueOrDefault(new(new(history))) + 1;
            }
            return new(lists, counts);
        };
    }
}
