using MseFramework.Data.Tables;

namespace MseFramework.Data.Layouts;

/// <summary>
/// Tables in which each row gives a whole pattern: counts, people, history strings and rows named A&amp;B.
/// </summary>
internal sealed class PatternLayout(Table table, Roles roles, DataSettings settings, Tabulator tally, ReadingLog log)
{
    private const int MostSpareLevels = 50;

    private readonly StratumReader strata = new(table, settings, tally, log, settings.ExposureColumn);
    private readonly HistoryReader? histories = roles.History < 0 ? null : new(table, roles, settings);
    private readonly ListColumn[] lists =
        [.. roles.Lists.Select(column => new ListColumn(table, settings, roles, column))];
    private readonly ListColumn[] tags =
        [.. roles.Tags.Select(column => new ListColumn(table, settings, roles, column))];
    private readonly int[] counts = ChosenCounts(table, roles, settings);
    private readonly RepeatedPeople repeats = RepeatedPeople.InPatterns(table, settings, roles.Profiles, roles.Unused);
    private readonly MissedLists missed = new(table, settings, roles);
    private readonly SuppressedCounts suppressed = new(settings);
    private readonly Dictionary<(Cell, double), int> timesGiven = [];
    private double total;
    private double unlisted;

    public LayoutFindings Read()
    {
        if (roles.Tags.Count > Tabulator.MostTags)
        {
            throw DataSettings.Refuse("tags", null,
                $"There may be up to {Tabulator.MostTags} tags. Join or leave out some.");
        }
        if (settings.Suppressed is not null && counts.Length == 0)
            throw DataSettings.Refuse("suppressed", null, "'suppressed' needs a column of counts. Name it in 'count'.");
        tally.Tags = [.. roles.Tags.Select(NameOf)];
        tally.Lists = histories?.Lists ?? [.. roles.Lists.Select(ListNameOf)];
        var dividing = strata.Columns.Union(table.MeasuredColumns)
            .Except([.. table.ChosenColumns, table.SheetColumn, table.GroupColumn]);
        var totals = new TotalRows(table, settings, roles, [.. roles.Unused, .. dividing]);
        foreach (var row in table.Rows(log))
        {
            if (totals.IsTotal(row, total))
                log.Drop("a total");
            else if ((histories is null ? ReadColumns(row) : histories.Read(row, log)) is { } cell)
                Add(row, cell);
        }
        log.ThrowIfRefused();
        repeats.Conclude(log);
        missed.Conclude(log);
        var falseLists = new FalseLists(table, settings, roles, tally, log);
        DescribeColumns([.. roles.Unused.Concat(falseLists.Remove()).Order()]);
        DescribeRows();
        suppressed.Describe(log);
        var isWholeFile = log.Filtered == 0 && counts.Length == roles.Counts.Count;
        if (isWholeFile && !suppressed.WereFound && totals.Contradicts(total, total + unlisted))
        {
            log.Warn("total-differs",
                $"The file's own total differs from the sum of its rows",
                $"Check that no row is missing.");
        }

        // Lists that a spec names are not doubted again, so doubtful ones are left to be found and warned of each time.
        var areSettled = histories is null && !falseLists.AreInDoubt && !missed.IsInDoubt;
        var found = settings with
        {
            Lists = settings.Lists ?? (areSettled ? tally.Lists : null),
            History = roles.History < 0 ? null : NameOf(roles.History),
            Count = roles.Counts.Count == 0 ? settings.Count : [.. roles.Counts.Select(NameOf)],
        };
        return new(found, SpareColumn.Among(table, roles.Profiles, roles.Unused));
    }

    private static int[] ChosenCounts(Table table, Roles roles, DataSettings settings)
    {
        if (roles.Counts.Count > 1 && table.GroupColumn < 0)
        {
            throw DataSettings.Refuse("count", null,
                $"Several columns of counts become the stratum '{DataSettings.GroupColumn}', " +
                "and the file already has a column of that name. Rename it.");
        }
        if (table.GroupColumn < 0)
            return [.. roles.Counts];
        var wanted = settings.Where
            ?.FirstOrDefault(filter => Names.Find(table.Columns, filter.Key) == table.GroupColumn).Value;
        if (wanted is null)
            return [.. roles.Counts];
        var groups = roles.Counts.Select(column => table.Columns[column]).ToList();
        if (wanted.IsRange)
        {
            throw DataSettings.Refuse("where", DataSettings.GroupColumn,
                "Columns of counts cannot be chosen by a range. Name those to keep.");
        }
        var kept = Names.Pick(groups, wanted.In ?? groups, "where", "group")
            .Except(Names.Pick(groups, wanted.Not ?? [], "where", "group"))
            .ToList();
        return kept.Count > 0
            ? [.. kept.Select(group => roles.Counts[group])]
            : throw DataSettings.Refuse("where", DataSettings.GroupColumn, "'where' keeps no group. Keep one.");
    }

    private Cell? ReadColumns(Row row)
    {
        var on = 0UL;
        var unknown = 0UL;
        var missingTags = 0U;
        for (var list = 0; list < lists.Length; list++)
        {
            if (lists[list].Read(row, log) is not { } mark)
                return null;
            on |= mark == Mark.On ? 1UL << list : 0;
            unknown |= mark == Mark.Unknown ? 1UL << list : 0;
        }
        for (var tag = 0; tag < tags.Length; tag++)
        {
            if (tags[tag].Read(row, log) is not { } mark)
                return null;
            missingTags |= mark == Mark.On ? 0 : 1U << tag;
        }
        return new(new(on)) { Unknown = new(unknown), MissingTags = missingTags };
    }

    private void Add(Row row, Cell cell)
    {
        if (cell.On.IsEmpty)
        {
            var people = counts.Length == 0 ? 1 : StatedPeople(row);
            unlisted += people;
            missed.Add(row, isListed: false, people);
            log.Drop("on no list");
        }
        else if (counts.Length > 0)
        {
            AddCounts(row, cell);
        }
        else if (strata.Read(row) is { } stratum)
        {
            Tally(row, cell with { Stratum = stratum }, 1);
            log.Kept++;
        }
    }

    private void AddCounts(Row row, Cell cell)
    {
        var isNew = false;
        foreach (var column in counts)
        {
            if (table.GroupColumn >= 0)
                row.Cells[table.GroupColumn] = NameOf(column);
            var range = suppressed.Read(row.Cells[column]);
            if ((range?.Low ?? ReadCount(row, column)) is not { } count || strata.Read(row) is not { } stratum)
                return;
            var placed = cell with { Stratum = stratum };
            isNew |= Tally(row, placed, count);
            tally.AddDoubt(placed, range?.More ?? 0, row);
            if (roles.Unused.Count == 0 && count > 1 && timesGiven.Count < Survey.MostSampled)
                timesGiven[(placed, count)] = timesGiven.GetValueOrDefault((placed, count)) + 1;
        }
        if (isNew)
            log.Kept++;
        else
            log.Merge("a repeated pattern");
    }

    /// <returns>Whether the cell is new.</returns>
    private bool Tally(Row row, Cell cell, double count)
    {
        total += count;
        repeats.Add(row, cell with { Stratum = 0 }, count);
        missed.Add(row, isListed: true, count);
        return tally.Add(cell, count, row);
    }

    private double StatedPeople(Row row) => counts.Sum(column => Math.Max(0, Number(row, column) ?? 0));

    private double? Number(Row row, int column)
    {
        var text = row.Cells[column];
        var mark = settings.Decimal ?? row.Sheet.Decimal ?? (text.Contains(',') ? DecimalMark.Point : null);
        return Numbers.Parse(text, mark);
    }

    /// <returns>Null once the row has been refused.</returns>
    private double? ReadCount(Row row, int column)
    {
        var text = Folding.Plain(row.Cells[column]);
        var count = Number(row, column);
        var allEndInThreeZeros = roles.Profiles[column].RoundThousands == roles.Profiles[column].Numeric;
        var fault = settings.Decimal is null && count >= 1000 && allEndInThreeZeros
            ? "may have three decimals, as every count here ends in 000. " +
              "Set 'decimal: point' or 'decimal: comma' under 'data'."
            : Numbers.FaultOfCount(text, count);
        if (fault is null)
            return count;
        if (suppressed.IsRefusedAgain(text))
            return null;
        Cure[] cures = [.. Numbers.CuresOf(text), .. suppressed.CuresOf(text, PrintsZeros(column))];
        var subject = text.Length > 0 ? Wording.Quote(text) : "The count";
        log.Refuse(row.Place.Fault($"{subject} in {table.Describe(column)} {fault}"), cures);
        return null;
    }

    private bool PrintsZeros(int column) => roles.Profiles[column].Values.ContainsKey("0");

    private void DescribeColumns(List<int> unused)
    {
        var account = histories?.Describe() ?? $"Columns taken as lists: {string.Join(", ", tally.Lists)}.";
        log.Note("lists", $"{account}");
        if (counts.Length == 0)
            log.Note("counts", $"Each row is one person.");
        else
            log.Note("counts", $"The counts are in {string.Join(" and ", counts.Select(table.Describe))}.");
        var labels = lists.Select(list => list.Column).Concat(strata.Columns).Select(table.VariableOf)
            .Where(variable => variable?.Label.Length > 0)
            .Select(variable => $"{variable!.Name} is {Wording.Quote(variable.Label)}");
        if (string.Join("; ", labels) is [_, ..] labelled)
            log.Note("variable-labels", $"By the file's labels, {labelled}.");
        if (unused.Count > 0)
            log.Note("unused-columns", $"Columns not used: {Wording.Some(unused.ConvertAll(NameOf), 30)}.");
        log.Spare = [.. unused.Where(CouldBeStrata).Select(NameOf)];
    }

    private void DescribeRows()
    {
        ListColumn[] columns = [.. lists, .. tags];
        if (columns.Where(list => list.FirstUnknown is not null).MinBy(list => list.FirstUnknown) is { } first)
        {
            log.Note("unknown-cells",
                $"A '.' is read as unknown, which most estimators cannot use; " +
                $"the first is on line {first.FirstUnknown}, in {table.Describe(first.Column)}. " +
                $"If it means no, set absent: ['.'] under 'data'.");
        }
        var absent = columns.Sum(list => list.TakenAsAbsent);
        if (absent > 0)
            log.NoteCount("taken-as-absent", $"Missing values taken as absent: {new Headcount(absent)}.");
        if (unlisted > 0)
            log.NoteCount("on-no-list", $"People on none of these lists, who are left out: {new Headcount(unlisted)}.");
        if (timesGiven.Count > 2 && timesGiven.Values.All(times => times > 1))
        {
            log.Warn("rows-may-be-copies",
                $"Every row of counts stands in the file more than once, and the repeats were added up",
                $"If the table was pasted twice, the total is multiplied: delete the copy.");
        }
    }

    private string NameOf(int column) => table.Columns[column] is { Length: > 0 } name ? name : $"column {column + 1}";

    // A list keeps the spec's spelling, which the terms will use.
    private string ListNameOf(int column) =>
        settings.Lists?.FirstOrDefault(name => Names.Find(table.Columns, name) == column) ?? NameOf(column);

    private bool CouldBeStrata(int column) =>
        table.Columns[column].Length > 0
        && roles.Profiles[column] is { Values.Count: <= MostSpareLevels } profile
        && 2 * profile.Values.Count <= profile.Filled;
}
