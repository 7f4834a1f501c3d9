using System.Text;
using System.Xml;

namespace MseFramework.Data.Formats;

/// <summary>
/// Reads an OpenDocument spreadsheet in one pass (OASIS OpenDocument 1.3, part 3, section 9). A formula gives the
/// value saved with it, or its error.
/// </summary>
internal sealed class OdsWorkbook(XmlReader xml, Spool spool, CancellationToken cancellation)
{
    public const string MediaType = "application/vnd.oasis.opendocument.spreadsheet";

    // A few bytes of repeats could otherwise stand for hours of reading.
    private const long MostCells = 1 << 28;

    private const string Office = "urn:oasis:names:tc:opendocument:xmlns:office:1.0";
    private const string Table = "urn:oasis:names:tc:opendocument:xmlns:table:1.0";
    private const string Text = "urn:oasis:names:tc:opendocument:xmlns:text:1.0";
    private const string Style = "urn:oasis:names:tc:opendocument:xmlns:style:1.0";
    private const string Calc = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0";

    private readonly HashSet<string?> hidingStyles = [];
    private long cells;

    public List<Sheet> Sheets(string file)
    {
        var sheets = new List<Sheet>();
        string? style = null;
        while (xml.Read())
        {
            if (Is(Style, "style"))
                style = xml.GetAttribute("name", Style);
            else if (Is(Style, "table-properties") && xml.GetAttribute("display", Table) == "false")
                hidingStyles.Add(style);
            else if (Is(Table, "table"))
                sheets.Add(ReadSheet(file));
        }
        return sheets.Count > 0 ? sheets : throw new InvalidDataException("It has no sheets.");
    }

    private bool Is(string space, string name) =>
        xml.NodeType == XmlNodeType.Element && xml.LocalName == name && xml.NamespaceURI == space;

    private bool IsHidden() => xml.GetAttribute("visibility", Table) is "collapse" or "filter";

    private int Times(string attribute, string space = Table) => xml.GetAttribute(attribute, space) switch
    {
        null => 1,
        var text when int.TryParse(text, out var times) && times > 0 => times,
        _ => throw new InvalidDataException("Something in it is repeated an impossible number of times."),
    };

    /// <summary>Moves to each node inside the element at this depth, and so to its end.</summary>
    private bool ReadsWithin(int depth) =>
        !(xml.Depth == depth && xml.IsEmptyElement) && xml.Read() && xml.Depth > depth;

    private Sheet ReadSheet(string file)
    {
        var grid = new Grid(spool);
        var sheet = Grid.SheetOf(file, xml.GetAttribute("name", Table) ?? "", () => grid) with
        {
            IsHidden = hidingStyles.Contains(xml.GetAttribute("style-name", Table)),
        };
        var line = 1L;
        var column = 0;
        for (var depth = xml.Depth; ReadsWithin(depth);)
        {
            if (Is(Table, "table-column"))
            {
                var end = (int)Math.Min(Grid.MostColumns, (long)column + Times("number-columns-repeated"));
                if (IsHidden() && end > column)
                    grid.Hide(column, end - 1);
                column = end;
            }
            else if (Is(Table, "table-row"))
            {
                line += ReadRow(grid, line);
            }
        }
        return sheet;
    }

    /// <returns>How many rows it stands for.</returns>
    private int ReadRow(Grid grid, long line)
    {
        cancellation.ThrowIfCancellationRequested();
        var rows = Times("number-rows-repeated");
        var isHidden = IsHidden();
        var column = 0L;
        for (var depth = xml.Depth; ReadsWithin(depth);)
        {
            var isCovered = Is(Table, "covered-table-cell");
            if (!isCovered && !Is(Table, "table-cell"))
                continue;
            var end = column + Times("number-columns-repeated");
            var spanned = Times("number-rows-spanned");
            var cell = ReadCell();
            for (; column < end && cell.Length > 0 && !isCovered; column++)
            {
                grid.Set(column, cell);
                if (spanned > 1)
                    grid.Merge(new((int)column, line, line + spanned - 1));
            }
            column = end;
        }
        cells += grid.EndRow(line, isHidden, rows);
        return cells <= MostCells ? rows : throw new InvalidDataException($"It has more than {MostCells:N0} cells.");
    }

    private string ReadCell()
    {
        var isError = xml.GetAttribute("value-type", Calc) == "error";
        var type = xml.GetAttribute("value-type", Office);
        var isFormula = xml.GetAttribute("formula", Table) is not null;
        var value = type switch
        {
            "float" or "percentage" or "currency" => Grid.NumberOf(xml.GetAttribute("value", Office)),
            "date" => Grid.DateOf(xml.GetAttribute("date-value", Office)),
            "boolean" => xml.GetAttribute("boolean-value", Office)?.ToLowerInvariant() switch
            {
                "true" or "1" => "True",
                "false" or "0" => "False",
                _ => null,
            },
            _ => xml.GetAttribute("string-value", Office),
        };
        var shown = ReadParagraphs(isWanted: isFormula || isError || value is null or "");
        // Calc has errors such as Err:502, which nothing else would know as one.
        if (isError || (isFormula && shown is ['#', .., '!' or '?'] or "#N/A" or ['E', 'r', 'r', ':', ..]))
            return shown is ['#', _, ..] ? shown : "#ERROR!";
        if (isFormula && type is null && shown is null)
            return CellText.Uncalculated;
        return CellText.Trimmed(value is null or "" ? shown : value);
    }

    /// <returns>What the cell shows, less its comment and drawings; null if it has no paragraph.</returns>
    private string? ReadParagraphs(bool isWanted)
    {
        const int MostSpaces = 256;
        StringBuilder? text = null;
        var isInParagraph = false;
        for (var depth = xml.Depth; ReadsWithin(depth);)
        {
            if (!isWanted)
                continue;
            if (xml.Depth == depth + 1)
            {
                isInParagraph = Is(Text, "p");
                if (isInParagraph)
                    text = text?.Append('\n') ?? new();
            }
            else if (isInParagraph && xml.NodeType != XmlNodeType.Element)
            {
                text!.Append(xml.Value);
            }
            else if (isInParagraph && xml.LocalName is "s" or "tab" or "line-break")
            {
                var space = xml.LocalName switch { "s" => ' ', "tab" => '\t', _ => '\n' };
                text!.Append(space, Math.Min(Times("c", Text), MostSpaces));
            }
        }
        return text?.ToString();
    }
}
