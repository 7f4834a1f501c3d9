using MseFramework.Data.Grids;

namespace MseFramework.Data.Layouts;

/// <summary>Links records into people, exactly and in linear time: one hash lookup for each id, and union-find over the records.</summary>
internal sealed class Linker(DataSettings settings, List<string> tags, List<string> lists, bool isWithinStrata, Ledger ledger)
{
    private readonly bool needsAll = settings.Match == MatchRule.All;
    private readonly List<Record> records = [];
    private readonly List<Files.Sheet> sheets = [];
    private readonly Dictionary<string, (int Record, string Spelling)>[] firstWith =
        [.. tags.Select(_ => new Dictionary<string, (int, string)>())];
    private readonly uint[] carried = new uint[lists.Count];

    // For each record and tag, the first record with the same value. Two records are the same if these are.
    private readonly List<int> firsts = [];

    private uint AllTags => (1U << tags.Count) - 1;

    /// <param name="row">The sighting.</param>
    /// <param name="list">Its list.</param>
    /// <param name="stratum">Its stratum.</param>
    /// <param name="values">Its ids, null where blank.</param>
    public void Add(Row row, int list, int stratum, string?[] values)
    {
        var present = 0U;
        for (var tag = 0; tag < values.Length; tag++)
            present |= values[tag] is null ? 0 : 1U << tag;
        if (Array.Exists(values, value => value is [_, '.' or ',', .., 'E', '+', _, _]))
        {
            ledger.Refuse(row.Place.Fault(
                "An id here is in powers of ten, so a spreadsheet has cut off its last digits. Export the ids again, as text."));
            return;
        }
        var isLinkable = needsAll ? present == AllTags : present != 0;
        if (!isLinkable && settings.Missing == MissingRule.Drop)
        {
            ledger.Drop("a blank id");
            return;
        }
        if (!isLinkable && !needsAll)
        {
            ledger.Refuse(row.Place.Fault(
                "Every id of this record is blank, so it cannot be linked. Fill one in, or set 'missing: drop' under 'data'."));
            return;
        }

        if (sheets.Count == 0 || !ReferenceEquals(sheets[^1], row.Sheet))
            sheets.Add(row.Sheet);
        var own = records.Count;
        records.Add(new(own, list, stratum, present, sheets.Count - 1, row.Line));
        carried[list] |= present;
        for (var tag = 0; tag < (needsAll ? 1 : values.Length); tag++)
        {
            var key = !isLinkable ? null : needsAll && values.Length > 1 ? string.Join('\0', values) : values[tag];
            firsts.Add(key is null ? -1 : Link(own, tag, isWithinStrata ? $"{key}\0{stratum}" : key));
        }
    }

    public void Tabulate(Tabulator tally, Coverage? coverage)
    {
        var (all, neighbours, seenOn) = (ListSet.First(lists.Count), Neighbours(), GatherPeople());
        for (var i = 0; i < records.Count; i++)
        {
            if (!seenOn[i].IsEmpty)
                tally.Add(CellOf(seenOn[i], records[i].Stratum, needsAll ? AllTags & ~records[i].Present : 0), 1);
        }
        // Empty cells carry the layout: which lists are idle in a stratum, and which cannot be linked to each other.
        for (var stratum = 0; stratum < tally.Strata; stratum++)
        {
            foreach (var list in (coverage?.Active(stratum) ?? all).Members())
            {
                if (CellOf(ListSet.Of(list), stratum, 0) is var cell && (!cell.Unknown.IsEmpty || coverage is not null))
                    tally.Add(cell, 0);
            }
        }

        Cell CellOf(ListSet on, int stratum, uint missingTags)
        {
            var known = on;
            for (var list = 0; list < neighbours.Length && missingTags == 0; list++)
                known |= on.Contains(list) ? neighbours[list] : default;
            return new(on, stratum) { Unknown = all.Except(known & (coverage?.Active(stratum) ?? all)), MissingTags = missingTags };
        }
    }

    public void Describe()
    {
        var incomplete = records.Count(record => record.Present != (needsAll ? AllTags : carried[record.List]));
        if (incomplete > 0)
        {
            ledger.NoteCount(needsAll
                ? $"Records with a blank id, which cannot be matched: {incomplete:N0}. To leave them out, set 'missing: drop'."
                : $"Records that lack an id which others on their list have: {incomplete:N0}. " +
                  "Any link missed for that reason inflates the total.");
        }
        var mostRows = Enumerable.Range(0, records.Count).CountBy(Root).Select(person => person.Value).DefaultIfEmpty().Max();
        if (mostRows >= lists.Count + 10)
            ledger.NoteCount($"One id stands on {mostRows:N0} rows, which count as one person. If it is a placeholder, blank it.");
        if (!needsAll)
            ledger.Note($"Ids on each list: {string.Join("; ", lists.Select((name, list) => $"{name} has {TagsOn(list)}"))}.");

        string TagsOn(int list) => string.Join(", ", tags.Where((_, tag) => (carried[list] >> tag & 1) != 0));
    }

    /// <summary>Enters every record in the ledger as kept, merged or refused.</summary>
    /// <returns>At each person's first record, the lists that saw them; elsewhere the empty set.</returns>
    private ListSet[] GatherPeople()
    {
        var (seenOn, firstOnList) = (new ListSet[records.Count], new Dictionary<long, int>());
        for (var i = 0; i < records.Count; i++)
        {
            var (record, person) = (records[i], Root(i));
            var personOnList = (long)person * ListSet.Capacity + record.List;
            if (record.Stratum != records[person].Stratum)
                RefuseOtherStratum(i, person);
            else if (!seenOn[person].Contains(record.List))
                ledger.Kept++;
            else if (needsAll || IsSameRecord(i, firstOnList[personOnList]))
                ledger.Merge("a repeated sighting");
            else
                RefuseSameList(i, firstOnList[personOnList]);
            seenOn[person] |= ListSet.Of(record.List);
            if (!needsAll)
                firstOnList.TryAdd(personOnList, i);
        }
        return seenOn;
    }

    /// <summary>An id without what spreadsheets and typists change: letter case, spaces and leading zeros.</summary>
    private static string Loosened(string key)
    {
        if (key.Contains('\0'))
            return string.Join('\0', key.Split('\0').Select(Loosened));
        var bare = key.Replace(" ", "", StringComparison.Ordinal).ToUpperInvariant().TrimStart('0');
        return bare.EndsWith(".0", StringComparison.Ordinal) ? bare[..^2] : bare;
    }

    private int Link(int own, int tag, string key)
    {
        var lookup = settings.IdFormat == IdFormat.Exact ? key : Loosened(key);
        if (firstWith[tag].TryAdd(lookup, (own, key)))
            return own;
        var (first, spelling) = firstWith[tag][lookup];
        if (spelling != key && settings.IdFormat is null)
            RefuseOtherSpelling(own, first);
        var (a, b) = (Root(first), Root(own));
        records[Math.Max(a, b)] = records[Math.Max(a, b)] with { Parent = Math.Min(a, b) };
        return first;
    }

    private int Root(int record)
    {
        for (int parent; (parent = records[record].Parent) != record; record = parent)
            records[record] = records[record] with { Parent = records[parent].Parent };
        return record;
    }

    private bool IsSameRecord(int left, int right) =>
        Enumerable.Range(0, tags.Count).All(tag => firsts[left * tags.Count + tag] == firsts[right * tags.Count + tag]);

    /// <summary>For each list, those that share an id with it.</summary>
    private ListSet[] Neighbours() => [.. carried.Select(own =>
        ListSet.Of([.. Enumerable.Range(0, lists.Count).Where(other => needsAll || (own & carried[other]) != 0)]))];

    private void RefuseOtherStratum(int record, int other) => Refuse(record, other,
        "is the same person as",
        "but in another stratum. Correct one; or, to count people once in each stratum, add the strata to 'id'.");

    private void RefuseSameList(int record, int other) => Refuse(record, other,
        "is linked into one person with",
        $"a different record of the list {Wording.Quote(lists[records[record].List])}. Correct the id that joins them.");

    private void RefuseOtherSpelling(int record, int other) => Refuse(record, other,
        "has an id that differs only in letter case, spaces or extra zeros from",
        "so they may be one person. Under 'data', set 'id-format: loose' if so, or 'id-format: exact' if not.");

    // The message gives the two lines and not the id, which is somebody's.
    private void Refuse(int record, int other, string relation, string rest) =>
        ledger.Refuse(PlaceOf(record).Fault($"This record {relation} the one on {PlaceOf(other).From(PlaceOf(record))}, {rest}"));

    private Place PlaceOf(int record) => sheets[records[record].Sheet].At(records[record].Line);

    private readonly record struct Record(int Parent, int List, int Stratum, uint Present, int Sheet, long Line);
}
