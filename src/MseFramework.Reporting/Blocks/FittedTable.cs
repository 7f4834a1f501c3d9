using MseFramework.Reporting.Figures;

namespace MseFramework.Reporting.Blocks;

/// <summary>A table, or some of its columns, laid out for paper, which cannot scroll.</summary>
/// <param name="Table">The columns that fit side by side.</param>
/// <param name="Widths">Each column's width in ems, with its padding.</param>
internal sealed record FittedTable(TableBlock Table, IReadOnlyList<double> Widths)
{
    /// <summary>In ems: the space beside a cell's text, and the longest word that is sure not to be broken.</summary>
    public const double Padding = 1, LongestWord = 12;

    private const double NoteSize = 0.85, Slack = 1.04, LongestLine = 60;

    /// <summary>
    /// The table in parts no wider than <paramref name="room"/> ems. Each repeats the columns that name the rows.
    /// </summary>
    public static IEnumerable<FittedTable> PartsOf(TableBlock table, double room)
    {
        var columns = table.Headers.Select((_, place) => Measure(table, place)).ToList();
        var stub = columns.TakeWhile(column => column.Place == 0 || !table.Headers[column.Place].IsNumber).ToList();
        while (stub.Count > 1 && stub.Sum(column => column.Least) > room / 2)
            stub.RemoveAt(stub.Count - 1);
        var part = stub.ToList();
        foreach (var column in columns.Skip(stub.Count))
        {
            if (part.Sum(kept => kept.Least) + column.Least > room && part.Count > stub.Count)
            {
                yield return Fit(table, part, room);
                part = [.. stub];
            }
            part.Add(column);
        }
        yield return Fit(table, part, room);
    }

    private static Column Measure(TableBlock table, int place)
    {
        var header = table.Headers[place];
        var lines = table.Rows.Select(row => row[place])
            .SelectMany(cell => new[] { new Line(cell.Text, 1), new(cell.Note, NoteSize) })
            .Append(new(header.Text, 1, IsBold: true))
            .ToList();
        var longestWord = lines.Max(line => line.Text.Split(' ').Max(line.WidthOf));
        var widths = lines.ConvertAll(line => line.WidthOf(line.Text));
        // An interval stays on one line, though its header need not.
        var least = header.IsNumber ? Math.Max(longestWord, widths.SkipLast(1).Max()) : longestWord;
        return new(place, Padded(Math.Min(least, LongestWord)), Padded(Math.Min(widths.Max(), LongestLine)));

        static double Padded(double width) => Slack * Math.Max(1, width) + Padding;
    }

    /// <summary>As a browser does: each column gets its least, and the rest goes by what more each could use.</summary>
    private static FittedTable Fit(TableBlock table, List<Column> columns, double room)
    {
        var spare = room - columns.Sum(column => column.Least);
        var wanted = columns.Sum(column => column.Most - column.Least);
        var share = wanted > spare && wanted > 0 ? Math.Max(0, spare) / wanted : 1;
        var part = new TableBlock(table.Caption, Kept(table.Headers), [.. table.Rows.Select(Kept)]);
        return new(part, columns.ConvertAll(column => column.Least + share * (column.Most - column.Least)));

        List<Entry> Kept(IReadOnlyList<Entry> row) => columns.ConvertAll(column => row[column.Place]);
    }

    private sealed record Line(string Text, double Size, bool IsBold = false)
    {
        public double WidthOf(string piece) => Size * Arial.Advances(piece, IsBold).Sum();
    }

    private sealed record Column(int Place, double Least, double Most);
}
