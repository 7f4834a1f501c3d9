using System.Globalization;
using System.Xml;

namespace MseFramework.Data.Formats;

/// <summary>Reads one .xlsx sheet in one pass. A formula gives the value saved with it, or its error.</summary>
internal sealed class XlsxSheet(XlsxWorkbook workbook, XmlReader xml, Grid grid, CancellationToken cancellation)
{
    public Grid Read()
    {
        var line = 0;
        while (xml.Read())
        {
            switch (xml.NodeType == XmlNodeType.Element ? xml.LocalName : null)
            {
                case "row":
                    line = ReadRow(line);
                    break;
                case "col":
                    ReadColumns();
                    break;
                case "mergeCell" when xml.GetAttribute("ref")?.Split(':') is [var first, var last]:
                    grid.Merge(new(ColumnOf(first, -1), LineOf(first), LineOf(last)));
                    break;
            }
        }
        return grid;
    }

    /// <returns>The column of a reference such as AB12, from 0.</returns>
    private static int ColumnOf(string? reference, int previous)
    {
        var number = 0;
        for (var i = 0; i < reference?.Length && char.IsAsciiLetter(reference[i]) && number <= Grid.MostColumns; i++)
            number = 26 * number + char.ToUpperInvariant(reference[i]) - 'A' + 1;
        return number > 0 ? number - 1 : previous + 1;
    }

    private static long LineOf(string reference) =>
        long.TryParse(reference.SkipWhile(c => !char.IsAsciiDigit(c)).ToArray(), out var line) ? line : 0;

    private void ReadColumns()
    {
        var isHidden = XlsxWorkbook.IsTrue(xml.GetAttribute("hidden")) || xml.GetAttribute("width") is "0" or "0.0";
        if (isHidden
            && int.TryParse(xml.GetAttribute("min"), out var first)
            && int.TryParse(xml.GetAttribute("max"), out var last))
        {
            grid.Hide(first - 1, last - 1);
        }
    }

    /// <returns>Its line.</returns>
    private int ReadRow(int previous)
    {
        cancellation.ThrowIfCancellationRequested();
        // A row or a cell that gives no reference follows the one before.
        var line = int.TryParse(xml.GetAttribute("r"), out var number) ? number : previous + 1;
        if (xml.IsEmptyElement)
            return Math.Max(line, previous);
        if (line <= previous)
            throw new InvalidDataException("The rows of a sheet are out of order.");
        var isHidden = XlsxWorkbook.IsTrue(xml.GetAttribute("hidden"));
        var depth = xml.Depth;
        var column = -1;
        while (xml.Read() && xml.Depth > depth)
        {
            if (xml is not { NodeType: XmlNodeType.Element, LocalName: "c" })
                continue;
            var (reference, type, style) = CellAttributes();
            column = ColumnOf(reference, column);
            if (!xml.IsEmptyElement)
                grid.Set(column, ReadCell(type, style));
        }
        grid.EndRow(line, isHidden);
        return line;
    }

    // One walk is much quicker than three searches by name.
    private (string? Reference, string? Type, string? Style) CellAttributes()
    {
        (string? Reference, string? Type, string? Style) found = default;
        while (xml.MoveToNextAttribute())
        {
            switch (xml.Name)
            {
                case "r":
                    found.Reference = xml.Value;
                    break;
                case "t":
                    found.Type = xml.Value;
                    break;
                case "s":
                    found.Style = xml.Value;
                    break;
            }
        }
        xml.MoveToElement();
        return found;
    }

    private string ReadCell(string? type, string? style)
    {
        var depth = xml.Depth;
        var isFormula = false;
        string? value = null;
        while (xml.Read() && xml.Depth > depth)
        {
            var name = xml.NodeType == XmlNodeType.Element ? xml.LocalName : null;
            isFormula |= name == "f";
            if (name == "v")
                value = xml.ReadString();
            else if (name == "is")
                value = XlsxWorkbook.ReadString(xml);
        }
        return (type, value) switch
        {
            ("str" or "inlineStr" or "e", { Length: > 0 }) => XlsxWorkbook.Unescaped(value),
            // Only a formula that gives text can have an empty value.
            ("str" or "inlineStr", "") => "",
            (_, null or "") => isFormula ? CellText.Uncalculated : "",
            ("s", _) => workbook.SharedString(value),
            ("b", _) => XlsxWorkbook.IsTrue(value) ? "True" : "False",
            ("d", _) => Grid.DateOf(value)!,
            _ => Number(value, style),
        };
    }

    private string Number(string value, string? style)
    {
        const double FirstDay = -600_000;
        const double LastDay = 2_950_000;
        const double SecondsInDay = 86_400;
        var isDate = style is not null && workbook.IsDateStyle(style);
        if (!isDate && value is [>= '0' and <= '9'] or [>= '1' and <= '9', >= '0' and <= '9'])
            return value;
        if (!double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            return CellText.Trimmed(value);
        if (!isDate || number is not (> FirstDay and < LastDay))
            return CellText.Of(number);
        // The usual system counts a 29 February 1900 that never was.
        var precedesFalseLeapDay = number is >= 0 and < 60;
        var dayZero = workbook.CountsFrom1904
            ? new DateTime(1904, 1, 1)
            : new DateTime(1899, 12, precedesFalseLeapDay ? 31 : 30);
        return CellText.Of(dayZero.AddSeconds(Math.Round(number * SecondsInDay)));
    }
}
