using System.IO.Compression;
using System.Xml.Linq;
using DocumentFormat.OpenXml.Packaging;

namespace MseFramework.Reporting.Office;

/// <summary>What a document and a workbook share. Every part is given its id, which would be random.</summary>
internal static class Package
{
    private static readonly DateTimeOffset EarliestZipTime = new(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>Adds a part that is the same in every file, from the XML beside this source.</summary>
    public static void AddFixedPart<T>(this OpenXmlPartContainer owner, string name)
        where T : OpenXmlPart, IFixedContentTypePart
    {
        using var content = typeof(Package).Assembly.GetManifestResourceStream(name)!;
        owner.AddNewPart<T>(name).FeedData(content);
    }

    public static void Describe(this OpenXmlPackage package, string title)
    {
        const int LongestTitle = 255;
        XNamespace core = "http://schemas.openxmlformats.org/package/2006/metadata/core-properties";
        XNamespace terms = "http://purl.org/dc/elements/1.1/";
        using var content = package.AddNewPart<CoreFilePropertiesPart>("properties").GetStream(FileMode.Create);
        new XElement(
            core + "coreProperties",
            new XAttribute(XNamespace.Xmlns + "cp", core),
            new XAttribute(XNamespace.Xmlns + "dc", terms),
            new XElement(terms + "title", Cut(title, LongestTitle)),
            new XElement(terms + "language", "en-GB")).Save(content, SaveOptions.DisableFormatting);
    }

    /// <summary>The text, with an ellipsis for its end if it is longer than Office allows.</summary>
    public static string Cut(string text, int most) =>
        text.Length <= most ? text : text[..(most - (char.IsHighSurrogate(text[most - 2]) ? 2 : 1))] + "…";

    /// <summary>The package that is written, without the time of writing that each of its entries gets.</summary>
    public static byte[] Timeless(Action<Stream> write)
    {
        using var written = new MemoryStream();
        write(written);
        using var bytes = new MemoryStream();
        using (var source = new ZipArchive(written))
        using (var copy = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var entry in source.Entries.OrderBy(entry => entry.FullName, StringComparer.Ordinal))
            {
                var twin = copy.CreateEntry(entry.FullName);
                twin.LastWriteTime = EarliestZipTime;
                using var from = entry.Open();
                using var to = twin.Open();
                from.CopyTo(to);
            }
        }
        return bytes.ToArray();
    }
}
