using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

namespace MseFramework.Data.Formats;

/// <summary>The parts of an .xlsx workbook that its sheets share (ECMA-376, part 1, section 18).</summary>
/// <remarks>
/// The reader is ours because ExcelDataReader gives errors as blanks, and misses some dates. It knows elements by their
/// local names, so it reads the strict and the transitional forms alike.
/// </remarks>
internal sealed partial class XlsxWorkbook
{
    private readonly string file;
    private readonly ZipArchive zip;
    private readonly Spool spool;
    private readonly CancellationToken cancellation;
    private readonly XElement workbook;
    private readonly List<Link> links;
    private readonly List<string> sharedStrings;
    private readonly List<bool> dateStyles;

    public XlsxWorkbook(string file, ZipArchive zip, Spool spool, CancellationToken cancellation)
    {
        this.file = file;
        this.zip = zip;
        this.spool = spool;
        this.cancellation = cancellation;
        var main = Find("_rels/.rels") is null ? null : PartOfKind(LinksOf(""), "officeDocument");
        main ??= "xl/workbook.xml";
        workbook = Load(main);
        links = LinksOf(main);
        sharedStrings = PartOfKind(links, "sharedStrings") is { } strings ? ReadSharedStrings(strings) : [];
        dateStyles = PartOfKind(links, "styles") is { } styles ? FindDateStyles(Load(styles)) : [];
        CountsFrom1904 = Named(workbook, "workbookPr").Any(element => IsTrue((string?)element.Attribute("date1904")));
    }

    public bool CountsFrom1904 { get; }

    public static bool IsTrue(string? flag) => flag is "1" or "true";

    /// <summary>
    /// Reads to the end of a string, which may be in several runs. Its pronunciation is no part of it.
    /// </summary>
    public static string ReadString(XmlReader xml)
    {
        if (xml.IsEmptyElement)
            return "";
        var text = new StringBuilder();
        var depth = xml.Depth;
        var isPronunciation = false;
        while (xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element && xml.Depth == depth + 1)
                isPronunciation = xml.LocalName == "rPh";
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "t" } && !isPronunciation)
                text.Append(xml.ReadString());
        }
        return Unescaped(text.ToString());
    }

    /// <summary>The format writes a character that XML lacks as _x000D_.</summary>
    public static string Unescaped(string text) =>
        CellText.Trimmed(text.Contains("_x", StringComparison.Ordinal) ? XmlConvert.DecodeName(text) : text);

    public List<Sheet> Sheets()
    {
        var sheets = Named(workbook, "sheet").Select(SheetOf).ToList();
        return sheets.Count > 0 ? sheets : throw new InvalidDataException("It is no workbook, or has no sheets.");
    }

    public string SharedString(string index) => int.TryParse(index, out var at) && (uint)at < sharedStrings.Count
        ? sharedStrings[at]
        : throw new InvalidDataException("A cell refers to a text that the workbook lacks.");

    public bool IsDateStyle(string? style) =>
        int.TryParse(style, out var at) && (uint)at < dateStyles.Count && dateStyles[at];

    private XmlReader Open(string part) => XmlReader.Create(
        (Find(part) ?? throw new InvalidDataException($"Its part {Wording.Quote(part)} is missing.")).Open(),
        new() { CloseInput = true, CheckCharacters = false });

    private static IEnumerable<XElement> Named(XElement root, string name) =>
        root.Descendants().Where(element => element.Name.LocalName == name);

    private string? PartOfKind(List<Link> among, string kind) => among
        .Where(link => link.Type.EndsWith($"/{kind}", StringComparison.Ordinal))
        .Select(link => link.Part)
        .FirstOrDefault(part => Find(part) is not null);

    private static List<bool> FindDateStyles(XElement styles)
    {
        var own = Named(styles, "numFmts").Elements().ToLookup(
            format => (string?)format.Attribute("numFmtId"),
            format => (string?)format.Attribute("formatCode"));
        return [.. from style in Named(styles, "cellXfs").Elements()
                   let id = (string?)style.Attribute("numFmtId")
                   select own[id].FirstOrDefault() is { } code ? ShowsDate(code) : IsBuiltInDate(id)];
    }

    // From 27 on, these are the Chinese, Japanese, Korean and Thai dates (section 18.8.30).
    private static bool IsBuiltInDate(string? id) => int.TryParse(id, out var number) && number
        is (>= 14 and <= 22) or (>= 27 and <= 36) or 45 or 47 or (>= 50 and <= 58) or (>= 71 and <= 81);

    private static bool ShowsDate(string format) =>
        !format.Contains("[h", StringComparison.OrdinalIgnoreCase)
        && Literals().Replace(format, "").ToUpperInvariant().AsSpan().ContainsAny("DMYHS");

    [GeneratedRegex("""
        "[^"]*"|\[[^\]]*\]|[\\_*].|General|Standard
        """, RegexOptions.IgnoreCase)]
    private static partial Regex Literals();

    private ZipArchiveEntry? Find(string part) => zip.Entries.FirstOrDefault(entry =>
        entry.FullName.Replace('\\', '/').TrimStart('/').Equals(part, StringComparison.OrdinalIgnoreCase));

    private XElement Load(string part)
    {
        using var xml = Open(part);
        return XElement.Load(xml);
    }

    private List<Link> LinksOf(string part)
    {
        var folder = part[..(part.LastIndexOf('/') + 1)];
        return [.. from link in Named(Load($"{folder}_rels/{part[folder.Length..]}.rels"), "Relationship")
                   let target = (string?)link.Attribute("Target") ?? ""
                   let type = (string?)link.Attribute("Type") ?? ""
                   select new Link((string?)link.Attribute("Id"), type, Resolve(folder, target))];
    }

    private static string Resolve(string folder, string target) =>
        Uri.TryCreate(new Uri($"file:///{folder}"), target, out var resolved)
            ? resolved.LocalPath.TrimStart('/')
            : target;

    private List<string> ReadSharedStrings(string part)
    {
        var strings = new List<string>();
        using var xml = Open(part);
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "si" })
                strings.Add(ReadString(xml));
        }
        return strings;
    }

    private Sheet SheetOf(XElement element)
    {
        var id = element.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == "id")?.Value;
        // A sheet of macros has no link.
        var grid = new Lazy<Grid>(() => links.Find(link => link.Id == id) is { } link ? Read(link.Part) : new(spool));
        return Grid.SheetOf(file, (string?)element.Attribute("name") ?? "", () => grid.Value) with
        {
            IsHidden = (string?)element.Attribute("state") is "hidden" or "veryHidden",
        };
    }

    private Grid Read(string part)
    {
        using var xml = Open(part);
        return new XlsxSheet(this, xml, new(spool), cancellation).Read();
    }

    private sealed record Link(string? Id, string Type, string Part);
}
