using System.Runtime.InteropServices;

namespace MseFramework.Data;

/// <summary>Adds people up by cell. Its memory grows with the distinct cells, not with the rows.</summary>
internal sealed class Tabulator
{
    private const int MostStrata = 10_000;

    private readonly Dictionary<Cell, Entry> entries = [];
    private readonly Dictionary<string, int> stratumOfKey = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<StratumEntry> strata = [];

    public IReadOnlyList<string> Lists { get; set; } = [];

    public IReadOnlyList<string> Factors { get; set; } = [];

    public IReadOnlyList<string> Tags { get; set; } = [];

    public int Strata => strata.Count;

    public static InputException TooManyLists(string key) => DataSettings.Refuse(key, null,
        $"The data have more than {ListSet.Capacity} lists, the most that a file may have. Choose some with 'lists'.");

    /// <summary>The number of the stratum with these levels, in any letter case. It is provisional until <see cref="Build"/>.</summary>
    public int StratumOf(string[] levels)
    {
        var key = levels.Length == 1 ? levels[0] : string.Join('\0', levels);
        if (stratumOfKey.TryGetValue(key, out var known))
            return known;
        if (strata.Count == MostStrata)
        {
            throw DataSettings.Refuse("strata", null,
                $"These columns make more than {MostStrata:N0} strata. Is one of them an id? Use coarser ones.");
        }
        strata.Add(new([.. levels]));
        return stratumOfKey[key] = strata.Count - 1;
    }

    /// <returns>The place of an earlier row that gave this stratum another exposure; null if there is none.</returns>
    public Place? SetExposure(int stratum, double exposure, Place place)
    {
        var entry = strata[stratum];
        if (entry.Exposure is null)
            (entry.Exposure, entry.ExposurePlace) = (exposure, place);
        return entry.Exposure == exposure ? null : entry.ExposurePlace;
    }

    /// <param name="cell">Its stratum is from <see cref="StratumOf"/>.</param>
    /// <param name="count">The people.</param>
    /// <param name="row">Where they stood, if in a file.</param>
    /// <returns>Whether the cell is new.</returns>
    public bool Add(Cell cell, double count, Grids.Row? row = null)
    {
        ref var entry = ref CollectionsMarshal.GetValueRefOrAddDefault(entries, cell, out var existed);
        (entry ??= new(row?.Place)).Count += count;
        return !existed;
    }

    /// <summary>The dataset, with its levels and strata sorted so that the order of the rows leaves no trace.</summary>
    public (Dataset Data, Dictionary<Cell, Place> Origins) Build()
    {
        if (strata.Count == 0 && Factors.Count == 0)
            StratumOf([]);
        var factors = Factors.Select((name, f) => new Factor(name, [.. SortedLevels(f)])).ToList();
        var positions = factors.ConvertAll(factor =>
            factor.Levels.Index().ToDictionary(level => level.Item, level => level.Index, StringComparer.OrdinalIgnoreCase));
        var coded = strata.ConvertAll(stratum =>
            new Stratum([.. positions.Select((position, f) => position[stratum.Levels[f]])], stratum.Exposure));
        var byLevels = Comparer<Stratum>.Create((left, right) => left.Levels.AsSpan().SequenceCompareTo(right.Levels.AsSpan()));
        var sorted = coded.Order(byLevels).ToList();
        var rank = new Dictionary<Stratum, int>(ReferenceEqualityComparer.Instance);
        foreach (var stratum in sorted)
            rank[stratum] = rank.Count;

        var (rows, origins) = (new List<KeyValuePair<Cell, double>>(), new Dictionary<Cell, Place>());
        foreach (var (provisional, entry) in entries)
        {
            var cell = provisional with { Stratum = rank[coded[provisional.Stratum]] };
            rows.Add(new(cell, entry.Count));
            if (entry.Origin is not null)
                origins[cell] = entry.Origin;
        }
        var data = new Dataset(Lists, rows, factors, sorted, Tags);
        return data.Total <= Numbers.LargestCount ? (data, origins) : throw DataSettings.Refuse("count", null,
            $"The counts add up to more than {Numbers.LargestCount:0e0}. Is the column of counts really one of ids?");
    }

    private IEnumerable<string> SortedLevels(int factor) => strata
        .Select(stratum => stratum.Levels[factor])
        .Order(Comparer<string>.Create(Names.CompareNaturally))
        .Distinct(StringComparer.OrdinalIgnoreCase);

    private sealed class Entry(Place? origin)
    {
        public Place? Origin { get; } = origin;

        public double Count { get; set; }
    }

    private sealed class StratumEntry(string[] levels)
    {
        public string[] Levels { get; } = levels;

        public double? Exposure { get; set; }

        public Place? ExposurePlace { get; set; }
    }
}
