using System.IO.Compression;
using System.Text;
using System.Xml;

namespace MseFramework.Data.Formats;

/// <summary>The zips that are workbooks: .xlsx, .xlsb and .ods.</summary>
internal static class ZippedWorkbook
{
    public const long MostBytes = 2L << 30;

    public static bool Is(ZipArchive zip) =>
        IsOpenDocument(zip) || (zip.GetEntry("[Content_Types].xml") ?? zip.GetEntry("xl/workbook.xml")) is not null;

    public static InputException TooLarge(Content content) => FileFaults.Refuse(content.File,
        "A workbook may take up to 2 GB unpacked. Save it as .csv, which has no limit.");

    /// <returns>Null for an .xlsb, which is no XML.</returns>
    public static List<Sheet>? Sheets(Content content, ZipArchive zip, Spool spool, CancellationToken cancellation)
    {
        if (zip.Entries.Sum(entry => (double)entry.Length) > MostBytes)
            throw TooLarge(content);
        foreach (var entry in zip.Entries)
            Archives.Verify(entry, cancellation);
        if (zip.GetEntry("xl/workbook.bin") is not null)
            return null;
        if (!IsOpenDocument(zip))
            return new XlsxWorkbook(content.File, zip, spool, cancellation).Sheets();
        if (!Holds(zip.GetEntry("mimetype"), OdsWorkbook.MediaType))
            throw FileFaults.Refuse(content.File, "This document is no spreadsheet. Copy its table into one.");
        if (Holds(zip.GetEntry("META-INF/manifest.xml"), ":encryption-data"))
            throw FileFaults.Refuse(content.File, "The workbook is locked with a password. Save a copy without one.");
        var body = zip.GetEntry("content.xml") ?? throw new InvalidDataException("Its part 'content.xml' is missing.");
        using var xml = XmlReader.Create(body.Open(), new() { CloseInput = true, CheckCharacters = false });
        return new OdsWorkbook(xml, spool, cancellation).Sheets(content.File);
    }

    private static bool IsOpenDocument(ZipArchive zip) => zip.GetEntry("mimetype") is not null;

    /// <summary>Whether a part says this near its start.</summary>
    private static bool Holds(ZipArchiveEntry? entry, string text)
    {
        using var stream = entry?.Open() ?? Stream.Null;
        var opening = new byte[1 << 14];
        stream.ReadAtLeast(opening, opening.Length, throwOnEndOfStream: false);
        return opening.AsSpan().IndexOf(Encoding.ASCII.GetBytes(text)) >= 0;
    }
}
