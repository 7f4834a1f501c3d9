using MseFramework.Reporting.Figures;
using MseFramework.Reporting.Pages;
using MseFramework.Simulation;

namespace MseFramework.Reporting.Studies;

/// <summary>The report of a study: for each analysis, its figures across the scenarios.</summary>
internal static class StudyReport
{
    public static readonly string[] Names = ["results.json", "report.html", "report.md"];

    public static readonly string[] Headers = [" Truth", " Median", " Bias", " SD", " Coverage", " Median width", " No estimate"];

    public static string Lead(Study study) =>
        $"{Wording.Count(study.Settings.Runs, "run")} of {Wording.Count(study.Scenarios.Count, "scenario")}, " +
        $"with {Prose.Percent(study.Settings.Level)} intervals. " +
        "The figures are over the runs with an estimate, and ± is one Monte Carlo standard error.";

    public static string[] Row(Scenario scenario, Performance result) =>
    [
        Wording.Whole(scenario.Population), Short(result.Median.Value), Short(result.Bias.Value), Short(result.StandardDeviation.Value),
        double.IsNaN(result.Coverage.Error) ? "" : $"{100 * result.Coverage.Value:0.0}% ± {100 * result.Coverage.Error:0.0}",
        Short(result.MedianWidth.Value), Wording.Whole(result.WithoutEstimate.Value),
    ];

    public static IEnumerable<string> Messages(IEnumerable<ScenarioSummary> summaries) =>
        from summary in summaries
        from result in summary.Analyses
        where result.Message is not null
        select $"{result.Name}, in {summary.Scenario.Name}: {result.Message}";

    public static Dictionary<string, byte[]> Files(Study study, IReadOnlyList<ScenarioSummary> summaries)
    {
        var page = new Page(study.Settings.Title ?? "Simulation study");
        page.Paragraph(Lead(study), isLead: true);
        page.Bullets(Messages(summaries), isWarning: true);
        foreach (var (a, analysis) in study.Analyses.Index())
        {
            page.Heading(2, analysis.Name);
            WriteAnalysis(page, a + 1, [.. summaries.Select(summary => (summary.Scenario, summary.Analyses[a]))], study.Settings.Level);
        }
        var versions = string.Join(", ", study.Versions.Select(version => $"{version.Key} {version.Value}"));
        page.Paragraph($"Seed {study.Settings.Seed}; {versions}.");
        return new(page.Files()) { ["results.json"] = StudyJson.Of(study, summaries) };
    }

    private static void WriteAnalysis(Page page, int number, List<(Scenario Scenario, Performance Result)> rows, double level)
    {
        var cells = rows.Select(row => Row(row.Scenario, row.Result).Prepend(row.Scenario.Name));
        page.Table("Its figures in each scenario.", ["Scenario", .. Headers], cells);
        Plot("estimates", "Estimate over truth", 1,
            "The median estimate and the middle 95% of the estimates. The upright ticks mark the truth.",
            (result, truth) => new(result.Middle.Low / truth, result.Median.Value / truth, result.Middle.High / truth));
        Plot("coverage", "Coverage (%)", 100 * level,
            "The share of intervals that hold the truth, with two Monte Carlo errors. The upright ticks mark the promised level.",
            (result, _) => Around(result.Coverage, 100));
        Plot("width", "Width over truth", 0,
            "The median width of the interval, with two Monte Carlo errors.",
            (result, truth) => Around(result.MedianWidth, 1 / truth));

        void Plot(string name, string title, double reference, string caption, Func<Performance, double, ValueRange> range)
        {
            var ranges = rows.ConvertAll(row => (row.Scenario.Name, Range: range(row.Result, row.Scenario.Population)));
            if (ranges.Exists(row => double.IsFinite(row.Range.Middle)))
                page.Figure($"analysis-{number}-{name}", caption, RangePlot.Of(ranges, title, reference));
        }
    }

    private static string Short(double value) => Math.Abs(value) < 100 ? $"{value:0.0}" : Prose.Number(Math.Round(value));

    private static ValueRange Around(Measured figure, double scale) =>
        new(scale * (figure.Value - 2 * figure.Error), scale * figure.Value, scale * (figure.Value + 2 * figure.Error));
}
