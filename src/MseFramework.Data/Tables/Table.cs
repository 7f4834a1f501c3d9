using MseFramework.Data.Columns;
using MseFramework.Data.Formats;

namespace MseFramework.Data.Tables;

/// <summary>
/// The sheets as the spec sees them: it finds the columns that are named, adds the derived ones, and leaves out the
/// filtered rows.
/// </summary>
internal sealed class Table
{
    private readonly SheetStack stack;
    private readonly List<(int Column, string Name, Filter Filter, RangeFilter? Range)> where = [];
    private readonly List<DerivedColumn> derived = [];
    private readonly List<int> watched = [];
    private readonly Spellings spellings;
    private readonly DataSettings settings;
    private readonly bool isSideTable;

    private Table(SheetStack stack, DataSettings settings, bool isSideTable, ReadingLog log)
    {
        this.stack = stack;
        this.settings = settings;
        this.isSideTable = isSideTable;
        spellings = settings.Spellings();
        foreach (var (name, codes) in settings.Blanks?.ToList() ?? [])
        {
            // One list of several need not have the column.
            if (Has(name) || (!isSideTable && settings.Files is null))
                stack.TakeAsBlank(Find(name, "blanks"), codes);
        }
        foreach (var (name, made) in settings.UsedDerivations())
            Derive(name, made, log);
        foreach (var (name, filter) in settings.Where?.ToList() ?? [])
            AddFilter(name, filter, log);
    }

    public IReadOnlyList<string> Columns => stack.Columns;

    /// <summary>The added column that holds each row's sheet; −1 if there is none.</summary>
    public int SheetColumn => stack.SheetColumn;

    /// <summary>
    /// The added column in which a layout names each of several columns of counts; −1 if there is none.
    /// </summary>
    public int GroupColumn => stack.GroupColumn;

    public IEnumerable<int> FilteredColumns => where.Select(filter => filter.Column);

    /// <summary>Those of them whose values the spec names one by one, so that none is there by oversight.</summary>
    public IEnumerable<int> ChosenColumns =>
        where.Where(entry => entry.Filter.In is not null).Select(entry => entry.Column);

    /// <summary>The columns from which others are made.</summary>
    public IEnumerable<int> SourceColumns => derived.Select(made => made.Source);

    /// <summary>The columns of ages, dates and the like, which may tell people apart as no table's labels do.</summary>
    public IEnumerable<int> MeasuredColumns => settings.Covariates.Select(name => Require(name, "covariates"))
        .Concat(SourceColumns)
        .Union(FilteredColumns.Except(ChosenColumns));

    /// <summary>Whether some filter cuts a column of numbers or dates, by a range or by its bands.</summary>
    public bool CutsMeasures =>
        where.Exists(entry => entry.Range is not null || ClassifierOf(entry.Column) is not null);

    /// <summary>Whether it has rows, before any are filtered.</summary>
    public bool HasRows => stack.Rows(null).Any();

    public Place HeaderPlace => stack.HeaderPlace;

    /// <param name="sheets">What a file holds.</param>
    /// <param name="settings">The spec's <c>data</c>.</param>
    /// <param name="log">Hears how it is read.</param>
    /// <param name="cancellation">Stops a long read.</param>
    /// <param name="isSideTable">
    /// Whether it only describes the strata, as a census does. It need not have every column that the spec names.
    /// </param>
    public static Table Of(
        IReadOnlyList<Sheet> sheets,
        DataSettings settings,
        ReadingLog log,
        CancellationToken cancellation,
        bool isSideTable = false) =>
        new(SheetStack.Of(sheets, settings, log, cancellation), settings, isSideTable, log);

    /// <summary>The column that a key of the spec names.</summary>
    public int Require(string name, string key) => Unique(Find(name, key));

    public bool Has(string name) => Names.Find(Columns, name) >= 0;

    /// <summary>The column that this one is made from, or else itself.</summary>
    public int SourceOf(int column) => derived.Find(made => made.Column == column)?.Source ?? column;

    /// <summary>How a derived column is made; null for any other.</summary>
    public Classifier? ClassifierOf(int column) => derived.Find(made => made.Column == column)?.Classifier;

    /// <summary>The column itself, once it is known to stand exactly once in every sheet.</summary>
    public int Unique(int column) => Unique(column, mayBeLacking: false);

    /// <summary>The column of this name, which is blank in the sheets that lack it; −1 if all do.</summary>
    public int Optional(string name) =>
        Names.Find(Columns, name) is >= 0 and var column ? Unique(column, mayBeLacking: true) : -1;

    private int Unique(int column, bool mayBeLacking)
    {
        if (SourceOf(column) is var source && source != column)
        {
            if (!isSideTable)
                Unique(source, mayBeLacking);
            return column;
        }
        stack.RequireOnce(column, mayBeLacking);
        return Watch(column);
    }

    /// <summary>The column itself, or −1 for none. Later passes refuse a failed formula in it.</summary>
    public int Watch(int column)
    {
        if (column >= 0 && !watched.Contains(column))
            watched.Add(column);
        return column;
    }

    /// <summary>Whether some sheet has no column of this name.</summary>
    public bool Lacks(string name) => stack.Lacks(DerivationOf(name)?.From ?? name);

    public bool Hides(int column) => stack.Hides(column);

    /// <summary>What the file says of a column, if its format can say anything.</summary>
    public Variable? VariableOf(int column) => stack.VariableNamed(Columns[column]);

    public string Describe(int column)
    {
        if (Columns[column].Length == 0 && derived.Find(made => made.Source == column) is { } readyMade)
            return Describe(readyMade.Column);
        var source = SourceOf(column);
        var origin = source == column || isSideTable ? "" : $" (made from {Wording.Quote(Columns[source])})";
        if (VariableOf(column) is { Label: [_, ..] label })
            origin = $" ({Wording.Quote(label)})";
        return Columns[column].Length > 0 ? $"column {Wording.Quote(Columns[column])}{origin}" : $"column {column + 1}";
    }

    /// <summary>A column's cells in one sheet, whatever the filters keep.</summary>
    public ColumnCells CellsIn(int column, Sheet sheet) =>
        new(Columns[column], Cells(column, sheet), Cells(column), sheet.Decimal);

    /// <summary>One pass over the rows of data. The log, if given, hears of every row left out.</summary>
    public IEnumerable<Row> Rows(ReadingLog? log)
    {
        var filters = NewFilters();
        var sieve = new RowSieve(derived, filters, Describe);
        int[] sifted = [.. FilteredColumns.Select(SourceOf)];
        var hasHiddenRows = false;
        foreach (var (row, isHidden) in stack.Rows(log))
        {
            foreach (var column in sifted)
                RefuseIfFailed(row, column);
            if (sieve.Passes(row))
            {
                hasHiddenRows |= isHidden;
                yield return Checked(row);
            }
            else if (log is not null)
            {
                log.Filtered++;
            }
        }
        filters.ForEach(filter => filter.Conclude(log));
        if (hasHiddenRows)
        {
            log?.Warn("hidden-rows",
                $"Rows that the workbook hides or filters were read like the others",
                $"If they do not belong, delete them or choose the rows with 'where'.");
        }
    }

    /// <summary>One pass over all the rows, with whether the filters keep each.</summary>
    public IEnumerable<(Row Row, bool IsKept)> Verdicts()
    {
        var sieve = new RowSieve(derived, NewFilters(), Describe);
        return stack.Rows(null).Select(one => (one.Row, sieve.Passes(one.Row)));
    }

    private List<RowFilter> NewFilters() =>
        where.ConvertAll(entry => new RowFilter(entry.Column, entry.Name, entry.Filter, entry.Range));

    private Derivation? DerivationOf(string name) =>
        settings.Derive?.FirstOrDefault(made => Folding.Comparer.Equals(made.Key, name)).Value;

    private int Find(string name, string key)
    {
        if (Names.Find(Columns, name) is >= 0 and var column)
            return column;
        if (DerivationOf(name) is { } made && !Has(made.From))
            return Find(made.From, "derive");
        var known = Columns.Where(other => other.Length > 0).Union(settings.Derive?.Keys ?? []);
        var line = HeaderPlace.Line > 0 ? $" on line {HeaderPlace.Line}" : "";
        throw DataSettings.Refuse(key, name,
            $"{HeaderPlace.File} has no column {Wording.Quote(name)}{line}. {Wording.Suggest(name, known)}");
    }

    /// <summary>Adds a derived column, unless its source is not in this table.</summary>
    private void Derive(string name, Derivation made, ReadingLog log)
    {
        // A census may have the bands or the years ready made, under their own name or the period's.
        string[] sources = isSideTable ? [name, made.From, made.Period?.ToString() ?? name] : [made.From];
        var source = sources.Select(other => Names.Find(Columns, other)).FirstOrDefault(column => column >= 0, -1);
        if (source < 0)
            return;
        if (Names.Find(Columns, name) is >= 0 and var namesake)
        {
            if (!isSideTable)
            {
                throw DataSettings.Refuse("derive", name,
                    $"{HeaderPlace.File} has a column {Wording.Quote(name)} already. Give the new one another name.");
            }
            stack.Unname(namesake);
        }
        var classifier = Classifier.Of(made, name, Cells(source), settings);
        derived.Add(new(Columns.Count, source, name, classifier, sheet => CellsIn(source, sheet), settings, log));
        stack.AddColumn(name);
        log.Note("derived", $"The column {name} holds {classifier.Describe(made.From)}.");
    }

    private void AddFilter(string name, Filter filter, ReadingLog log)
    {
        // A filter on the groups of counts picks columns, and not rows.
        if (Has(name) ? Names.Find(Columns, name) == GroupColumn : isSideTable)
            return;
        var column = Require(name, "where");
        var range = filter.IsRange
            ? new RangeFilter(name, filter, Cells(column), sheet => CellsIn(column, sheet), settings, log)
            : null;
        where.Add((column, name, filter, range));
    }

    private IEnumerable<string> Cells(int column, Sheet? only = null)
    {
        var made = derived.Find(other => other.Column == column);
        return stack.Rows(null, only).Select(one => made is null ? one.Row.Cells[column] : made.Of(one.Row).Level);
    }

    private Row Checked(Row row)
    {
        foreach (var column in watched)
            RefuseIfFailed(row, column);
        return row;
    }

    // A row that may be a total is left to the layout, which can tell it from a person's.
    private void RefuseIfFailed(Row row, int column)
    {
        var text = row.Cells[column];
        if (text is not ['#', ..] || spellings.Of(text) != Mark.Failed || row.Cells.Any(Spellings.IsTotalLabel))
            return;
        var fault = text == CellText.Uncalculated
            ? $"The formula in {Describe(column)} was saved without its value. " +
              $"Open the workbook in a spreadsheet program and save it."
            : $"{Wording.Quote(text)} in {Describe(column)} is a formula's error. Correct the formula.";
        throw row.Place.Refuse(
            $"{fault} If the column is not needed, set 'lists' and 'count' under 'data' without it.");
    }
}
