using MseFramework.Data.Grids;

namespace MseFramework.Data.Layouts;

/// <summary>
/// Tables in which each row gives a whole pattern: counts by pattern, one row a person, history strings and rows named A&amp;B.
/// </summary>
internal sealed class PatternLayout(Table table, Roles roles, DataSettings settings, Tabulator tally, Ledger ledger)
{
    private readonly Spellings spellings = new(settings);
    private readonly StratumReader strata = new(table, settings, tally, ledger, settings.Exposure);
    private readonly HistoryReader? histories = roles.History < 0 ? null : new(table, roles, settings);
    private readonly SubtotalWatch subtotals = new(table, MayHoldSubtotals(table, roles, settings));
    private readonly List<double> statedTotals = [];
    private double total, unlisted;
    private long takenAsAbsent;
    private string? firstUnknown;

    /// <returns>The settings with the columns that were found written in.</returns>
    public DataSettings Read()
    {
        if (roles.Tags.Count > SightingsLayout.MostTags)
            throw DataSettings.Refuse("tags", null, $"There may be up to {SightingsLayout.MostTags} tags. Join or leave out some.");
        tally.Tags = [.. roles.Tags.Select(column => table.Columns[column])];
        // A list keeps the spec's spelling, which the terms will use.
        tally.Lists = histories?.Lists ?? [.. roles.Lists.Select(column =>
            settings.Lists?.FirstOrDefault(name => Names.Find(table.Columns, name) == column) ?? table.Columns[column])];
        int[] labels = [.. roles.Unused, .. strata.Columns.Except(table.FilteredColumns).Where(column => column != table.SheetColumn)];
        int[] patterns = [.. roles.Lists, .. roles.History < 0 ? (int[])[] : [roles.History]];
        foreach (var row in table.Rows(ledger))
        {
            if (IsTotal(row, labels, patterns))
                ledger.Drop("a total");
            else if ((histories is null ? ReadColumns(row) : histories.Read(row, ledger)) is { } cell)
                Add(row, cell);
        }
        ledger.ThrowIfRefused();
        subtotals.RefuseIfFound();
        Describe();
        return settings with
        {
            Lists = settings.Lists ?? (histories is null ? tally.Lists : null),
            History = roles.History < 0 ? null : table.Columns[roles.History],
            Count = roles.Count < 0 ? settings.Count : table.Columns[roles.Count],
        };
    }

    private static int[] MayHoldSubtotals(Table table, Roles roles, DataSettings settings)
    {
        return [.. Enumerable.Range(0, table.Columns.Count)
            .Except(table.FilteredColumns)
            .Where(column => roles.Profiles[column].Values.Count is > 2 and < 150 && (roles.Unused.Contains(column) || Divides(column)))];

        bool Divides(int column) =>
            column == table.SheetColumn ? settings.Sheet is null : Names.Find(settings.Strata, table.Columns[column]) >= 0;
    }

    private bool IsTotal(Row row, int[] labels, int[] patterns)
    {
        var (isLabelled, isBlank, isSound) = (false, true, true);
        foreach (var column in patterns)
        {
            var text = row.Cells[column];
            isLabelled |= Spellings.IsTotalLabel(text);
            var mark = spellings.Of(text);
            isBlank &= text.Length == 0 || mark == Mark.Failed;
            isSound &= mark != Mark.Other;
        }
        foreach (var column in labels)
        {
            var text = row.Cells[column];
            // Among people, a row with a sound pattern is somebody whose name or code happens to read so.
            isLabelled |= Spellings.IsTotalLabel(text) && (roles.Count >= 0 || isBlank || !isSound);
            var saysAll = text.Equals("all", StringComparison.OrdinalIgnoreCase);
            if (saysAll && roles.Count >= 0 && roles.Profiles[column].Values.Count > 1 && !isBlank)
            {
                throw row.Place.Refuse(
                    $"{Wording.Quote(text)} in {table.Describe(column)} may add up the other rows, which would count people twice. " +
                    "Choose the rows with 'where'.");
            }
        }
        if (roles.Count < 0)
            return isLabelled;
        var stated = Numbers.Parse(row.Cells[roles.Count], settings.Decimal ?? row.Sheet.Decimal);
        if (isLabelled && stated is not null && (isBlank || !isSound))
            statedTotals.Add(stated.Value);
        return isLabelled || (isBlank && stated > 0 && stated == total);
    }

    private Cell? ReadColumns(Row row)
    {
        var (on, unknown, missingTags) = (0UL, 0UL, 0U);
        for (var list = 0; list < roles.Lists.Count; list++)
        {
            if (ReadMark(row, roles.Lists[list]) is not { } mark)
                return null;
            on |= mark == Mark.On ? 1UL << list : 0;
            unknown |= mark == Mark.Unknown ? 1UL << list : 0;
        }
        for (var tag = 0; tag < roles.Tags.Count; tag++)
        {
            if (ReadMark(row, roles.Tags[tag]) is not { } mark)
                return null;
            missingTags |= mark == Mark.On ? 0 : 1U << tag;
        }
        return new(new(on)) { Unknown = new(unknown), MissingTags = missingTags };
    }

    /// <returns>On, off or unknown; or null, once the row has been dropped or refused.</returns>
    private Mark? ReadMark(Row row, int column)
    {
        var text = row.Cells[column];
        var mark = spellings.Of(text);
        if (mark == Mark.Unknown)
            firstUnknown ??= $"on line {row.Place.Line}, in {table.Describe(column)}";
        // Against ticks a blank means no. In a column that also spells out its noes, it means that nobody said.
        if (mark is Mark.On or Mark.Off or Mark.Unknown || (mark == Mark.Blank && roles.Profiles[column][Mark.Off] == 0))
            return mark;
        var isMissing = mark is Mark.Blank or Mark.Missing;
        if (isMissing && settings.Missing == MissingRule.Absent)
        {
            takenAsAbsent++;
            return Mark.Off;
        }
        if (isMissing && settings.Missing == MissingRule.Drop)
        {
            ledger.Drop("a missing value");
            return null;
        }
        var subject = $"{(text.Length > 0 ? Wording.Quote(text) : "A blank")} in {table.Describe(column)}";
        var problem = row.Place.Fault(!isMissing
            ? $"{subject} is neither on nor off. " +
              "Correct it, or under 'data' add it to 'present' or 'absent', or leave the column out with 'lists'."
            : $"{subject} does not say whether these people are on that list. " +
              "Correct it, or under 'data' set 'missing: absent' to take it as no, or 'missing: drop' to leave such rows out.");
        ledger.Refuse(problem with { Remedy = isMissing ? settings with { Missing = MissingRule.Absent } : null });
        return null;
    }

    private void Add(Row row, Cell cell)
    {
        var text = roles.Count < 0 ? "1" : row.Cells[roles.Count];
        var mark = settings.Decimal ?? row.Sheet.Decimal ?? (text.Contains(',') ? DecimalMark.Point : null);
        var count = Numbers.Parse(text, mark);
        if (cell.On.IsEmpty)
        {
            unlisted += count > 0 ? count.Value : 0;
            ledger.Drop("on no list");
        }
        else if (FaultOfCount(text, count) is { } fault)
        {
            var subject = text.Length > 0 ? Wording.Quote(text) : "The count";
            ledger.Refuse(row.Place.Fault($"{subject} in {table.Describe(roles.Count)} {fault}"));
        }
        else if (strata.Read(row) is { } stratum)
        {
            total += count!.Value;
            subtotals.Add(row, cell, count.Value);
            if (tally.Add(cell with { Stratum = stratum }, count.Value, row) || roles.Count < 0)
                ledger.Kept++;
            else
                ledger.Merge("a repeated pattern");
        }
    }

    private bool CountsEndInThreeZeros =>
        roles.Count >= 0 && roles.Profiles[roles.Count].RoundThousands == roles.Profiles[roles.Count].Numeric;

    private string? FaultOfCount(string text, double? count) =>
        settings.Decimal is null && count >= 1000 && CountsEndInThreeZeros
            ? "may have three decimals, as every count here ends in 000. Set 'decimal: point' or 'decimal: comma' under 'data'."
            : Numbers.FaultOfCount(text, count);

    private void Describe()
    {
        ledger.Note(histories?.Describe() ?? $"Columns taken as lists: {string.Join(", ", tally.Lists)}.");
        ledger.Note(roles.Count < 0 ? "Each row is one person." : $"The counts are in {table.Describe(roles.Count)}.");
        if (roles.Unused.Count > 0)
            ledger.Note($"Columns not used: {Wording.Some([.. roles.Unused.Select(NameOf)], 30)}.");
        ledger.Spare = [.. roles.Unused.Where(CouldBeStrata).Select(NameOf)];
        if (firstUnknown is not null)
        {
            ledger.Note($"A '.' is read as unknown, which most estimators cannot use; the first is {firstUnknown}. " +
                "If it means no, set absent: ['.'] under 'data'.");
        }
        if (takenAsAbsent > 0)
            ledger.NoteCount($"Missing values taken as absent: {takenAsAbsent:N0}.");
        if (unlisted > 0)
            ledger.NoteCount($"People on none of these lists, who are left out: {unlisted:N0}.");
        var addsUp = statedTotals.Append(statedTotals.Sum()).Any(stated => stated == total || stated == total + unlisted);
        if (statedTotals.Count > 0 && ledger.Filtered == 0 && !addsUp)
            ledger.Note("The file's own total differs from the sum of its rows. Check that no row is missing.");
    }

    private string NameOf(int column) => table.Columns[column] is { Length: > 0 } name ? name : $"column {column + 1}";

    private bool CouldBeStrata(int column) =>
        table.Columns[column].Length > 0
        && roles.Profiles[column] is { Values.Count: <= 50 } profile
        && 2 * profile.Values.Count <= profile.Filled;
}
