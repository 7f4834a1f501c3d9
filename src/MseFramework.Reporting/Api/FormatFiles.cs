using MseFramework.Reporting.Blocks;
using MseFramework.Reporting.Markup;
using MseFramework.Reporting.Office;

namespace MseFramework.Reporting;

/// <summary>The file of each format. Open XML is loaded only once an Office file is written.</summary>
internal static class FormatFiles
{
    public static IEnumerable<ReportFormats> Each(ReportFormats formats)
    {
        for (var format = 1; format <= (int)ReportFormats.Latex; format <<= 1)
        {
            if (formats.HasFlag((ReportFormats)format))
                yield return (ReportFormats)format;
        }
    }

    public static string NameOf(ReportFormats format) => format switch
    {
        ReportFormats.Docx => "report.docx",
        ReportFormats.Xlsx => "results.xlsx",
        ReportFormats.Bibtex => "references.bib",
        _ => "tables.tex",
    };

    /// <summary>The report as HTML and Markdown, and in these formats too.</summary>
    /// <param name="article">The report.</param>
    /// <param name="formats">What else to write.</param>
    /// <param name="run">The masked results, which only a workbook needs.</param>
    public static Dictionary<string, byte[]> Of(Article article, ReportFormats formats, MseResult? run)
    {
        var files = Templates.Files(article);
        foreach (var format in Each(formats))
            files[NameOf(format)] = Write(article, format, run);
        return files;
    }

    private static byte[] Write(Article article, ReportFormats format, MseResult? run) => format switch
    {
        ReportFormats.Docx => WordReport.Of(article),
        ReportFormats.Xlsx => ExcelResults.Of(article.Title, SheetsOf(run!)),
        ReportFormats.Bibtex => Bibtex.Of(article),
        _ => LatexTables.Of(article),
    };

    private static TidyTable[] SheetsOf(MseResult run) =>
        [ResultTables.Estimates(run), ResultTables.Strata(run), ResultTables.Parameters(run), CountsTable.Of(run)];
}
