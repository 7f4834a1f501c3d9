using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace MseFramework.Data.Files;

/// <summary>A cell, counted from 0, and the error that it shows.</summary>
internal readonly record struct FailedCell(int Row, int Column, string Text);

/// <summary>Finds the error values and uncalculated formulas of an .xlsx sheet, which the workbook library gives as blanks.</summary>
internal static class FailedFormulas
{
    /// <summary>Stands for a formula that was saved without its value, as scripts often leave one.</summary>
    public const string Uncalculated = "#UNCALCULATED!";

    /// <returns>The cells, from the top down.</returns>
    public static List<FailedCell> In(Stream workbook, string sheet)
    {
        using var zip = new ZipArchive(workbook);
        var id = Elements(zip, "xl/workbook.xml", "sheet")
            .FirstOrDefault(element => (string?)element.Attribute("name") == sheet)
            ?.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == "id")?.Value;
        var target = Elements(zip, "xl/_rels/workbook.xml.rels", "Relationship")
            .FirstOrDefault(element => (string?)element.Attribute("Id") == id)?.Attribute("Target")?.Value;
        using var xml = target is null ? null : Open(zip, target is ['/', .. var rooted] ? rooted : $"xl/{target}");
        return xml is null ? [] : [.. Scan(xml)];
    }

    private static XmlReader? Open(ZipArchive zip, string part) =>
        zip.Entries.FirstOrDefault(entry => entry.FullName.Replace('\\', '/').Equals(part, StringComparison.OrdinalIgnoreCase)) is { } found
            ? XmlReader.Create(found.Open(), new() { CloseInput = true })
            : null;

    private static List<XElement> Elements(ZipArchive zip, string part, string name)
    {
        using var xml = Open(zip, part);
        return xml is null ? [] : [.. XDocument.Load(xml).Descendants().Where(element => element.Name.LocalName == name)];
    }

    // A row or a cell that gives no reference follows the one before.
    private static IEnumerable<FailedCell> Scan(XmlReader xml)
    {
        var (row, column) = (-1, -1);
        while (xml.Read() && xml is not { NodeType: XmlNodeType.EndElement, LocalName: "sheetData" })
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "row" })
                (row, column) = (int.TryParse(xml.GetAttribute("r"), out var number) ? number - 1 : row + 1, -1);
            if (xml is not { NodeType: XmlNodeType.Element, LocalName: "c" })
                continue;
            column = xml.GetAttribute("r") is { } reference ? ColumnOf(reference) : column + 1;
            if (!xml.IsEmptyElement && FailureOf(xml) is { } text)
                yield return new(row, column, xml.NameTable.Add(text));
        }
    }

    private static int ColumnOf(string reference) =>
        reference.TakeWhile(char.IsAsciiLetter).Aggregate(0, (number, letter) => 26 * number + char.ToUpperInvariant(letter) - 'A' + 1) - 1;

    /// <summary>Reads to the end of a cell.</summary>
    private static string? FailureOf(XmlReader cell)
    {
        var (type, depth, isFormula, value) = (cell.GetAttribute("t"), cell.Depth, false, (string?)null);
        while (cell.Read() && cell.Depth > depth)
        {
            isFormula |= cell is { NodeType: XmlNodeType.Element, LocalName: "f" };
            if (cell is { NodeType: XmlNodeType.Element, LocalName: "v" or "t" })
                value = cell.ReadString();
        }
        return (type, value) switch
        {
            ("e", { Length: > 0 }) => value,
            // Only a formula that gives text can have an empty value.
            ("str" or "inlineStr", "") => null,
            (_, null or "") when isFormula => Uncalculated,
            _ => null,
        };
    }
}
