using MseFramework.Resampling;
using MseFramework.Results;
using OxyPlot;
using OxyPlot.Axes;

namespace MseFramework.Reporting.Figures;

/// <summary>The figures of one analysis.</summary>
internal static class AnalysisPlots
{
    private const int Bins = 40;

    public static Canvas ObservedAgainstFitted(IReadOnlyList<(double Observed, double Fitted)> cells)
    {
        // Square roots give every Poisson count about the same scatter.
        var (canvas, highest) = (new Canvas(280), Math.Sqrt(cells.Max(cell => Math.Max(cell.Observed, cell.Fitted))) * 1.05);
        foreach (var (position, title) in new[] { (AxisPosition.Bottom, "Fitted count (square-root scale)"), (AxisPosition.Left, "Observed count") })
            canvas.Add(new LinearAxis { Minimum = -0.02 * highest, Maximum = highest, MinimumMajorStep = 1, LabelFormatter = root => (root * root).ToString(root < 1000 ? "N0" : "0.#e0", null) }, position, title);
        canvas.Line(Canvas.Faint, 1.5, LineStyle.Solid, new DataPoint(0, 0), new(highest, highest));
        canvas.Marks(MarkerType.Circle, OxyColors.Transparent, Canvas.Accent, 3.5,
            cells.Select(cell => new DataPoint(Math.Sqrt(cell.Fitted), Math.Sqrt(cell.Observed))).DistinctBy(point => (Math.Round(300 * point.X / highest), Math.Round(300 * point.Y / highest))));
        return canvas;
    }

    public static Canvas Models(IReadOnlyList<ModelPoint> models, ModelPoint? chosen, string criterion)
    {
        var (canvas, best, worst) = (new Canvas(280), models.Min(model => model.Criterion), models.Max(model => model.Criterion));
        var span = Math.Max(2, worst - best);
        canvas.Add(new LinearAxis { Minimum = -0.03 * span, Maximum = 1.03 * span, IntervalLength = 80 }, AxisPosition.Bottom, $"{criterion.ToUpperInvariant()} above the lowest");
        canvas.PeopleAxis(AxisPosition.Left, "Total", models.Min(model => model.Population), models.Max(model => model.Population));
        canvas.Plot.PlotMargins = new(78, 10, 28, Canvas.AxisRoom);
        canvas.Marks(MarkerType.Circle, OxyColors.Transparent, Canvas.Accent, models.Count > 200 ? 1.5 : 3, models.Select(model => new DataPoint(model.Criterion - best, model.Population)));
        if (chosen is not null)
            canvas.Marks(MarkerType.Square, Canvas.Ink, OxyColors.White, 6, new DataPoint(chosen.Criterion - best, chosen.Population));
        return canvas;
    }

    /// <returns>The histogram, and the share of the draws that lie right of it.</returns>
    public static (Canvas Canvas, double Beyond) Distribution(double[] sorted, AnalysisResult result)
    {
        var (finite, total) = (Array.FindAll(sorted, double.IsFinite), result.Population!.Value);
        double[] marks = [total, .. result.Interval is { } limits ? new[] { limits.Lower, limits.Upper }.Where(limit => limit < 30 * total) : []];
        var canvas = new Canvas(200) { Plot = { PlotMargins = new(30, 10, 30, Canvas.AxisRoom) } };
        var axis = canvas.PeopleAxis(AxisPosition.Bottom, "Total", Math.Min(finite[0], marks.Min()), Math.Max(Math.Min(BootstrapIntervals.Quantile(finite, 0.995), 30 * total), marks.Max()));
        double Edge(int bin) => axis is LogarithmicAxis ? axis.Minimum * Math.Pow(axis.Maximum / axis.Minimum, (double)bin / Bins) : axis.Minimum + (axis.Maximum - axis.Minimum) * bin / Bins;
        int Below(double edge) => Array.BinarySearch(finite, edge) is var at && at >= 0 ? at : ~at;
        var counts = Enumerable.Range(0, Bins).Select(bin => Below(Edge(bin + 1)) - Below(Edge(bin))).ToList();
        var tallest = 1.05 * Math.Max(1, counts.Max());
        canvas.Plot.Axes.Add(new LinearAxis { Position = AxisPosition.Left, Minimum = 0, Maximum = tallest, IsAxisVisible = false });
        foreach (var (bin, count) in counts.Index().Where(bin => bin.Item > 0))
            canvas.Box(Edge(bin), Edge(bin + 1), 0, count, OxyColor.FromRgb(140, 178, 212));
        foreach (var (i, mark) in marks.Index())
            canvas.Line(Canvas.Ink, i == 0 ? 2 : 1.5, i == 0 ? LineStyle.Solid : LineStyle.Dash, new DataPoint(mark, 0), new(mark, tallest));
        return (canvas, 1 - (double)Below(axis.Maximum) / sorted.Length);
    }

    public static Canvas Of(Diagram diagram)
    {
        const double Size = 11, LineHeight = 13, Gap = 34;
        var columns = diagram.Boxes.Index().GroupBy(box => box.Item.Column).OrderBy(column => column.Key).Select(column => column.Select(box => box.Index).ToList()).ToList();
        var boxWidth = Math.Clamp((Canvas.Width - 8 - Gap * (columns.Count - 1)) / columns.Count, 60, 120);
        var lines = diagram.Boxes.Select(box => box.Label.Split(" + ").Select(part => Canvas.Fit(part, boxWidth - 6, Size)).ToArray()).ToList();
        var width = Math.Max(Canvas.Width, 8 + columns.Count * (boxWidth + Gap) - Gap);
        var height = Math.Max(120, columns.Max(column => column.Count * (column.Max(box => lines[box].Length) * LineHeight + 16)));
        var centres = new DataPoint[diagram.Boxes.Count];
        foreach (var (c, column) in columns.Index())
        {
            foreach (var (r, box) in column.Index())
                centres[box] = new(4 + boxWidth / 2 + (width - 8 - boxWidth) * c / Math.Max(1, columns.Count - 1), height * (r + 0.5) / column.Count);
        }

        var canvas = new Canvas(height, width) { Plot = { PlotMargins = new(0) } };
        canvas.HiddenAxis(AxisPosition.Bottom, 0, width);
        canvas.HiddenAxis(AxisPosition.Left, 0, height);
        var arrows = diagram.Arrows.Where(arrow => arrow.Value > 0 && double.IsFinite(arrow.Value) && (uint)arrow.From < centres.Length && (uint)arrow.To < centres.Length).ToList();
        foreach (var (from, to, value) in arrows)
        {
            canvas.Line(OxyColor.FromAColor(170, Canvas.Accent), 0.4 + 5 * value / arrows.Max(arrow => arrow.Value), LineStyle.Solid,
                new DataPoint(centres[from].X + boxWidth / 2, centres[from].Y), new(centres[to].X - boxWidth / 2, centres[to].Y));
        }
        foreach (var (box, centre) in centres.Index())
        {
            var half = lines[box].Length * LineHeight / 2;
            canvas.Box(centre.X - boxWidth / 2, centre.X + boxWidth / 2, centre.Y - half - 3, centre.Y + half + 3, OxyColors.White, isOutlined: true);
            foreach (var (i, line) in lines[box].Index())
                canvas.Text(line, centre.X, centre.Y - half + (i + 0.5) * LineHeight, HorizontalAlignment.Center, Size);
        }
        return canvas;
    }
}
