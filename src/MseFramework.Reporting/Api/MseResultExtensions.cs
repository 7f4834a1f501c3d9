using System.Globalization;
using System.Text;
using MseFramework.Reporting;
using MseFramework.Reporting.Figures;
using MseFramework.Reporting.Markup;
using MseFramework.Reporting.Pages;
using MseFramework.Reporting.Studies;

namespace MseFramework;

/// <summary>Gives a program what the commands write. All honour the spec's <c>mask</c>.</summary>
public static class MseResultExtensions
{
    private const string Document = "results.json", Table = "results.csv";

    /// <summary>The files of a run, less its figures, so that a folder can be tried before a long run.</summary>
    public static IReadOnlyList<string> RunFiles { get; } = [Document, Table, Templates.Html, Templates.Markdown];

    /// <summary>The same for a simulation study.</summary>
    public static IReadOnlyList<string> StudyFiles { get; } = [Document, Templates.Html, Templates.Markdown];

    /// <summary>The formats that a study has. It has no data and cites nothing.</summary>
    public static ReportFormats StudyFormats => ReportFormats.Docx | ReportFormats.Latex;

    /// <summary>The names of the files that these formats add.</summary>
    public static IReadOnlyList<string> FileNames(this ReportFormats formats) =>
        [.. FormatFiles.Each(formats).Select(FormatFiles.NameOf)];

    /// <summary>
    /// Loads the code that draws and writes reports, which takes longer than a report does. A program may call it on a
    /// spare thread while it estimates.
    /// </summary>
    public static void WarmUpReports() => InInvariantCulture(() =>
    {
        var page = new Page("toy");
        page.Heading(2, "toy");
        page.Paragraph("toy");
        page.Bullets(["toy"]);
        page.Table("toy", ["toy"], [["toy"]]);
        page.Figure("toy", "toy", RangePlot.Of([("toy", new(1, 2, 3))], "toy", 1));
        return Templates.Files(page.Article);
    });

    /// <summary>The result document, as <c>mse run --json</c> prints it.</summary>
    public static string ToJson(this MseResult result) => Encoding.UTF8.GetString(ResultJson.Of(result.Masked()));

    /// <summary>The document that <c>mse check --json</c> prints.</summary>
    public static string ToJson(this DataCheck check) => Encoding.UTF8.GetString(ResultJson.Of(check));

    /// <summary>The document that <c>mse simulate --json</c> prints.</summary>
    public static string ToJson(this StudyResult study) => Encoding.UTF8.GetString(StudyJson.Of(study));

    /// <summary>
    /// The report, its figures, and the results as JSON and CSV, each under its name in the output folder.
    /// </summary>
    /// <param name="result">What the spec gave, which is what the JSON and the CSV hold.</param>
    /// <param name="shown">
    /// The same with what only the report shows, as from <see cref="MseResult.WithSensitivity"/>.
    /// </param>
    public static Dictionary<string, byte[]> ToFiles(this MseResult result, MseResult shown) =>
        result.ToFiles(shown, ReportFormats.None);

    /// <summary>The same files, and those of further formats.</summary>
    public static Dictionary<string, byte[]> ToFiles(this MseResult result, MseResult shown, ReportFormats formats) =>
        InInvariantCulture(() =>
        {
            var masked = result.Masked();
            var files = FormatFiles.Of(Report.Of(shown.Masked()), formats, masked);
            files[Document] = ResultJson.Of(masked);
            files[Table] = ResultCsv.Of(ResultTables.Together(masked));
            if (MaskedCountsCsv.Of(result) is { } table)
                files[MaskedCountsCsv.Name] = table.Bytes();
            return files;
        });

    /// <summary>A study's report, its figures, and its results as JSON.</summary>
    public static Dictionary<string, byte[]> ToFiles(this StudyResult study) => study.ToFiles(ReportFormats.None);

    /// <summary>The same files, and those of further formats.</summary>
    /// <exception cref="ArgumentException">A format is not among <see cref="StudyFormats"/>.</exception>
    public static Dictionary<string, byte[]> ToFiles(this StudyResult study, ReportFormats formats) =>
        InInvariantCulture(() =>
        {
            if (!StudyFormats.HasFlag(formats))
                throw new ArgumentException($"A study has no {formats & ~StudyFormats}.", nameof(formats));
            var files = FormatFiles.Of(StudyReport.Of(study), formats, null);
            files[Document] = StudyJson.Of(study);
            return files;
        });

    /// <summary>Writes the output folder: the report, its figures, and the results as JSON and CSV.</summary>
    /// <returns>The path of the report's page.</returns>
    /// <exception cref="InputException">
    /// The folder cannot be written to, or somebody else's file is in the way.
    /// </exception>
    public static string WriteReport(this MseResult result, string folder, CancellationToken cancellation = default)
    {
        var output = new OutputFolder(folder).Running(result.SpecText);
        output.EnsureFree(RunFiles);
        output.Replace(result.ToFiles(result.WithSensitivity(null, cancellation)));
        return output.PathOf(Templates.Html);
    }

    // A program's decimal commas must not reach a report.
    private static T InInvariantCulture<T>(Func<T> write)
    {
        var own = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return write();
        }
        finally
        {
            CultureInfo.CurrentCulture = own;
        }
    }
}
