using System.Runtime.InteropServices;
using MseFramework.Data.Tables;

namespace MseFramework.Data.Layouts;

/// <summary>
/// Finds rows that would count people twice: a level or a sheet that is the sum of the others, whatever it is called,
/// or levels that are copies of one table.
/// </summary>
internal sealed class RepeatedPeople
{
    private const int MostCells = 5000;
    private const int MostWatched = 64;
    private const int MostSubtotalLevels = 150;
    private const int MostNumberedCopies = 100;
    private const int FewestPeople = 10;
    private const double LeastSizeRatio = 0.75;

    private readonly Table table;
    private readonly DataSettings settings;
    private readonly List<Watched> watched;
    private readonly bool findsSubtotals;

    private RepeatedPeople(Table table, DataSettings settings, IEnumerable<Watched> watched, bool findsSubtotals)
    {
        this.table = table;
        this.settings = settings;
        this.watched = [.. watched];
        this.findsSubtotals = findsSubtotals;
    }

    public static RepeatedPeople InPatterns(
        Table table, DataSettings settings, IReadOnlyList<ColumnProfile> profiles, IReadOnlyList<int> unused)
    {
        var watched = Enumerable.Range(0, table.Columns.Count).Except(table.ChosenColumns)
            .Where(column => (unused.Contains(column) || Divides(column)) && MayRepeat(profiles[column]))
            // A band is whatever its breaks make it, and may hold half of the people.
            .Where(column => table.ClassifierOf(column) is null)
            .ToList();
        // A very wide table has room only for the likeliest. Copies have the most even levels.
        var likeliest = watched.OrderByDescending(column => VersionNames.Suggests(table.Columns[column]))
            .ThenByDescending(Divides)
            .ThenBy(column => Unevenness(profiles[column].Values.Values))
            .Take(MostWatched)
            .Order()
            .Select(column => new Watched(column, unused.Contains(column)));
        return new(table, settings, likeliest, findsSubtotals: true);

        static double Unevenness(IEnumerable<long> rows) => (double)rows.Max() / rows.Min();

        bool Divides(int column) => column == table.SheetColumn
            ? settings.Sheet is null
            : Names.Find(settings.Strata, table.Columns[column]) >= 0 || table.MeasuredColumns.Contains(column);
    }

    /// <summary>For copies whose people have new ids. The table of each level is then the sizes of its lists.</summary>
    public static RepeatedPeople InSightings(Table table, DataSettings settings, Survey survey, IEnumerable<int> unused)
    {
        var watched = unused.Where(IsNumbered).Select(column => new Watched(column, IsUnused: true));
        return new(table, settings, watched, findsSubtotals: false);

        bool IsNumbered(int column) => VersionNames.Suggests(table.Columns[column])
            || (survey.Distinct(column) <= MostNumberedCopies
                && survey.Sample.All(cells => EndsInDigit(cells[column])));
    }

    /// <summary>The cures for a column that may number copies of the same people, of which this is the first.</summary>
    public static Cure[] CuresOfCopies(Table table, DataSettings settings, int column, string level)
    {
        var name = table.Columns[column];
        var one = new Cure($"{table.Describe(column)} numbers copies, and the first will do",
            ("where", Filter.With(settings.Where, name, level)));
        var all = new Cure($"{table.Describe(column)} numbers linkages or imputations, which are to be pooled",
            ("imputation", name));
        return VersionNames.Suggests(name) ? [all with { IsLikely = true }, one] : [one, all];
    }

    public void Add(Row row, Cell cell, double count)
    {
        foreach (var column in watched)
            column.Add(row, cell, count);
    }

    /// <summary>Refuses a column that is named as versions are, if its levels have about as many people each.</summary>
    public void RefuseVersions()
    {
        foreach (var column in watched.Where(column => VersionNames.Suggests(table.Columns[column.Column])))
        {
            var levels = column.Levels.Values.ToList();
            var sizes = levels.ConvertAll(level => level.People);
            var isAddedUp = Names.Find(settings.Strata, table.Columns[column.Column]) < 0;
            if (isAddedUp && sizes.Count > 1 && sizes.Min() >= Math.Max(FewestPeople, LeastSizeRatio * sizes.Max()))
                throw MayBeCopies(column, levels, "about as many people");
        }
    }

    public void Conclude(ReadingLog log)
    {
        foreach (var column in watched)
        {
            var levels = column.Levels.Values.Where(level => level.Counts.Count > 0).ToList();
            if (findsSubtotals && levels.Count > 2)
                RefuseSubtotal(column, levels);
            if (levels.Count > 1 && levels.TrueForAll(level => level.Counts.Count > 2 && level.People >= FewestPeople))
                CheckForCopies(column, levels, log);
        }
        RefuseVersions();
    }

    private static bool EndsInDigit(string level) => char.IsDigit(level.LastOrDefault());

    private static bool MayRepeat(ColumnProfile profile)
    {
        var rowsOfLevel = profile.Values;
        var mayHoldSubtotal = rowsOfLevel.Count is > 2 and < MostSubtotalLevels;
        // Copies have about as many rows each.
        var mayBeCopies = rowsOfLevel.Count > 1 && rowsOfLevel.Values.Max() <= 1.5 * rowsOfLevel.Values.Min() + 2;
        return !profile.IsFull && (mayHoldSubtotal || mayBeCopies);
    }

    private void RefuseSubtotal(Watched column, List<Level> levels)
    {
        var largest = levels.MaxBy(level => level.People)!;
        var sums = Sums(levels);
        var isSumOfOthers = sums.All(sum => sum.Value == 2 * largest.Counts.GetValueOrDefault(sum.Key));
        if (sums.Count < 2 || largest.People < FewestPeople || !isSumOfOthers)
            return;
        var isSheet = column.Column == table.SheetColumn;
        var parts = column.Levels.Keys.Except([largest.Name]).ToList();
        var choice = isSheet ? "sheets with 'sheet'" : "rows with 'where'";
        (string, object) setting = isSheet
            ? ("sheet", parts)
            : ("where", Filter.With(settings.Where, table.Columns[column.Column], parts));
        throw largest.First.Refuse(
            $"{Wording.Quote(largest.Name)} in {table.Describe(column.Column)} is exactly the sum of the others, " +
            $"so reading it would count people twice. Choose the {choice} under 'data'.",
            new Cure("it is their total", setting));
    }

    private void CheckForCopies(Watched column, List<Level> levels, ReadingLog log)
    {
        var surprise = Surprise.OfLikeness(
            Sums(levels).Keys.Select(cell => levels.ConvertAll(level => level.Counts.GetValueOrDefault(cell))));
        var name = table.Describe(column.Column);
        // Imputations and linkages differ a little, and are numbered and stacked.
        var isNumbered = levels.TrueForAll(level => EndsInDigit(level.Name));
        var isStacked = column.Runs == column.Levels.Count;
        var isExact = double.IsInfinity(surprise);
        var isSure = isExact ? isNumbered || isStacked : surprise > Surprise.Decisive && isNumbered && isStacked;
        if (isSure && column.IsUnused)
            throw MayBeCopies(column, levels, isExact ? "the same table" : "nearly the same table");
        if (isSure && Names.Find(settings.Strata, table.Columns[column.Column]) is >= 0 and var factor)
            log.CopyingFactors.Add(settings.Strata[factor]);
        var isLaidOutAsCopies = isNumbered && isStacked && column.IsUnused;
        if (surprise > (isLaidOutAsCopies ? Surprise.Strong : Surprise.Decisive))
        {
            log.Warn("levels-may-be-copies",
                $"The levels of {name} have tables more alike than different people would give",
                $"If they are copies of the same people, the total is multiplied: pool them with 'imputation', " +
                $"or choose one with 'where'.");
        }
    }

    private InputException MayBeCopies(Watched column, List<Level> levels, string likeness) => levels[1].First.Refuse(
        $"Each level of {table.Describe(column.Column)} has {likeness}, so they may be copies, " +
        "and adding them up would multiply the total. Under 'data', pool them with 'imputation', " +
        "choose one with 'where', or add the column to 'strata' if they are different people.",
        [
            .. CuresOfCopies(table, settings, column.Column, levels[0].Name),
            new("they are different people", ("strata", settings.Strata.Append(table.Columns[column.Column]))),
        ]);

    private static Dictionary<Cell, double> Sums(List<Level> levels) => levels.SelectMany(level => level.Counts)
        .AggregateBy(cell => cell.Key, 0.0, (sum, cell) => sum + cell.Value)
        .ToDictionary();

    private sealed record Level(string Name, Place First, Dictionary<Cell, double> Counts)
    {
        public double People => Counts.Values.Sum();
    }

    private sealed record Watched(int Column, bool IsUnused)
    {
        private Level? latest;

        public Dictionary<string, Level> Levels { get; } = [];

        /// <summary>How many stretches of rows with one level there are.</summary>
        public long Runs { get; private set; }

        public void Add(Row row, Cell cell, double count)
        {
            if (Levels.Count > ColumnProfile.MostDistinct)
                return;
            var name = row.Cells[Column];
            if (latest?.Name != name)
            {
                Runs++;
                if (!Levels.TryGetValue(name, out latest))
                {
                    latest = new(name, row.Place, []);
                    Levels[name] = latest;
                }
            }
            if (count > 0 && (latest.Counts.Count < MostCells || latest.Counts.ContainsKey(cell)))
                CollectionsMarshal.GetValueRefOrAddDefault(latest.Counts, cell, out _) += count;
        }
    }
}
