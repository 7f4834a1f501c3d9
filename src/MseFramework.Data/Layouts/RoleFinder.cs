using MseFramework.Data.Grids;

namespace MseFramework.Data.Layouts;

/// <summary>What each column of a table of patterns is for. A position of −1 means that there is no such column.</summary>
internal sealed record Roles(
    IReadOnlyList<int> Lists, int History, int Count, IReadOnlyList<int> Tags, IReadOnlyList<ColumnProfile> Profiles)
{
    /// <summary>The columns with something in them that nothing uses.</summary>
    public IReadOnlyList<int> Unused { get; init; } = [];
}

/// <summary>Looks through a table once, and settles what the spec leaves unsaid, or refuses where two readings are plausible.</summary>
internal sealed class RoleFinder
{
    private const int MostSampled = 10_000;

    private readonly Table table;
    private readonly DataSettings settings;
    private readonly Spellings spellings;
    private readonly ColumnProfile[] profiles;
    private readonly List<string[]> sample = [];
    private readonly List<int> free, tags;
    private readonly long rows;

    public RoleFinder(Table table, DataSettings settings)
    {
        (this.table, this.settings, spellings) = (table, settings, new(settings));
        tags = Names.Pick(table.Columns, settings.Tags, "tags", "column").ConvertAll(table.Unique);
        int[] taken =
        [
            .. tags, .. table.FilteredColumns, table.SheetColumn, .. settings.Strata.Select(name => table.Require(name, "strata")),
            Given(settings.Exposure, "exposure"), Given(settings.History, "history"), GivenCount,
        ];
        free = [.. Enumerable.Range(0, table.Columns.Count).Where(column => !taken.Contains(column))];

        profiles = [.. table.Columns.Select(_ => new ColumnProfile())];
        foreach (var (_, _, cells) in table.Rows(null))
        {
            if (Array.Exists(cells, Spellings.IsTotalLabel) && !Array.Exists(cells, cell => spellings.Of(cell) == Mark.Off))
                continue;
            for (var column = 0; column < cells.Length; column++)
                profiles[column].Add(cells[column], spellings.Of(cells[column]));
            if (++rows <= MostSampled)
                sample.Add(cells);
        }
        if (rows == 0)
            throw table.HeaderPlace.Refuse("There are no rows of data below these column names. Export the table again.");
    }

    private int GivenCount =>
        settings.Count == DataSettings.NoCount && !IsColumn(DataSettings.NoCount) ? -1 : Given(settings.Count, "count");

    private IEnumerable<int> OnOff => free.Where(column => profiles[column].IsOnOff && !IsNamedAsCount(column));

    /// <summary>The settings for one row a sighting, if that is plainly what the table is.</summary>
    public DataSettings? FindSightings()
    {
        var hasPatternKeys = settings is not { History: null, Count: null, Tags: [] } || settings.Lists?.Any(IsColumn) == true;
        if (hasPatternKeys || OnOff.Count() > 1 || free.Any(IsNamedAsCount) || FindHistory() >= 0)
            return null;
        var sources = free.FindAll(column =>
            ColumnNames.IsSource(table.Columns[column]) && profiles[column].Values.Count is > 1 and <= ListSet.Capacity);
        var ids = free.Except(sources).Where(column => free.Count == 2 || IsNamedAsId(column)).ToList();
        return (sources, ids) is ([var source], [var id]) && !profiles[id].IsSerial && !profiles[id].IsOnOff
            ? settings with { Source = table.Columns[source], Id = [table.Columns[id]] } : null;
    }

    public Roles FindPatterns()
    {
        var named = ListMerger.SourcesOf(settings);
        var hasColumns = named?.Any(IsColumn) == true || OnOff.Count() > 1;
        var history = settings.History is not null ? Given(settings.History, "history") : hasColumns ? -1 : FindHistory();
        var lists = history >= 0 ? [] : named is not null ? PickLists(named) : InferLists();
        if (lists.Count > ListSet.Capacity)
            throw Tabulator.TooManyLists("lists");
        var others = free.Except([history, .. lists]).Where(column => profiles[column].Filled > 0).ToList();
        var count = settings.Count is not null ? GivenCount : InferCount(others, history >= 0 ? [history] : lists);
        if (count < 0 && settings.Count is null && others.FirstOrDefault(RepeatsAnId, -1) is >= 0 and var id)
        {
            throw table.HeaderPlace.Refuse(
                $"Values repeat in the {table.Describe(id)}, so one person may have several rows. " +
                "Give each person one row, or one row a sighting with 'source' and 'id'; " +
                "or set 'count: none' under 'data' if every row is a different person.");
        }
        // A column with no working formula may have been meant as a list or as the counts, so it is refused unless both are settled.
        var failed = free.Except(lists).Where(column => profiles[column].HasOnlyFailed).ToList();
        if ((history < 0 && named is null) || (count < 0 && settings.Count is null))
            failed.ForEach(column => table.Watch(column));
        return new(lists.ConvertAll(table.Unique), table.Watch(history), count < 0 ? count : table.Unique(count), tags, profiles)
        {
            Unused = [.. others.Union(failed).Where(column => column != count).Order()],
        };
    }

    // The same id in another stratum or sheet is taken to be counted there on purpose.
    private bool RepeatsAnId(int column) => ColumnNames.IsSurelyId(table.Columns[column]) && sample
        .Where(cells => Spellings.Usual.Of(cells[column]) is not (Mark.Blank or Mark.Missing or Mark.Failed))
        .CountBy(cells => string.Join('\0', cells.Where((_, other) => other == column || !free.Contains(other))))
        .Any(id => id.Value > 1);

    private int Given(string? name, string key) => name is null ? -1 : table.Require(name, key);

    private bool IsColumn(string name) => Names.Find(table.Columns, name) >= 0;

    private bool IsNamedAsId(int column) => ColumnNames.IsId(table.Columns[column]);

    private bool IsSurelyCount(int column) => ColumnNames.IsSurelyCount(table.Columns[column]);

    private bool IsNamedAsCount(int column) => ColumnNames.IsCount(table.Columns[column]) && profiles[column].IsNumeric
        && (IsSurelyCount(column) || profiles[column][Mark.Other] > 0);

    private int FindHistory()
    {
        var hasNumbers = free.Any(column => profiles[column].IsNumeric);
        var found = free.FindAll(column =>
            !IsNamedAsCount(column) && (profiles[column].IsHistory || (profiles[column].HasAmpersand && hasNumbers)));
        return found is [var only] ? only : found.FirstOrDefault(column => ColumnNames.IsHistory(table.Columns[column]), -1);
    }

    private List<int> PickLists(IReadOnlyList<string> named)
    {
        // A glob takes only the on/off columns that have no other use; a name takes its column whatever that holds.
        var lists = Names.Pick(table.Columns, named, "lists", "column").FindAll(column =>
            Names.Find(named, table.Columns[column]) >= 0
            || OnOff.Contains(column)
            || (free.Contains(column) && profiles[column].Filled == 0));
        if (lists.Except(free).Except(table.FilteredColumns).FirstOrDefault(-1) is >= 0 and var twice)
        {
            throw DataSettings.Refuse("lists", table.Columns[twice],
                $"The {table.Describe(twice)} cannot be both a list and something else. Remove it from one key.");
        }
        if (lists.Count == 0)
            throw DataSettings.Refuse("lists", null, "'lists' picks no on/off column. Name the columns, or remove it.");
        return lists;
    }

    private List<int> InferLists()
    {
        var lists = OnOff.Where(column => !IsNamedAsId(column) || profiles[column][Mark.Other] == 0).ToList();
        if (lists.Count == 0)
            throw NoLists();
        var doubtful = lists.FindAll(column => ColumnNames.IsCovariate(table.Columns[column]));
        if (doubtful.Count == 0)
            return lists;
        List<string> rest = [.. lists.Except(doubtful).Select(column => table.Columns[column])];
        var problem = table.HeaderPlace.Fault(
            $"The {table.Describe(doubtful[0])} is on/off, but its name suggests that it describes people and is not a list. " +
            $"Name the lists under 'data', as in 'lists: [{Wording.Some(rest, ListSet.Capacity)}]' if all of those are lists; " +
            "it may then go under 'strata' or 'tags'.");
        throw new InputException(problem with { Remedy = rest.Count > 1 ? settings with { Lists = rest } : null });
    }

    private InputException NoLists()
    {
        var names = Wording.Some([.. table.Columns.Where(name => name.Length > 0)], 12);
        var twoValues = free
            .Where(column => profiles[column].Values.Count == 2)
            .Select(column => string.Join('/', profiles[column].Values.Order(StringComparer.Ordinal)))
            .FirstOrDefault();
        return table.HeaderPlace.Refuse(
            $"None of the columns ({names}) holds 1/0, yes/no or the like. Under 'data', " +
            (twoValues is null ? "" : $"say what {Wording.Quote(twoValues)} means with 'present' and 'absent', or ") +
            "name a column of histories with 'history', or give 'source' and 'id' for one row a sighting.");
    }

    private int InferCount(List<int> others, List<int> pattern)
    {
        if (free.FirstOrDefault(column => IsSurelyCount(column) && profiles[column].Filled == 0, -1) is >= 0 and var empty)
            throw CountInDoubt($"The {table.Describe(empty)} is empty; were its formulas saved without their values?", empty);
        if (others.Count == 0 && HasEachPatternOnce(pattern.Count))
            throw CountInDoubt("Every pattern appears exactly once, as in a table of counts, but there is no column of counts.", -1);
        var named = others.FindAll(column => IsNamedAsCount(column) && !profiles[column].IsSerial);
        var sure = named.FindAll(IsSurelyCount);
        var candidates = sure.Count > 0 ? sure : named.Count > 0 ? named : CountsByContent(others);
        if (candidates.Count == 0 || (named.Count == 0 && others.Any(IsNamedAsId)))
            return -1;

        // A table of counts has each pattern once in a stratum; one row a person repeats them.
        var isTabulated = IsTabulated(candidates);
        if (named.Count == 0 && !(isTabulated && IsCrossed(candidates)))
            return -1;
        var count = candidates[0];
        if (candidates.Count > 1)
        {
            var names = Wording.Some(candidates.ConvertAll(column => table.Columns[column]), 8);
            throw CountInDoubt($"Any of the columns {names} may hold the counts.", count);
        }
        var subject = $"The {table.Describe(count)}";
        if (rows > 3 && sample.All(cells => Numbers.Parse(cells[count], null) == Captures(cells)))
            throw CountInDoubt($"{subject} equals the number of lists in every row, so it may not count people.", count);
        if (sure.Count == 0 && !isTabulated)
            throw CountInDoubt($"{subject} may hold counts, but patterns repeat as they do with one row a person.", count);
        return count;

        int Captures(string[] cells) => pattern.Count(list => spellings.Of(cells[list]) == Mark.On);
    }

    /// <summary>
    /// Columns that could be counts though not named so. One covariate, such as age, is not; several, such as men and women, may be.
    /// </summary>
    private List<int> CountsByContent(List<int> others)
    {
        var numeric = others.FindAll(column =>
            profiles[column] is { IsNumeric: true, IsSerial: false, IsOnOff: false }
            && table.Columns[column].Length > 0
            && !IsNamedAsId(column));
        var neutral = numeric.FindAll(column => !ColumnNames.IsCovariate(table.Columns[column]));
        return neutral.Count > 0 ? neutral : numeric.Count > 1 ? numeric : [];
    }

    /// <summary>Whether no pattern repeats, among too many rows for that to be chance.</summary>
    private bool HasEachPatternOnce(int lists) => rows >= 6 && rows > 2 * lists && 4 * rows >= 1L << Math.Min(lists, 40) && IsTabulated([]);

    private InputException CountInDoubt(string doubt, int column)
    {
        var setting = column < 0 ? "count" : $"count: {table.Columns[column]}";
        return table.HeaderPlace.Refuse(
            $"{doubt} Under 'data', name the counts with '{setting}', or set 'count: none' if each row is one person.");
    }

    /// <summary>
    /// Whether the rows fill a fair share of the combinations of their labels, as a table's do. People with dates and names do not.
    /// </summary>
    private bool IsCrossed(List<int> counts)
    {
        var labels = free.Except(counts).Where(column => profiles[column] is { IsOnOff: false, IsSerial: false });
        return 4 * rows >= labels.Aggregate(1.0, (product, column) => product * Math.Max(1, profiles[column].Values.Count));
    }

    private bool IsTabulated(List<int> counts)
    {
        var describing = Enumerable.Range(0, table.Columns.Count).Except(counts).Where(DescribesCell).ToList();
        return rows is > 1 and <= MostSampled
            && sample.DistinctBy(cells => string.Join('\0', describing.Select(column => cells[column]))).Count() == sample.Count;

        bool DescribesCell(int column) =>
            profiles[column] is { IsOnOff: true } or { IsHistory: true } or { HasAmpersand: true }
            || !free.Contains(column)
            || sample.DistinctBy(cells => cells[column]).Count() <= sample.Count / 3;
    }
}
