using MseFramework.Data.Grids;

namespace MseFramework.Data.Layouts;

/// <summary>What each column of a table of patterns is for. A position of −1 means that there is no such column.</summary>
internal sealed record Roles(IReadOnlyList<int> Lists, int History, int Count, IReadOnlyList<int> Tags, IReadOnlyList<ColumnProfile> Profiles)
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
        int[] taken = [.. tags, .. table.FilteredColumns, table.SheetColumn, .. settings.Strata.Select(name => table.Require(name, "strata")),
            Given(settings.Exposure, "exposure"), Given(settings.History, "history"), GivenCount];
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
            throw new InputException(table.HeaderPlace.Fault("There are no rows of data below these column names. Export the table again."));
    }

    private int GivenCount => settings.Count == DataSettings.NoCount && Names.Find(table.Columns, DataSettings.NoCount) < 0 ? -1 : Given(settings.Count, "count");

    private IEnumerable<int> OnOff => free.Where(column => profiles[column].IsOnOff && !IsNamedAsCount(column));

    /// <summary>The settings for one row a sighting, if that is plainly what the table is.</summary>
    public DataSettings? FindSightings()
    {
        if (settings is not { History: null, Count: null, Tags: [] } || settings.Lists?.Any(name => Names.Find(table.Columns, name) >= 0) == true
            || OnOff.Count() > 1 || free.Any(IsNamedAsCount) || FindHistory() >= 0)
            return null;
        var sources = free.FindAll(column => ColumnNames.IsSource(table.Columns[column]) && profiles[column].Values.Count is > 1 and <= ListSet.Capacity);
        var ids = free.Except(sources).Where(column => free.Count == 2 || ColumnNames.IsId(table.Columns[column])).ToList();
        return (sources, ids) is ([var source], [var id]) && !profiles[id].IsSerial && !profiles[id].IsOnOff
            ? settings with { Source = table.Columns[source], Id = [table.Columns[id]] } : null;
    }

    public Roles FindPatterns()
    {
        var named = ListMerger.SourcesOf(settings);
        var hasColumns = named?.Any(name => Names.Find(table.Columns, name) >= 0) == true || OnOff.Count() > 1;
        var history = settings.History is not null ? Given(settings.History, "history") : hasColumns ? -1 : FindHistory();
        var lists = history >= 0 ? [] : named is not null ? PickLists(named) : InferLists();
        if (lists.Count > ListSet.Capacity)
            throw Tabulator.TooManyLists("lists");
        var others = free.Except([history, .. lists]).Where(column => profiles[column].Filled > 0).ToList();
        var count = settings.Count is not null ? GivenCount : InferCount(others, history >= 0 ? [history] : lists);
        if (count < 0 && settings.Count is null && others.FirstOrDefault(RepeatsAnId, -1) is >= 0 and var id)
        {
            throw new InputException(table.HeaderPlace.Fault($"Values repeat in the {table.Describe(id)}, so one person may have several rows. " +
                "Give each person one row, or one row a sighting with 'source' and 'id'; or set 'count: none' under 'data' if every row is a different person."));
        }
        return new(lists.ConvertAll(table.Unique), history, count < 0 ? count : table.Unique(count), tags, profiles) { Unused = [.. others.Where(column => column != count)] };
    }

    // The same id in another stratum or sheet is taken to be counted there on purpose.
    private bool RepeatsAnId(int column) => ColumnNames.IsSurelyId(table.Columns[column])
        && sample.Where(cells => Spellings.Usual.Of(cells[column]) is not (Mark.Blank or Mark.Missing))
            .CountBy(cells => string.Join('\0', cells.Where((_, other) => other == column || !free.Contains(other)))).Any(id => id.Value > 1);

    private int Given(string? name, string key) => name is null ? -1 : table.Require(name, key);

    private bool IsNamedAsCount(int column) => ColumnNames.IsCount(table.Columns[column]) && profiles[column].IsNumeric
        && (ColumnNames.IsSurelyCount(table.Columns[column]) || profiles[column][Mark.Other] > 0);

    private int FindHistory()
    {
        var found = free.FindAll(column => !IsNamedAsCount(column) && (profiles[column].IsHistory || (profiles[column].HasAmpersand && free.Any(other => profiles[other].IsNumeric))));
        return found is [var only] ? only : found.FirstOrDefault(column => ColumnNames.IsHistory(table.Columns[column]), -1);
    }

    private List<int> PickLists(IReadOnlyList<string> named)
    {
        // A glob takes only the on/off columns that have no other use; a name takes its column whatever that holds.
        var lists = Names.Pick(table.Columns, named, "lists", "column")
            .FindAll(column => Names.Find(named, table.Columns[column]) >= 0 || OnOff.Contains(column) || (free.Contains(column) && profiles[column].Filled == 0));
        if (lists.FirstOrDefault(column => !free.Contains(column) && !table.FilteredColumns.Contains(column), -1) is >= 0 and var twice)
            throw DataSettings.Refuse("lists", table.Columns[twice], $"The {table.Describe(twice)} cannot be both a list and something else. Remove it from one key.");
        return lists.Count > 0 ? lists : throw DataSettings.Refuse("lists", null, "'lists' picks no on/off column. Name the columns, or remove it.");
    }

    private List<int> InferLists()
    {
        var lists = OnOff.Where(column => !ColumnNames.IsId(table.Columns[column]) || profiles[column][Mark.Other] == 0).ToList();
        if (lists.Count == 0)
        {
            var twoValued = free.Where(column => profiles[column].Values.Count == 2).Select(column => string.Join('/', profiles[column].Values.Order(StringComparer.Ordinal))).FirstOrDefault();
            throw new InputException(table.HeaderPlace.Fault(
                $"None of the columns ({Wording.Some([.. table.Columns.Where(name => name.Length > 0)], 12)}) holds 1/0, yes/no or the like. Under 'data', " +
                (twoValued is null ? "" : $"say what {Wording.Quote(twoValued)} means with 'present' and 'absent', or ") +
                "name a column of histories with 'history', or give 'source' and 'id' for one row a sighting."));
        }
        var doubtful = lists.FindAll(column => ColumnNames.IsCovariate(table.Columns[column]));
        if (doubtful.Count == 0)
            return lists;
        List<string> rest = [.. lists.Except(doubtful).Select(column => table.Columns[column])];
        throw new InputException(table.HeaderPlace.Fault(
            $"The {table.Describe(doubtful[0])} is on/off, but its name suggests that it describes people and is not a list. " +
            $"Name the lists under 'data', as in 'lists: [{Wording.Some(rest, ListSet.Capacity)}]'; it may then go under 'strata' or 'tags'.")
            with
        { Remedy = rest.Count > 1 ? settings with { Lists = rest } : null });
    }

    private int InferCount(List<int> others, List<int> pattern)
    {
        if (free.FirstOrDefault(column => ColumnNames.IsSurelyCount(table.Columns[column]) && profiles[column].Filled == 0, -1) is >= 0 and var empty)
            throw CountInDoubt($"The {table.Describe(empty)} is empty; were its formulas saved without their values?", empty);
        var named = others.FindAll(column => IsNamedAsCount(column) && !profiles[column].IsSerial);
        var sure = named.FindAll(column => ColumnNames.IsSurelyCount(table.Columns[column]));
        var numeric = others.FindAll(column => profiles[column].IsNumeric && !profiles[column].IsSerial && table.Columns[column] is { Length: > 0 } name
            && !ColumnNames.IsId(name) && !profiles[column].IsOnOff);
        var unnamed = numeric.FindAll(column => !ColumnNames.IsCovariate(table.Columns[column]));
        var candidates = sure.Count > 0 ? sure : named.Count > 0 ? named : unnamed.Count > 0 ? unnamed : numeric.Count > 1 ? numeric : [];
        if (candidates.Count == 0 && others.Count == 0 && rows >= 6 && IsTabulated([]) && rows > 2 * pattern.Count && 4 * rows >= 1L << Math.Min(pattern.Count, 40))
            throw CountInDoubt("Every pattern appears exactly once, as in a table of counts, but there is no column of counts.", -1);
        if (candidates.Count == 0 || (named.Count == 0 && others.Any(column => ColumnNames.IsId(table.Columns[column]))))
            return -1;

        // A table of counts has each pattern once in a stratum; one row a person repeats them.
        var isTabulated = IsTabulated(candidates);
        if (named.Count == 0 && !(isTabulated && IsCrossed(candidates)))
            return -1;
        var column = candidates[0];
        var doubt = candidates.Count > 1 ? $"Any of the columns {Wording.Some(candidates.ConvertAll(other => table.Columns[other]), 8)} may hold the counts."
            : rows > 3 && sample.All(cells => Numbers.Parse(cells[column], null) == pattern.Count(list => spellings.Of(cells[list]) == Mark.On))
                ? $"The {table.Describe(column)} equals the number of lists in every row, so it may not count people."
            : sure.Count == 0 && !isTabulated ? $"The {table.Describe(column)} may hold counts, but patterns repeat as they do with one row a person."
            : null;
        return doubt is null ? column : throw CountInDoubt(doubt, column);
    }

    private InputException CountInDoubt(string doubt, int column) => new(table.HeaderPlace.Fault(
        $"{doubt} Under 'data', name the counts with 'count{(column < 0 ? "" : $": {table.Columns[column]}")}', or set 'count: none' if each row is one person."));

    /// <summary>Whether the rows fill a fair share of the combinations of their labels, as a table's do. People with dates and names do not.</summary>
    private bool IsCrossed(List<int> counts) => 4 * rows >= free.Where(column => !counts.Contains(column) && !profiles[column].IsOnOff && !profiles[column].IsSerial)
        .Aggregate(1.0, (product, column) => product * Math.Max(1, profiles[column].Values.Count));

    private bool IsTabulated(List<int> counts)
    {
        var describing = Enumerable.Range(0, table.Columns.Count)
            .Where(column => !counts.Contains(column) && (profiles[column].IsOnOff || profiles[column].IsHistory || profiles[column].HasAmpersand
                || !free.Contains(column) || sample.DistinctBy(cells => cells[column]).Count() <= sample.Count / 3)).ToList();
        return rows <= MostSampled && rows > 1 && sample.DistinctBy(cells => string.Join('\0', describing.Select(column => cells[column]))).Count() == sample.Count;
    }
}
