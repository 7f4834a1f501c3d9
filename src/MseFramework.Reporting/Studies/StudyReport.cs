using MseFramework.Reporting.Blocks;
using MseFramework.Reporting.Figures;
using MseFramework.Reporting.Pages;

namespace MseFramework.Reporting.Studies;

/// <summary>The report of a study: for each analysis, its figures across the scenarios.</summary>
internal static class StudyReport
{
    public static Article Of(StudyResult study)
    {
        var page = new Page(study.Title ?? "Simulation study");
        page.Paragraph(StudyProse.Lead(study), isLead: true);
        page.Bullets(StudyProse.Messages(study), isWarning: true);
        foreach (var (a, analysis) in study.Scenarios[0].Analyses.Index())
        {
            page.Heading(2, analysis.Name);
            var rows = study.Scenarios.Select(scenario => (scenario, scenario.Analyses[a])).ToList();
            WriteAnalysis(page, a + 1, rows, study.Level);
        }
        WriteDifferences(page, study);
        var versions = string.Join(", ", study.Versions.Select(version => $"{version.Key} {version.Value}"));
        page.Paragraph($"Seed {study.Seed}; {versions}.");
        return page.Article;
    }

    private static void WriteAnalysis(
        Page page, int number, List<(ScenarioResult Scenario, Performance Result)> rows, double level)
    {
        var cells = rows.Select(row => StudyProse.Row(row.Scenario, row.Result).Prepend(row.Scenario.Name));
        string[] headers = ["Scenario", .. StudyProse.Headings.Select(heading => $" {heading}")];
        page.Table("Its figures in each scenario.", headers, cells);
        Plot("estimates", "Estimate over truth", 1,
            "The median estimate and the middle 95% of the estimates. The upright ticks mark the truth.",
            (result, truth) => new(result.Middle.Low / truth, result.Median.Value / truth, result.Middle.High / truth));
        Plot("coverage", "Coverage (%)", 100 * level,
            "The share of intervals that hold the truth, with two Monte Carlo errors. " +
            "The upright ticks mark the promised level.",
            (result, _) => Around(result.Coverage, 100));
        Plot("width", "Width over truth", 0,
            "The median width of the interval, with two Monte Carlo errors.",
            (result, truth) => Around(result.MedianWidth, 1 / truth));

        void Plot(
            string name, string title, double reference, string caption, Func<Performance, double, ValueRange> range)
        {
            var ranges = rows.ConvertAll(row => (row.Scenario.Name, Range: range(row.Result, row.Scenario.Population)));
            if (ranges.Exists(row => double.IsFinite(row.Range.Middle)))
                page.Figure($"analysis-{number}-{name}", caption, RangePlot.Of(ranges, title, reference));
        }
    }

    private static void WriteDifferences(Page page, StudyResult study)
    {
        if (study.Scenarios[0].Differences.Count == 0)
            return;
        page.Heading(2, "Paired differences");
        string[] headers = ["Scenario", "Analysis", .. StudyProse.DifferenceHeadings.Select(heading => $" {heading}")];
        page.Table(StudyProse.DifferenceLead(study), headers, StudyProse.Differences(study));
    }

    private static ValueRange Around(Measured figure, double scale) =>
        new(scale * (figure.Value - 2 * figure.Error), scale * figure.Value, scale * (figure.Value + 2 * figure.Error));
}
