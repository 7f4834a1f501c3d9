using MseFramework.Data.Formats;

namespace MseFramework.Data.Tables;

/// <summary>The chosen sheets, one below another, with their cells lined up under one set of columns.</summary>
internal sealed class SheetStack
{
    private readonly List<Header> headers;
    private readonly List<string> columns;
    private readonly List<(int Column, HashSet<string> Codes)> blanks = [];
    private readonly CancellationToken cancellation;
    private bool isWidened;

    private SheetStack(List<Header> headers, DataSettings settings, CancellationToken cancellation)
    {
        this.headers = headers;
        this.cancellation = cancellation;
        var laterNames = headers.Skip(1).SelectMany(header => header.Names).Distinct(Folding.Comparer);
        var added = laterNames.Where(name => name.Length > 0 && Names.Find(headers[0].Names, name) < 0);
        columns = [.. headers[0].Names, .. added];
        SheetColumn = Append(DataSettings.SheetColumn, headers[0].Sheet.Name is not null);
        GroupColumn = Append(DataSettings.GroupColumn, settings.Count is { Count: > 1 });

        int Append(string name, bool isWanted)
        {
            if (!isWanted || Names.Find(columns, name) >= 0)
                return -1;
            columns.Add(name);
            return columns.Count - 1;
        }
    }

    public IReadOnlyList<string> Columns => columns;

    /// <inheritdoc cref="Table.SheetColumn"/>
    public int SheetColumn { get; }

    /// <inheritdoc cref="Table.GroupColumn"/>
    public int GroupColumn { get; }

    public Place HeaderPlace => headers[0].Place;

    public static SheetStack Of(
        IReadOnlyList<Sheet> sheets, DataSettings settings, ReadingLog log, CancellationToken cancellation)
    {
        var headers = SheetChoice.Of(sheets, settings, log);
        foreach (var header in headers)
        {
            if (header.IsData && settings.Header is null)
            {
                var first = (int)header.Sheet.Rows().First(row => row.Filled > 1 || row.Line == header.Line).Line;
                throw header.Place.Refuse(
                    "This looks like data, with no column names above it. " +
                    "Add a line of names, or give its number with 'header'.",
                    new Cure($"line {first} holds the names", ("header", first)));
            }
            if (header.Above > 0)
            {
                var verb = header.Above == 1 ? "was" : "were";
                log.Note("header",
                    $"The column names are on line {header.Line}; " +
                    $"the {Wording.Count(header.Above, "line")} of text above them {verb} skipped.");
            }
        }
        return new(headers, settings, cancellation);
    }

    /// <summary>Makes room in every row for one more cell.</summary>
    public void AddColumn(string name)
    {
        columns.Add(name);
        isWidened = true;
    }

    /// <summary>Takes a column's name away, so that an added one can have it.</summary>
    public void Unname(int column) => columns[column] = "";

    /// <summary>From now on, these codes in this column are read as empty cells.</summary>
    public void TakeAsBlank(int column, IEnumerable<string> codes) =>
        blanks.Add((column, new(codes, Folding.Comparer)));

    /// <summary>Whether some sheet has no column of this name.</summary>
    public bool Lacks(string name) => headers.Exists(header => Names.Find(header.Names, name) < 0);

    public Variable? VariableNamed(string name) =>
        headers[0].Sheet.Variables?.FirstOrDefault(variable => variable.Name == name);

    public bool Hides(int column) =>
        headers.Exists(header => SourcesIn(header)[column] is >= 0 and var own && header.Sheet.HidesColumn(own));

    /// <summary>Refuses a column that does not stand exactly once in every sheet.</summary>
    public void RequireOnce(int column, bool mayBeLacking)
    {
        foreach (var header in column == SheetColumn || column == GroupColumn ? [] : headers)
        {
            var name = Columns[column];
            if (name.Length == 0)
            {
                throw header.Place.Refuse(
                    $"Column {column + 1} holds data but has no name. " +
                    $"Name it, or choose the columns with 'lists' and 'count'.");
            }
            if (!mayBeLacking && Names.Find(header.Names, name) < 0)
            {
                throw header.Place.Refuse(
                    $"There is no column {Wording.Quote(name)}, which other sheets have. " +
                    $"Add it, or choose the sheets with 'sheet'.");
            }
            if (header.Names.Count(other => other == name) > 1)
            {
                throw header.Place.Refuse(
                    $"Two columns are named {Wording.Quote(name)}. " +
                    $"Rename one, or give the line of the real names with 'header'.");
            }
        }
    }

    /// <summary>One pass over the rows of data in every sheet, or in only one.</summary>
    public IEnumerable<(Row Row, bool IsHidden)> Rows(ReadingLog? log, Sheet? only = null)
    {
        foreach (var header in headers.Where(header => only is null || ReferenceEquals(header.Sheet, only)))
        {
            var sources = SourcesIn(header);
            var isAsIs = headers.Count == 1 && SheetColumn < 0 && !isWidened;
            foreach (var raw in DataRows.Below(header, log))
            {
                cancellation.ThrowIfCancellationRequested();
                var fits = isAsIs && raw.Cells.Length == sources.Length;
                var cells = fits ? raw.Cells : Arrange(raw, sources, header.Sheet);
                foreach (var (column, codes) in blanks)
                    cells[column] = codes.Contains(cells[column]) ? "" : cells[column];
                yield return (new(header.Sheet, raw.Line, cells), raw.IsHidden);
            }
        }
    }

    /// <summary>Where each of the table's columns stands in one sheet; −1 if that sheet lacks it.</summary>
    private int[] SourcesIn(Header header) => header == headers[0]
        ? [.. Enumerable.Range(0, Columns.Count).Select(column => column < header.Names.Length ? column : -1)]
        : [.. Columns.Select(name => name.Length > 0 ? Names.Find(header.Names, name) : -1)];

    private string[] Arrange(RawRow raw, int[] sources, Sheet sheet)
    {
        var cells = new string[sources.Length];
        for (var column = 0; column < cells.Length; column++)
        {
            var source = sources[column];
            cells[column] = source >= 0 && source < raw.Cells.Length ? raw.Cells[source] : "";
        }
        if (SheetColumn >= 0)
            cells[SheetColumn] = sheet.Name!;
        return cells;
    }
}
