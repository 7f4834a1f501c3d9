using MseFramework.Data.Grids;

namespace MseFramework.Data.Layouts;

/// <param name="Table">Records of people.</param>
/// <param name="List">The list that they are all from; null if a column names each row's list.</param>
internal sealed record SightingsTable(Table Table, string? List);

/// <summary>Tables in which a row is one list's record of one person, to be linked by id.</summary>
internal sealed class SightingsLayout(DataSettings settings, Tabulator tally, Ledger ledger)
{
    public const int MostTags = 8;

    // A stratum column among the ids only keeps the matching within each stratum.
    private readonly List<string> tags = [.. settings.Id!.Except(settings.Strata)];
    private readonly bool isWithinStrata = settings.Id!.Intersect(settings.Strata).Any();

    public void Read(IReadOnlyList<SightingsTable> tables, Table? coverageTable)
    {
        if (tags.Count is 0 or > MostTags)
        {
            throw DataSettings.Refuse("id", null,
                $"'id' takes from 1 to {MostTags} columns that are not strata. " +
                "A stratum's name appears in the results, and an id must not.");
        }
        var lists = FindLists(tables, coverageTable);
        (tally.Lists, tally.Tags) = (lists, settings.Match == MatchRule.All ? tags : []);
        var coverage = coverageTable is null ? null : new Coverage(coverageTable, settings, tally, ledger);
        var linker = new Linker(settings, tags, lists, isWithinStrata, ledger);
        foreach (var table in tables)
            ReadTable(table, lists, coverage, linker);
        ledger.ThrowIfRefused();
        linker.Tabulate(tally, coverage);
        ledger.ThrowIfRefused();

        var rule = tags.Count == 1 ? "" : settings.Match == MatchRule.All ? "all of " : "any of ";
        ledger.Note($"Each row is a sighting, linked by {rule}{string.Join(", ", tags)}. Lists: {string.Join(", ", lists)}.");
        linker.Describe();
    }

    private List<string> FindLists(IReadOnlyList<SightingsTable> tables, Table? coverage)
    {
        var (found, known) = (new List<string>(), new Dictionary<string, Sightings>(StringComparer.OrdinalIgnoreCase));
        foreach (var (table, list) in coverage is null ? tables : [new(coverage, null)])
        {
            if (list is not null)
            {
                found.Add(list);
                continue;
            }
            var source = table == coverage ? Coverage.ListColumn(table, settings) : table.Require(settings.Source!, "source");
            foreach (var row in table.Rows(null))
            {
                if (NameIn(row, source) is not { Length: > 0 } name || IsTotal(row, name))
                    continue;
                if (!known.TryGetValue(name, out var sightings))
                {
                    found.Add(found.Count < 10 * ListSet.Capacity ? name : throw Tabulator.TooManyLists("source"));
                    known[name] = sightings = new(name, row.Place);
                }
                sightings.Count++;
            }
        }
        if (settings is { Lists: null, Merge: null })
            RefuseMisspeltLists(known.Values);
        var lists = ListMerger.SourcesAmong(found, settings);
        return lists.Count <= ListSet.Capacity ? lists : throw Tabulator.TooManyLists("source");
    }

    // NA may well be a list's initials.
    private static string NameIn(Row row, int source) =>
        row.Cells[source] is var name && name != "NA" && Spellings.Usual.Of(name) == Mark.Missing ? "" : name;

    private static bool IsTotal(Row row, string list) =>
        Spellings.IsTotalLabel(list)
        || (row.Cells[0].StartsWith("total", StringComparison.OrdinalIgnoreCase) && Spellings.IsTotalLabel(row.Cells[0]));

    /// <summary>A slip in one row's list would otherwise become a tiny list of its own, and move the estimate.</summary>
    private static void RefuseMisspeltLists(IReadOnlyCollection<Sightings> lists)
    {
        foreach (var rare in lists)
        {
            var meant = lists.FirstOrDefault(common => common.Count >= 10 * rare.Count && Names.AreNearlyAlike(rare.Name, common.Name));
            if (meant is not null)
            {
                throw rare.First.Refuse(
                    $"The list {Wording.Quote(rare.Name)} has {Wording.Count(rare.Count, "row")}, " +
                    $"and may be a slip for {Wording.Quote(meant.Name)}. " +
                    "Correct it, or under 'data' join the two with 'merge', or name every list with 'lists'.");
            }
        }
    }

    private void ReadTable(SightingsTable sightings, List<string> lists, Coverage? coverage, Linker linker)
    {
        var (table, only) = sightings;
        var positions = lists.Index().ToDictionary(list => list.Item, list => list.Index, StringComparer.OrdinalIgnoreCase);
        var source = only is null ? table.Require(settings.Source!, "source") : -1;
        // With 'match: any', a list's own file or sheet need not have the ids that it does not carry.
        var isOneListEach = only is not null || source == table.SheetColumn;
        var mayLackIds = settings.Match == MatchRule.Any && isOneListEach && tags.Any(tag => Names.Find(table.Columns, tag) >= 0);
        var ids = tags.ConvertAll(tag => mayLackIds ? table.Watch(Names.Find(table.Columns, tag)) : table.Require(tag, "id"));
        var strata = new StratumReader(table, settings, tally, ledger, coverage is null ? settings.Exposure : null);
        var values = new string?[ids.Count];
        foreach (var row in table.Rows(ledger))
        {
            var name = only ?? NameIn(row, source);
            for (var tag = 0; tag < values.Length; tag++)
                values[tag] = ids[tag] < 0 ? null : IdIn(row.Cells[ids[tag]]);

            if (IsTotal(row, name))
                ledger.Drop("a total");
            else if (name.Length == 0 && settings.Missing == MissingRule.Drop)
                ledger.Drop("no list named");
            else if (name.Length == 0)
                ledger.Refuse(row.Place.Fault(NoList(table.Describe(source))));
            else if (!positions.TryGetValue(name, out var list) && settings.Lists is not null)
                ledger.Filtered++;
            else if (strata.Read(row) is not { } stratum)
                continue;
            else if (!positions.ContainsKey(name) || coverage?.Active(stratum).Contains(list) == false)
                ledger.Refuse(row.Place.Fault(NotCovered(name)));
            else
                linker.Add(row, list, stratum, values);
        }
    }

    private static string? IdIn(string cell) =>
        Spellings.Usual.Of(cell) is Mark.Blank or Mark.Missing or Mark.Unknown or Mark.Failed ? null : cell;

    private static string NoList(string column) =>
        $"The {column} is blank or missing, so this sighting has no list. Fill it in, or set 'missing: drop' under 'data'.";

    private static string NotCovered(string list) =>
        $"The coverage table does not have {Wording.Quote(list)} active in this row's stratum. " +
        "Correct the row, or add that to the coverage.";

    private sealed record Sightings(string Name, Place First)
    {
        public long Count { get; set; }
    }
}
