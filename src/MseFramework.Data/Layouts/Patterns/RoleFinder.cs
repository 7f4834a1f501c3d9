using MseFramework.Data.Tables;

namespace MseFramework.Data.Layouts;

/// <summary>
/// Settles what the spec leaves unsaid about the columns, or refuses where two readings are plausible.
/// </summary>
internal sealed class RoleFinder
{
    private readonly Table table;
    private readonly DataSettings settings;
    private readonly Survey survey;
    private readonly ColumnProfile[] profiles;
    private readonly List<int> free;
    private readonly List<int> tags;
    private readonly List<int> ownCoded;
    private readonly List<int> ruledOut;
    private readonly List<int>? givenCounts;

    public RoleFinder(Table table, DataSettings settings)
    {
        this.table = table;
        this.settings = settings;
        tags = Names.Pick(table.Columns, settings.Tags, "tags", "column").ConvertAll(table.Unique);
        ownCoded = [.. ListColumn.OwnCodedAmong(table, settings)];
        ruledOut = Names.Pick(table.Columns, settings.NotLists, "not-lists", "column");
        givenCounts = GivenCounts();
        int[] taken =
        [
            .. tags, .. table.FilteredColumns, table.SheetColumn, table.GroupColumn, .. givenCounts ?? [],
            .. table.MeasuredColumns,
            .. settings.Strata.Concat(settings.SetAside).Select(name => table.Require(name, "strata")),
            Given(settings.ExposureColumn, "exposure"), Given(settings.History, "history"),
        ];
        free = [.. Enumerable.Range(0, table.Columns.Count).Except(taken)];

        survey = new(table, settings.Spellings())
        {
            FilledLists = Names.Pick(table.Columns, settings.Filled, "filled", "column"),
        };
        profiles = survey.Profiles;
        if (survey.Rows == 0)
        {
            throw table.FilteredColumns.Any() && table.HasRows
                ? DataSettings.Refuse("where", null, "'where' keeps no row. Widen it.")
                : table.HeaderPlace.Refuse(
                    "There are no rows of data below these column names. Export the table again.");
        }
    }

    private IEnumerable<int> OnOff =>
        free.Except(ruledOut)
            .Where(column => profiles[column].IsOnOff && !IsNamedAsCount(column))
            .Union(ownCoded)
            .Order();

    private List<int> Sources => free.FindAll(column =>
        ColumnNames.IsSource(table.Columns[column]) && profiles[column].Values.Count is > 1 and <= ListSet.Capacity);

    /// <summary>The settings for one row a sighting, if that is plainly what the table is.</summary>
    public DataSettings? FindSightings()
    {
        var hasPatternKeys = settings is not { History: null, Count: null, Tags: [] }
            || ownCoded.Count + ruledOut.Count > 0 || settings.Lists?.Any(IsColumn) == true;
        if (hasPatternKeys || OnOff.Count() > 1 || free.Any(IsNamedAsCount) || FindHistory() >= 0)
            return null;
        var ids = free.Except(Sources).Where(column => free.Count == 2 || IsNamedAsId(column)).ToList();
        if (ids.Count > 1)
            return null;
        if (ids.Count == 0)
            ids = [.. free.Except(Sources).Where(column => ColumnNames.IsPersonsName(table.Columns[column]))];
        if (Sources is not [var source] || ids.Count == 0)
            return null;
        if (ids.Exists(id => profiles[id].IsSerial || profiles[id].IsOnOff))
            return null;
        return settings with { Source = table.Columns[source], Id = ids.ConvertAll(id => table.Columns[id]) };
    }

    public Roles FindPatterns()
    {
        var named = ListMerger.SourcesOf(settings);
        var history = HistoryColumn(named);
        var hasHistories = history >= 0;
        var lists = hasHistories ? [] : ListColumns(named);
        RefuseSecondUse(lists);
        var others = free.Except([history, .. lists]).Where(column => profiles[column].Filled > 0).ToList();
        List<int> pattern = hasHistories ? [history] : lists;
        var counts = givenCounts ?? new CountFinder(table, settings, survey, free, pattern).Find(others);

        // A column with no working formula may have been meant as a list or as the counts,
        // so it is refused unless both are settled.
        var failed = free.Except(lists).Where(column => profiles[column].HasOnlyFailed).ToList();
        var areListsSettled = hasHistories || named is not null;
        var areCountsSettled = counts.Count > 0 || givenCounts is not null;
        if (!areListsSettled || !areCountsSettled)
            failed.ForEach(column => table.Watch(column));

        var offered = named is null || hasHistories ? others : Names.Pick(table.Columns, named, "lists", "column");
        var listNames = named ?? settings.Merge?.Values.SelectMany(members => members) ?? [];
        var namedColumns = listNames.Select(name => Names.Find(table.Columns, name));
        return new(
            Lists: lists.ConvertAll(table.Unique),
            History: table.Watch(history),
            Counts: counts.ConvertAll(table.Unique),
            Tags: tags,
            Profiles: profiles)
        {
            Unused = [.. others.Union(failed).Except(counts).Order()],
            PassedOver = hasHistories ? [] : [.. others.Intersect(offered).Except(counts).Except(ruledOut)],
            Guessed = [.. lists.Except(ownCoded).Except(namedColumns)],
        };
    }

    /// <returns>Null if the spec leaves them to be found.</returns>
    private List<int>? GivenCounts() => settings.Count switch
    {
        null => null,
        [DataSettings.NoCount] when !IsColumn(DataSettings.NoCount) => [],
        var names => [.. names.Select(name => table.Require(name, "count")).Distinct()],
    };

    /// <returns>−1 if each list has a column of its own.</returns>
    private int HistoryColumn(IReadOnlyList<string>? named)
    {
        if (settings.History is not null)
            return table.Require(settings.History, "history");
        var hasColumns = named?.Any(IsColumn) == true || OnOff.Count() > 1 || ownCoded.Count > 0;
        return hasColumns ? -1 : FindHistory();
    }

    private List<int> ListColumns(IReadOnlyList<string>? named)
    {
        var lists = named is null ? InferLists() : PickLists(named);
        return lists.Count <= ListSet.Capacity ? lists : throw Tabulator.TooManyLists("lists");
    }

    private void RefuseSecondUse(List<int> lists)
    {
        var twice = lists.Union(ownCoded).Except(free).Except([.. table.FilteredColumns, .. table.SourceColumns])
            .FirstOrDefault(-1);
        if (twice >= 0)
        {
            throw DataSettings.Refuse("lists", table.Columns[twice],
                $"The {table.Describe(twice)} cannot be both a list and something else. Remove it from one key.");
        }
    }

    private int Given(string? name, string key) => name is null ? -1 : table.Require(name, key);

    private bool IsColumn(string name) => Names.Find(table.Columns, name) >= 0;

    private bool IsNamedAsId(int column) => ColumnNames.IsId(table.Columns[column]);

    private bool IsNamedAsCovariate(int column) =>
        ColumnNames.IsCovariate(table.Columns[column])
        || ColumnNames.IsCovariate(table.VariableOf(column)?.Label ?? "");

    private bool HoldsIds(int column) => IsNamedAsId(column) && profiles[column][Mark.Other] > 0;

    private bool IsNamedAsCount(int column) => CountFinder.IsNamedAsCount(table.Columns[column], profiles[column]);

    private int FindHistory()
    {
        var hasNumbers = givenCounts?.Count > 0 || free.Any(column => profiles[column].IsNumeric);
        var found = free.FindAll(column =>
            !IsNamedAsCount(column) && (profiles[column].IsHistory || (profiles[column].HasAmpersand && hasNumbers)));
        return found is [var only]
            ? only
            : found.FirstOrDefault(column => ColumnNames.IsHistory(table.Columns[column]), -1);
    }

    private List<int> PickLists(IReadOnlyList<string> named)
    {
        // A glob takes only the on/off columns that have no other use; a name takes its column whatever that holds.
        var lists = Names.Pick(table.Columns, named, "lists", "column").FindAll(column =>
            Names.Find(named, table.Columns[column]) >= 0
            || OnOff.Contains(column)
            || (free.Contains(column) && profiles[column].Filled == 0));
        List<int> picked = [.. lists.Union(ownCoded)];
        if (picked.Count == 0)
            throw DataSettings.Refuse("lists", null, "'lists' picks no on/off column. Name the columns, or remove it.");
        return picked;
    }

    private List<int> InferLists()
    {
        var lists = OnOff.Where(column => ownCoded.Contains(column) || !HoldsIds(column)).ToList();
        if (lists.Count == 0)
            throw NoLists();
        var doubtful = lists.Except(ownCoded).Where(IsNamedAsCovariate).ToList();
        if (doubtful.Count == 0)
            return lists;
        List<string> rest = [.. lists.Except(doubtful).Select(column => table.Columns[column])];
        var asCovariate = settings.RulingOut("it describes people", doubtful.Select(column => table.Columns[column]));
        throw table.HeaderPlace.Refuse(
            $"The {table.Describe(doubtful[0])} is on/off, " +
            "but its name suggests that it describes people and is not a list. " +
            $"Name the lists under 'data', as in 'lists: [{Wording.Some(rest, ListSet.Capacity)}]' " +
            "if all of those are lists; it may then go under 'strata' or 'tags'.",
            asCovariate with { IsLikely = rest.Count > 1 },
            new("it is a list", ("lists", lists.Select(column => table.Columns[column]))));
    }

    private InputException NoLists()
    {
        var names = Wording.Some([.. table.Columns.Where(name => name.Length > 0)], 12);
        List<Cure> cures = [.. SightingsCures(), .. FilledCures()];
        var ofCodes = "";
        if (CommonestPairOfCodes() is { } pair)
        {
            ofCodes = $"say what {Wording.Quote(string.Join('/', pair))} means with 'present' and 'absent', or ";
            cures.Add(Meaning(pair[0], pair[1]));
            cures.Add(Meaning(pair[1], pair[0]));
        }
        return table.HeaderPlace.Refuse(
            $"None of the columns ({names}) holds 1/0, yes/no or the like. Under 'data', {ofCodes}" +
            "name the lists that hold dates or record numbers with 'filled', " +
            "or a column of histories with 'history', or give 'source' and 'id' for one row a sighting.",
            cures);

        static Cure Meaning(string on, string off) =>
            new($"{Wording.Quote(on)} means on the list", ("present", on), ("absent", off));
    }

    private string[]? CommonestPairOfCodes() => free
        .Where(column => profiles[column].Values.Count == 2)
        .CountBy(column => string.Join('\0', profiles[column].Values.Keys.Order(StringComparer.Ordinal)))
        .OrderByDescending(codes => codes.Value)
        .Select(codes => codes.Key.Split('\0'))
        .FirstOrDefault();

    private IEnumerable<Cure> SightingsCures() =>
        from source in Sources.Take(1)
        from id in free.Except(Sources).Where(column => IsNamedAsId(column) && !profiles[column].IsSerial).Take(3)
        select new Cure($"each row is a sighting, and {table.Describe(id)} identifies the person",
            ("source", table.Columns[source]), ("id", table.Columns[id]));

    private IEnumerable<Cure> FilledCures()
    {
        var partlyBlank = free.FindAll(column => profiles[column].Filled > 0 && profiles[column].Filled < survey.Rows)
            .ConvertAll(column => table.Columns[column]);
        return partlyBlank.Count < 2 ? [] : [new("these hold a value for the people on them", ("filled", partlyBlank))];
    }
}
