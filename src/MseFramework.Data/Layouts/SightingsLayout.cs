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
            throw DataSettings.Refuse("id", null, $"'id' takes from 1 to {MostTags} columns that are not strata. A stratum's name appears in the results, and an id must not.");
        var lists = FindLists(tables, coverageTable);
        (tally.Lists, tally.Tags) = (lists, settings.Match == MatchRule.All ? tags : []);
        var coverage = coverageTable is null ? null : new Coverage(coverageTable, settings, tally, ledger);
        var linker = new Linker(settings, tags, lists, isWithinStrata, ledger);
        foreach (var table in tables)
            ReadTable(table, lists, coverage, linker);
        ledger.ThrowIfRefused();
        linker.Tabulate(tally, coverage);
        ledger.ThrowIfRefused();

        ledger.Note($"Each row is a sighting, linked by {(tags.Count == 1 ? "" : settings.Match == MatchRule.All ? "all of " : "any of ")}{string.Join(", ", tags)}. " +
            $"Lists: {string.Join(", ", lists)}.");
        linker.Describe();
    }

    private List<string> FindLists(IReadOnlyList<SightingsTable> tables, Table? coverage)
    {
        var (found, known) = (new List<string>(), new Dictionary<string, Sightings>(StringComparer.OrdinalIgnoreCase));
        foreach (var (table, list) in coverage is null ? tables : [new(coverage, null)])
        {
            var source = list is not null ? -1 : table == coverage ? Coverage.ListColumn(table, settings) : table.Require(settings.Source!, "source");
            if (list is not null)
                found.Add(list);
            foreach (var row in list is null ? table.Rows(null) : [])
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
        var lists = ListMerger.SourcesOf(settings) is { } wanted ? Names.Pick(found, wanted, "lists", "list").ConvertAll(list => found[list]) : found;
        return lists.Count <= ListSet.Capacity ? lists : throw Tabulator.TooManyLists("source");
    }

    // NA may well be a list's initials.
    private static string NameIn(Row row, int source) => row.Cells[source] is var name && name != "NA" && Spellings.Usual.Of(name) == Mark.Missing ? "" : name;

    private static bool IsTotal(Row row, string list) =>
        Spellings.IsTotalLabel(list) || (row.Cells[0].StartsWith("total", StringComparison.OrdinalIgnoreCase) && Spellings.IsTotalLabel(row.Cells[0]));

    /// <summary>A slip in one row's list would otherwise become a tiny list of its own, and move the estimate.</summary>
    private static void RefuseMisspeltLists(IReadOnlyCollection<Sightings> lists)
    {
        foreach (var rare in lists)
        {
            if (lists.FirstOrDefault(common => common.Count >= 10 * rare.Count && Names.AreNearlyAlike(rare.Name, common.Name)) is { } meant)
            {
                throw new InputException(rare.First.Fault($"The list {Wording.Quote(rare.Name)} has {Wording.Count(rare.Count, "row")}, and may be a slip for " +
                    $"{Wording.Quote(meant.Name)}. Correct it, or under 'data' join the two with 'merge', or name every list with 'lists'."));
            }
        }
    }

    private void ReadTable(SightingsTable sightings, List<string> lists, Coverage? coverage, Linker linker)
    {
        var (table, only) = sightings;
        var positions = lists.Index().ToDictionary(list => list.Item, list => list.Index, StringComparer.OrdinalIgnoreCase);
        var source = only is null ? table.Require(settings.Source!, "source") : -1;
        // With 'match: any', a list's own file or sheet need not have the ids that it does not carry.
        var ids = tags.ConvertAll(tag => settings.Match == MatchRule.Any && (only is not null || source == table.SheetColumn) && tags.Any(other => Names.Find(table.Columns, other) >= 0)
            ? Names.Find(table.Columns, tag) : table.Require(tag, "id"));
        var strata = new StratumReader(table, settings, tally, ledger, coverage is null ? settings.Exposure : null);
        var values = new string?[ids.Count];
        foreach (var row in table.Rows(ledger))
        {
            var name = only ?? NameIn(row, source);
            for (var tag = 0; tag < values.Length; tag++)
                values[tag] = ids[tag] < 0 || Spellings.Usual.Of(row.Cells[ids[tag]]) is Mark.Blank or Mark.Missing or Mark.Unknown ? null : row.Cells[ids[tag]];

            if (IsTotal(row, name))
                ledger.Drop("a total");
            else if (name.Length == 0 && settings.Missing == MissingRule.Drop)
                ledger.Drop("no list named");
            else if (name.Length == 0)
                ledger.Refuse(row.Place.Fault($"The {table.Describe(source)} is blank or missing, so this sighting has no list. Fill it in, or set 'missing: drop' under 'data'."));
            else if (!positions.TryGetValue(name, out var list) && settings.Lists is not null)
                ledger.Filtered++;
            else if (strata.Read(row) is not { } stratum)
                continue;
            else if (!positions.ContainsKey(name) || coverage?.Active(stratum).Contains(list) == false)
                ledger.Refuse(row.Place.Fault($"The coverage table does not have {Wording.Quote(name)} active in this row's stratum. Correct the row, or add that to the coverage."));
            else
                linker.Add(row, list, stratum, values);
        }
    }

    private sealed record Sightings(string Name, Place First)
    {
        public long Count { get; set; }
    }
}
