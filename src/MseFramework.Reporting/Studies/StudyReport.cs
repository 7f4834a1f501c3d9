using MseFramework.Reporting.Figures;
using MseFramework.Reporting.Pages;
using MseFramework.Simulation;
using OxyPlot;
using OxyPlot.Axes;

namespace MseFramework.Reporting.Studies;

/// <summary>The report of a study: for each analysis, its figures across the scenarios.</summary>
internal static class StudyReport
{
    public static readonly string[] Names = ["results.json", "report.html", "report.md"];

    public static readonly string[] Headers = [" Truth", " Median", " Bias", " SD", " Coverage", " Median width", " No estimate"];

    public static string Lead(Study study) =>
        $"{Wording.Count(study.Settings.Runs, "run")} of {Wording.Count(study.Scenarios.Count, "scenario")}, with {Prose.Percent(study.Settings.Level)} intervals. " +
        "The figures are over the runs with an estimate, and ± is one Monte Carlo standard error.";

    public static string[] Row(Scenario scenario, Performance result) =>
    [
        Wording.Whole(scenario.Population), Short(result.Median.Value), Short(result.Bias.Value), Short(result.StandardDeviation.Value),
        double.IsNaN(result.Coverage.Error) ? "" : $"{100 * result.Coverage.Value:0.0}% ± {100 * result.Coverage.Error:0.0}",
        Short(result.MedianWidth.Value), Wording.Whole(result.WithoutEstimate.Value),
    ];

    public static IEnumerable<string> Messages(IEnumerable<ScenarioSummary> summaries) =>
        from summary in summaries from result in summary.Analyses where result.Message is not null select $"{result.Name}, in {summary.Scenario.Name}: {result.Message}";

    public static Dictionary<string, byte[]> Files(Study study, IReadOnlyList<ScenarioSummary> summaries)
    {
        var page = new Page(study.Settings.Title ?? "Simulation study");
        page.Paragraph(Lead(study), isLead: true);
        page.Bullets(Messages(summaries), isWarning: true);
        foreach (var (a, analysis) in study.Analyses.Index())
        {
            var rows = summaries.Select(summary => (summary.Scenario, Result: summary.Analyses[a])).ToList();
            page.Heading(2, analysis.Name);
            page.Table("Its figures in each scenario.", ["Scenario", .. Headers], rows.Select(row => Row(row.Scenario, row.Result).Prepend(row.Scenario.Name)));
            Plot("estimates", "The median estimate and the middle 95% of the estimates. The upright ticks mark the truth.", "Estimate over truth", 1,
                (result, truth) => (result.Middle.Low / truth, result.Median.Value / truth, result.Middle.High / truth));
            Plot("coverage", "The share of intervals that hold the truth, with two Monte Carlo errors. The upright ticks mark the promised level.", "Coverage (%)",
                100 * study.Settings.Level, (result, _) => Around(result.Coverage, 100));
            Plot("width", "The median width of the interval, with two Monte Carlo errors.", "Width over truth", 0, (result, truth) => Around(result.MedianWidth, 1 / truth));

            void Plot(string name, string caption, string title, double reference, Func<Performance, double, (double Low, double Middle, double High)> range)
            {
                var ranges = rows.ConvertAll(row => (row.Scenario.Name, Range: range(row.Result, row.Scenario.Population)));
                if (ranges.Exists(row => double.IsFinite(row.Range.Middle)))
                    page.Figure($"analysis-{a + 1}-{name}", caption, Ranges(ranges, title, reference));
            }
        }
        page.Paragraph($"Seed {study.Settings.Seed}; {string.Join(", ", study.Versions.Select(version => $"{version.Key} {version.Value}"))}.");
        return new(page.Files()) { ["results.json"] = StudyJson.Of(study, summaries) };
    }

    private static string Short(double value) => Math.Abs(value) < 100 ? $"{value:0.0}" : Prose.Number(Math.Round(value));

    private static (double, double, double) Around(Measured figure, double scale) =>
        (scale * (figure.Value - 2 * figure.Error), scale * figure.Value, scale * (figure.Value + 2 * figure.Error));

    private static Canvas Ranges(List<(string Name, (double Low, double Middle, double High) Range)> rows, string title, double reference)
    {
        var marks = rows.SelectMany(row => new[] { row.Range.Low, row.Range.Middle, Math.Min(row.Range.High, 4 * row.Range.Middle) }).Append(reference).Where(double.IsFinite).ToList();
        var margin = Math.Max(0.04 * (marks.Max() - marks.Min()), 0.01);
        var canvas = new Canvas(Canvas.RowHeight * rows.Count + 70) { Plot = { PlotMargins = new(16, 6, 30, Canvas.AxisRoom) } };
        var axis = canvas.Add(new LinearAxis { Minimum = marks.Min() - margin, Maximum = marks.Max() + margin, IntervalLength = 80 }, AxisPosition.Bottom, title);
        canvas.HiddenAxis(AxisPosition.Left, -0.75, rows.Count - 0.5);
        foreach (var (row, (name, (low, middle, high))) in rows.Index())
        {
            canvas.Text(Canvas.Fit(name, Canvas.Width - 24), axis.Minimum, row - 0.42);
            canvas.Track(axis, row, reference);
            if (double.IsFinite(low) && high > axis.Maximum)
                canvas.Arrow(new(low, row), new(axis.Maximum, row));
            else if (double.IsFinite(low + high))
                canvas.Line(Canvas.Accent, 3, LineStyle.Solid, new DataPoint(low, row), new(high, row));
            if (double.IsFinite(middle))
                canvas.Marks(MarkerType.Circle, OxyColors.White, Canvas.Ink, 4.5, new DataPoint(middle, row));
        }
        return canvas;
    }
}
