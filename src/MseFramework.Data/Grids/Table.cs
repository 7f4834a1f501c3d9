using MseFramework.Data.Files;

namespace MseFramework.Data.Grids;

/// <summary>One row of data, with a cell for each column of its <see cref="Table"/>.</summary>
internal sealed record Row(Sheet Sheet, long Line, string[] Cells)
{
    public Place Place => Sheet.At(Line);
}

/// <summary>The rows under a header, from one sheet or from several with the same columns, less clutter and filtered rows.</summary>
internal sealed class Table
{
    private readonly List<Header> headers;
    private readonly CancellationToken cancellation;
    private readonly List<(int Column, string Key, HashSet<string> Values)> filters = [];
    private readonly List<int> watched = [];
    private readonly Spellings spellings;

    private Table(List<Header> headers, DataSettings settings, bool filterIsOptional, CancellationToken cancellation)
    {
        (this.headers, this.cancellation, spellings) = (headers, cancellation, new(settings));
        var laterNames = headers.Skip(1).SelectMany(header => header.Names).Distinct();
        var added = laterNames.Where(name => name.Length > 0 && Names.Find(headers[0].Names, name) < 0);
        List<string> columns = [.. headers[0].Names, .. added];
        SheetColumn = headers[0].Sheet.Name is not null && Names.Find(columns, DataSettings.SheetColumn) < 0 ? columns.Count : -1;
        Columns = SheetColumn < 0 ? columns : [.. columns, DataSettings.SheetColumn];
        foreach (var (name, values) in settings.Where ?? new Dictionary<string, IReadOnlyList<string>>())
        {
            if (!filterIsOptional || Names.Find(Columns, name) >= 0)
                filters.Add((Require(name, "where"), name, new(values.Select(value => value.Trim()), StringComparer.OrdinalIgnoreCase)));
        }
    }

    public IReadOnlyList<string> Columns { get; }

    /// <summary>The added column that holds each row's sheet; −1 if there is none.</summary>
    public int SheetColumn { get; }

    public IEnumerable<int> FilteredColumns => filters.Select(filter => filter.Column);

    public Place HeaderPlace => headers[0].Place;

    public static Table Of(
        IReadOnlyList<Sheet> sheets, DataSettings settings, Ledger ledger, CancellationToken cancellation, bool filterIsOptional = false)
    {
        var headers = SheetChoice.Of(sheets, settings, ledger);
        foreach (var header in headers)
        {
            if (header.IsData && settings.Header is null)
            {
                throw header.Place.Refuse(
                    "This looks like data, with no column names above it. Add a line of names, or give its number with 'header'.");
            }
            if (header.Above > 0)
            {
                ledger.Note($"The column names are on line {header.Line}; " +
                    $"the {Wording.Count(header.Above, "line")} of text above them {(header.Above == 1 ? "was" : "were")} skipped.");
            }
        }
        return new(headers, settings, filterIsOptional, cancellation);
    }

    /// <summary>The column that a key of the spec names.</summary>
    public int Require(string name, string key)
    {
        if (Names.Find(Columns, name) is >= 0 and var column)
            return Unique(column);
        throw DataSettings.Refuse(key, name,
            $"{HeaderPlace.File} has no column {Wording.Quote(name)} on line {HeaderPlace.Line}. {Suggest(name, Columns)}");
    }

    /// <summary>The column itself, once it is known to stand exactly once in every sheet.</summary>
    public int Unique(int column)
    {
        foreach (var header in column == SheetColumn ? [] : headers)
        {
            var name = Columns[column];
            if (name.Length == 0)
            {
                throw header.Place.Refuse(
                    $"Column {column + 1} holds data but has no name. Name it, or choose the columns with 'lists' and 'count'.");
            }
            if (Names.Find(header.Names, name) < 0)
            {
                throw header.Place.Refuse(
                    $"There is no column {Wording.Quote(name)}, which other sheets have. Add it, or choose the sheets with 'sheet'.");
            }
            if (header.Names.Count(other => other == name) > 1)
            {
                throw header.Place.Refuse(
                    $"Two columns are named {Wording.Quote(name)}. Rename one, or give the line of the real names with 'header'.");
            }
        }
        return Watch(column);
    }

    /// <summary>The column itself, or −1 for none. Later passes refuse a failed formula in it.</summary>
    public int Watch(int column)
    {
        if (column >= 0 && !watched.Contains(column))
            watched.Add(column);
        return column;
    }

    public string Describe(int column) => Columns[column].Length > 0 ? $"column {Wording.Quote(Columns[column])}" : $"column {column + 1}";

    /// <summary>One pass over the rows of data. The ledger, if given, hears of every row left out.</summary>
    public IEnumerable<Row> Rows(Ledger? ledger)
    {
        var seen = filters.ConvertAll(_ => new HashSet<string>(StringComparer.OrdinalIgnoreCase));
        foreach (var header in headers)
        {
            var sources = SourcesIn(header);
            var isAsIs = headers.Count == 1 && SheetColumn < 0;
            foreach (var raw in Clutter.Strip(header, ledger))
            {
                cancellation.ThrowIfCancellationRequested();
                var cells = isAsIs && raw.Cells.Length == sources.Length ? raw.Cells : Arrange(raw, sources, header.Sheet);
                var row = new Row(header.Sheet, raw.Line, cells);
                if (filters.Count == 0 || Passes(row, seen))
                    yield return Checked(row);
                else if (ledger is not null)
                    ledger.Filtered++;
            }
        }
        foreach (var ((_, key, values), found) in filters.Zip(seen))
        {
            if (values.FirstOrDefault(value => !found.Contains(value)) is { } absent)
            {
                throw DataSettings.Refuse("where", absent,
                    $"No row has {Wording.Quote(absent)} in column {Wording.Quote(key)}. {Suggest(absent, found)}");
            }
        }
    }

    private static string Suggest(string wrong, IEnumerable<string> texts) => Wording.Suggest(wrong, texts.Where(text => text.Length > 0));

    /// <summary>Where each of the table's columns stands in one sheet; −1 if that sheet lacks it.</summary>
    private int[] SourcesIn(Header header) => header == headers[0]
        ? [.. Enumerable.Range(0, Columns.Count).Select(column => column < header.Names.Length ? column : -1)]
        : [.. Columns.Select(name => name.Length > 0 ? Names.Find(header.Names, name) : -1)];

    private string[] Arrange(RawRow raw, int[] sources, Sheet sheet)
    {
        var cells = new string[sources.Length];
        for (var column = 0; column < cells.Length; column++)
            cells[column] = sources[column] is >= 0 and var source && source < raw.Cells.Length ? raw.Cells[source] : "";
        if (SheetColumn >= 0)
            cells[SheetColumn] = sheet.Name!;
        return cells;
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
        if (row.Cells[column] is not (['#', ..] and var text) || spellings.Of(text) != Mark.Failed || row.Cells.Any(Spellings.IsTotalLabel))
            return;
        var fault = text == FailedFormulas.Uncalculated
            ? $"The formula in {Describe(column)} was saved without its value. Open the workbook in a spreadsheet program and save it."
            : $"{Wording.Quote(text)} in {Describe(column)} is a formula's error. Correct the formula.";
        throw row.Place.Refuse($"{fault} If the column is not needed, set 'lists' and 'count' under 'data' without it.");
    }

    private bool Passes(Row row, List<HashSet<string>> seen)
    {
        var (cells, passes) = (row.Cells, true);
        for (var i = 0; i < filters.Count; i++)
        {
            RefuseIfFailed(row, filters[i].Column);
            var isWanted = filters[i].Values.Contains(cells[filters[i].Column]);
            if (isWanted || seen[i].Count < 200)
                seen[i].Add(cells[filters[i].Column]);
            passes &= isWanted;
        }
        return passes;
    }
}
