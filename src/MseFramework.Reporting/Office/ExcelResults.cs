using System.Text.RegularExpressions;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Spreadsheet;

namespace MseFramework.Reporting.Office;

/// <summary>Tidy tables as the sheets of a workbook, with no formula.</summary>
internal static partial class ExcelResults
{
    /// <summary>Excel's limits, less the header's row.</summary>
    private const int MostRows = 1_048_575, MostCharacters = 32_767;

    private const int RowsMeasured = 1000, WidestNumber = 8, WidestText = 50;

    /// <summary>Places in excel-styles.xml. The first two keep a cell text even when somebody edits it.</summary>
    private const uint TextStyle = 1, HeaderStyle = 2, FlagStyle = 3;

    public static byte[] Of(string title, IEnumerable<TidyTable> tables) => Package.Timeless(stream =>
    {
        using var package = SpreadsheetDocument.Create(stream, SpreadsheetDocumentType.Workbook);
        var workbook = package.AddWorkbookPart();
        package.ChangeIdOfPart(workbook, "workbook");
        package.Describe(title);
        workbook.AddFixedPart<WorkbookStylesPart>("excel-styles");
        var sheets = new Sheets();
        foreach (var (i, table) in tables.SelectMany(Split).Index())
        {
            var id = $"sheet{i + 1}";
            Write(workbook.AddNewPart<WorksheetPart>(id), table);
            sheets.AppendChild(new Sheet { Name = table.Name, SheetId = (uint)i + 1, Id = id });
        }
        workbook.Workbook = new(new BookViews(new WorkbookView()), sheets);
    });

    /// <summary>The rows that a sheet cannot hold go on in "data 2" and so on.</summary>
    private static IEnumerable<TidyTable> Split(TidyTable table) => table.Rows.Chunk(MostRows).DefaultIfEmpty([])
        .Select((rows, i) => table with { Name = i == 0 ? table.Name : $"{table.Name} {i + 1}", Rows = rows });

    private static void Write(WorksheetPart part, TidyTable table)
    {
        var frozenHeader = new Pane
        {
            VerticalSplit = 1,
            TopLeftCell = "A2",
            ActivePane = PaneValues.BottomLeft,
            State = PaneStateValues.Frozen,
        };
        using var writer = OpenXmlWriter.Create(part);
        writer.WriteStartElement(new Worksheet());
        // Some readers take a sheet's size from this alone.
        var lastCell = $"{Letters(table.Headers.Count - 1)}{table.Rows.Count() + 1}";
        writer.WriteElement(new SheetDimension { Reference = $"A1:{lastCell}" });
        writer.WriteElement(new SheetViews(new SheetView(frozenHeader) { WorkbookViewId = 0 }));
        writer.WriteElement(new Columns(table.Headers.Select((_, place) => ColumnOf(table, place))));
        writer.WriteStartElement(new SheetData());
        writer.WriteElement(RowOf(table.Headers, 1, HeaderStyle));
        foreach (var (i, row) in table.Rows.Index())
            writer.WriteElement(RowOf(row, i + 2, TextStyle));
        writer.WriteEndElement();
        writer.WriteEndElement();
    }

    private static Column ColumnOf(TidyTable table, int place)
    {
        var widest = table.Rows.Take(RowsMeasured).Select(row => row[place]).Append(table.Headers[place])
            .Max(value => Math.Min($"{value}".Length, value is string ? WidestText : WidestNumber));
        return new() { Min = (uint)place + 1, Max = (uint)place + 1, Width = widest + 3, CustomWidth = true };
    }

    private static Row RowOf(IReadOnlyList<object?> values, int number, uint textStyle)
    {
        var row = new Row { RowIndex = (uint)number };
        foreach (var (place, value) in values.Index())
        {
            if (CellOf(value, textStyle) is { } cell)
                row.AppendChild(cell).CellReference = $"{Letters(place)}{number}";
        }
        return row;
    }

    private static DocumentFormat.OpenXml.Spreadsheet.Cell? CellOf(object? value, uint textStyle) => value switch
    {
        null or "" or double.NaN => null,
        bool flag => new() { DataType = CellValues.Boolean, CellValue = new(flag ? 1 : 0), StyleIndex = FlagStyle },
        double number when double.IsFinite(number) => new() { CellValue = new($"{number}") },
        // A sheet has no infinite number, so that is the word, as in the CSV.
        _ => new(new InlineString(TextOf($"{value}"))) { DataType = CellValues.InlineString, StyleIndex = textStyle },
    };

    private static Text TextOf(string text) =>
        new(LikeAnEscape().Replace(Package.Cut(Prose.Printable(text), MostCharacters), "_x005F_"))
        {
            Space = SpaceProcessingModeValues.Preserve,
        };

    private static string Letters(int place) =>
        (place < 26 ? "" : Letters(place / 26 - 1)) + (char)('A' + place % 26);

    /// <summary>Excel would read _x0041_ as the letter A.</summary>
    [GeneratedRegex("_(?=x[0-9a-fA-F]{4}_)")]
    private static partial Regex LikeAnEscape();
}
