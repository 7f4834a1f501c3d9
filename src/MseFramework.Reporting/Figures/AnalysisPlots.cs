using OxyPlot;
using OxyPlot.Axes;
using ModelPoint = (double Criterion, double Population);

namespace MseFramework.Reporting.Figures;

/// <summary>The figures of one analysis.</summary>
internal static class AnalysisPlots
{
    private const int Bins = 40;

    // A limit or a draw past this many times the estimate would squash the histogram.
    private const double FarthestMultiple = 30;

    // The histogram leaves out the longest part of the right tail.
    private const double HighestQuantile = 0.995;

    // Points that round to the same step along both axes are drawn once.
    private const double StepsPerAxis = 300;

    private static readonly OxyColor BarColour = OxyColor.FromRgb(140, 178, 212);

    public static Canvas ObservedAgainstFitted(IReadOnlyList<(double Observed, double Fitted)> cells)
    {
        // Square roots give every Poisson count about the same scatter.
        var highest = Math.Sqrt(cells.Max(cell => Math.Max(cell.Observed, cell.Fitted))) * 1.05;
        var canvas = new Canvas(280) { Plot = { PlotMargins = new(78, 10, 28, Canvas.AxisRoom) } };
        canvas.Add(RootAxis(highest), AxisPosition.Bottom, "Fitted count (square-root scale)");
        canvas.Add(RootAxis(highest), AxisPosition.Left, "Observed count");
        canvas.Line(Canvas.Faint, 1.5, LineStyle.Solid, new DataPoint(0, 0), new(highest, highest));
        var points = cells
            .Select(cell => new DataPoint(Math.Sqrt(cell.Fitted), Math.Sqrt(cell.Observed)))
            .DistinctBy(point => (Step(point.X), Step(point.Y)));
        canvas.Marks(MarkerType.Circle, OxyColors.Transparent, Canvas.Accent, 3.5, points);
        return canvas;

        double Step(double root) => Math.Round(StepsPerAxis * root / highest);
    }

    public static Canvas Models(IReadOnlyList<ModelPoint> models, ModelPoint? chosen, string criterion)
    {
        var best = models.Min(model => model.Criterion);
        var worst = models.Max(model => model.Criterion);
        var span = Math.Max(2, worst - best);
        var canvas = new Canvas(280) { Plot = { PlotMargins = new(78, 10, 28, Canvas.AxisRoom) } };
        var axis = new LinearAxis { Minimum = -0.03 * span, Maximum = 1.03 * span, IntervalLength = 80 };
        canvas.Add(axis, AxisPosition.Bottom, $"{criterion.ToUpperInvariant()} above the lowest");
        var lowestTotal = models.Min(model => model.Population);
        var highestTotal = models.Max(model => model.Population);
        canvas.PeopleAxis(AxisPosition.Left, "Total", lowestTotal, highestTotal);
        var markSize = models.Count > 200 ? 1.5 : 3;
        canvas.Marks(MarkerType.Circle, OxyColors.Transparent, Canvas.Accent, markSize, models.Select(PointOf));
        if (chosen is not null)
            canvas.Marks(MarkerType.Square, Canvas.Ink, OxyColors.White, 6, PointOf(chosen.Value));
        return canvas;

        DataPoint PointOf(ModelPoint model) => new(model.Criterion - best, model.Population);
    }

    /// <returns>The histogram, and the share of the draws that lie right of it.</returns>
    public static (Canvas Canvas, double Beyond) Distribution(double[] sorted, AnalysisResult result)
    {
        var finite = sorted.All(double.IsFinite) ? sorted : Array.FindAll(sorted, double.IsFinite);
        var total = result.Population!.Value;
        var farthest = FarthestMultiple * total;
        double[] limits = result.Interval is { } interval ? [interval.Lower, interval.Upper] : [];
        double[] marks = [total, .. limits.Where(limit => limit < farthest)];
        var low = Math.Min(finite[0], marks.Min());
        var position = HighestQuantile * (finite.Length - 1);
        var highestDraw = double.Lerp(finite[(int)position], finite[(int)Math.Ceiling(position)], position % 1);
        var high = Math.Max(Math.Min(highestDraw, farthest), marks.Max());

        var canvas = new Canvas(200) { Plot = { PlotMargins = new(30, 10, 30, Canvas.AxisRoom) } };
        var axis = canvas.PeopleAxis(AxisPosition.Bottom, "Total", low, high);
        var counts = Enumerable.Range(0, Bins).Select(bin => Below(Edge(bin + 1)) - Below(Edge(bin))).ToList();
        var tallest = 1.05 * Math.Max(1, counts.Max());
        canvas.Plot.Axes.Add(new LinearAxis
        {
            Position = AxisPosition.Left,
            Minimum = 0,
            Maximum = tallest,
            IsAxisVisible = false,
        });
        foreach (var (bin, count) in counts.Index().Where(bin => bin.Item > 0))
            canvas.Box(Edge(bin), Edge(bin + 1), 0, count, BarColour);
        foreach (var (i, mark) in marks.Index())
        {
            var isEstimate = i == 0;
            var thickness = isEstimate ? 2 : 1.5;
            var style = isEstimate ? LineStyle.Solid : LineStyle.Dash;
            canvas.Line(Canvas.Ink, thickness, style, new DataPoint(mark, 0), new(mark, tallest));
        }
        return (canvas, 1 - (double)Below(axis.Maximum) / sorted.Length);

        double Edge(int bin) => axis is LogarithmicAxis
            ? axis.Minimum * Math.Pow(axis.Maximum / axis.Minimum, (double)bin / Bins)
            : axis.Minimum + (axis.Maximum - axis.Minimum) * bin / Bins;

        int Below(double edge)
        {
            var index = Array.BinarySearch(finite, edge);
            return index >= 0 ? index : ~index;
        }
    }

    private static LinearAxis RootAxis(double highest) => new()
    {
        Minimum = -0.02 * highest,
        Maximum = highest,
        MinimumMajorStep = 1,
        LabelFormatter = root => (root * root).ToString(root < 1000 ? "N0" : "0.#e0", null),
    };
}
