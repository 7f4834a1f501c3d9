using DocumentFormat.OpenXml.Wordprocessing;
using MseFramework.Reporting.Blocks;

namespace MseFramework.Reporting.Office;

/// <summary>A real Word table, whose header repeats on each page.</summary>
internal static class WordTable
{
    /// <summary>The size of the tables' type, in twentieths of a point.</summary>
    public const int Em = 180;

    /// <summary>A table of up to this many rows stays on one page.</summary>
    private const int ShortTable = 12;

    /// <summary>Word cuts off a row that may not split and is taller than a page.</summary>
    private const int LongestUnsplitText = 400;

    public static Table Of(FittedTable part)
    {
        var (_, headers, rows) = part.Table;
        var widths = part.Widths.Select(width => (int)(Em * width)).ToList();
        var properties = new TableProperties(
            new TableStyle { Val = "ReportTable" },
            new TableWidth { Width = $"{widths.Sum()}", Type = TableWidthUnitValues.Dxa },
            new TableLayout { Type = TableLayoutValues.Fixed },
            new TableLook { Val = "0620" }); // A header row, and no bands.
        var grid = new TableGrid(widths.Select(width => new GridColumn { Width = $"{width}" }));
        var header = Row(headers, keepsWithNext: true);
        header.TableRowProperties!.AppendChild(new TableHeader());
        var body = rows.Select((row, i) => Row(row, keepsWithNext: rows.Count <= ShortTable && i < rows.Count - 1));
        return new([properties, grid, header, .. body]);

        TableRow Row(IReadOnlyList<Entry> cells, bool keepsWithNext) =>
            new(cells.Select((cell, i) => Cell(cell, widths[i], keepsWithNext)))
            {
                TableRowProperties = cells.All(cell => cell.Text.Length <= LongestUnsplitText)
                    ? new(new CantSplit())
                    : new(),
            };
    }

    private static TableCell Cell(Entry cell, int width, bool keepsWithNext)
    {
        var paragraph = WordText.Styled(cell.IsNumber ? "TableNumber" : "TableText", cell.Text);
        if (keepsWithNext)
            paragraph.ParagraphProperties!.KeepNext = new();
        if (cell.Note != "")
        {
            var small = new RunProperties(new RunStyle { Val = "Note" });
            paragraph.AppendChild(new Run(small, new Break(), new Text(cell.Note)));
        }
        var size = new TableCellWidth { Width = $"{width}", Type = TableWidthUnitValues.Dxa };
        return new(new TableCellProperties(size), paragraph);
    }
}
