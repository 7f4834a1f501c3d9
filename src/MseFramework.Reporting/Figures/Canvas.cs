using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace MseFramework.Reporting.Figures;

/// <summary>
/// One figure in the report's style: narrow enough for a phone, and telling things apart by shape and not by colour
/// alone.
/// </summary>
internal sealed class Canvas(double height, double width = Canvas.Width)
{
    public const double Width = 560, FontSize = 13, AxisRoom = 54, RowHeight = 38;

    private const int MostCharactersShown = 200;

    public static readonly OxyColor Ink = OxyColor.FromRgb(28, 35, 45);
    public static readonly OxyColor Accent = OxyColor.FromRgb(0, 90, 156);
    public static readonly OxyColor Faint = OxyColor.FromRgb(205, 211, 218);

    public PlotModel Plot { get; } = new()
    {
        DefaultFont = "Helvetica, Arial, sans-serif",
        DefaultFontSize = FontSize,
        TextColor = Ink,
        Background = OxyColors.White,
        PlotAreaBorderThickness = new(0),
        Padding = new(0),
        PlotMargins = new(64, 10, 28, AxisRoom),
        Culture = System.Globalization.CultureInfo.InvariantCulture,
    };

    /// <summary>In pixels.</summary>
    public OxySize Size => new(width, height);

    /// <summary>A figure with no axes to see, measured in pixels from its top left corner.</summary>
    public static Canvas Blank(double height, double width)
    {
        var canvas = new Canvas(height, width) { Plot = { PlotMargins = new(0) } };
        canvas.HiddenAxis(AxisPosition.Bottom, 0, width);
        canvas.HiddenAxis(AxisPosition.Left, 0, height);
        return canvas;
    }

    /// <summary>About how wide a text is, in any script.</summary>
    public static double WidthOf(string text, double size = FontSize) => size * text.Sum(WidthInEms);

    /// <summary>The text, cut short with an ellipsis if it is wider than <paramref name="room"/>.</summary>
    public static string Fit(string text, double room, double size = FontSize)
    {
        var length = Math.Min(text.Length, MostCharactersShown);
        while (length > 1 && WidthWhenCutTo(length) > room)
            length--;
        if (length == text.Length)
            return text;
        if (char.IsHighSurrogate(text[length - 1]))
            length--;
        return text[..length] + "…";

        // An ellipsis is one em wide.
        double WidthWhenCutTo(int kept) => WidthOf(text[..kept], size) + (kept < text.Length ? size : 0);
    }

    /// <summary>Adds an axis of people, which is logarithmic when they span more than a factor of five.</summary>
    public Axis PeopleAxis(AxisPosition position, string title, double low, double high)
    {
        high = Math.Max(high, low * 1.02 + 1);
        var margin = (high - low) * 0.04;
        Axis axis = low > 0 && high > 5 * low
            ? new RoundLogAxis { Minimum = low / 1.08, Maximum = high * 1.08 }
            : new LinearAxis
            {
                Minimum = Math.Max(0, low - margin),
                Maximum = high + margin,
                IntervalLength = position == AxisPosition.Left ? 45 : 95,
                MinimumMajorStep = 1,
            };
        axis.LabelFormatter = value =>
            Math.Abs(value) >= 1e6 && high - low > value / 20 ? value.ToString("0.##e0", null) : Wording.Whole(value);
        return Add(axis, position, title + (axis is RoundLogAxis ? " (log scale)" : ""));
    }

    public Axis Add(Axis axis, AxisPosition position, string title)
    {
        axis.Position = position;
        axis.Title = Safe(title);
        axis.AxisTitleDistance = 10;
        axis.MinorTickSize = 0;
        axis.AxislineStyle = LineStyle.Solid;
        axis.AxislineColor = Ink;
        Plot.Axes.Add(axis);
        return axis;
    }

    /// <summary>Adds an axis that is not drawn, running from <paramref name="start"/> at the left or the top.</summary>
    public void HiddenAxis(AxisPosition position, double start, double end) => Plot.Axes.Add(new LinearAxis
    {
        Position = position,
        Minimum = start,
        Maximum = end,
        IsAxisVisible = false,
        StartPosition = position == AxisPosition.Left ? 1 : 0,
        EndPosition = position == AxisPosition.Left ? 0 : 1,
    });

    public void Line(OxyColor colour, double thickness, LineStyle style, params IEnumerable<DataPoint> points) =>
        Plot.Series.Add(new LineSeries
        {
            ItemsSource = points.ToList(),
            Color = colour,
            StrokeThickness = thickness,
            LineStyle = style,
        });

    /// <summary>A faint line across one row of a plot of ranges, with a tick at <paramref name="mark"/>.</summary>
    public void Track(Axis axis, double row, double mark)
    {
        Line(Faint, 1, LineStyle.Solid, new DataPoint(axis.Minimum, row), new(axis.Maximum, row));
        Tick(mark, row);
    }

    public void Tick(double x, double row) =>
        Line(Ink, 1.5, LineStyle.Solid, new DataPoint(x, row - 0.17), new(x, row + 0.25));

    public void Arrow(DataPoint start, DataPoint end, OxyColor? colour = null) =>
        Plot.Annotations.Add(new ArrowAnnotation
        {
            StartPoint = start,
            EndPoint = end,
            Color = colour ?? Accent,
            StrokeThickness = 3,
            HeadLength = 4,
            HeadWidth = 2,
            Layer = AnnotationLayer.BelowSeries,
        });

    public void Marks(
        MarkerType shape, OxyColor fill, OxyColor edge, double size, params IEnumerable<DataPoint> points) =>
        Plot.Series.Add(new ScatterSeries
        {
            ItemsSource = points.Select(point => new ScatterPoint(point.X, point.Y)).ToList(),
            MarkerType = shape,
            MarkerFill = fill,
            MarkerStroke = edge,
            MarkerStrokeThickness = 1.5,
            MarkerSize = size,
        });

    public void Box(double left, double right, double top, double bottom, OxyColor fill, bool isOutlined = false) =>
        Plot.Annotations.Add(new RectangleAnnotation
        {
            MinimumX = left,
            MaximumX = right,
            MinimumY = top,
            MaximumY = bottom,
            Fill = fill,
            Stroke = Ink,
            StrokeThickness = isOutlined ? 1 : 0,
            Layer = isOutlined ? AnnotationLayer.AboveSeries : AnnotationLayer.BelowSeries,
        });

    public void Title(string text, double x, double y)
    {
        Text(text, x, y);
        Plot.Annotations[^1].FontWeight = FontWeights.Bold;
    }

    public void Text(
        string text,
        double x,
        double y,
        HorizontalAlignment alignment = HorizontalAlignment.Left,
        double size = FontSize,
        double turn = 0)
    {
        Plot.Annotations.Add(new TextAnnotation
        {
            Text = Safe(text),
            TextPosition = new(x, y),
            TextHorizontalAlignment = alignment,
            TextVerticalAlignment = VerticalAlignment.Middle,
            TextRotation = turn,
            FontSize = size,
            StrokeThickness = 0,
            Padding = new(0),
            ClipByXAxis = false,
            ClipByYAxis = false,
        });
    }

    /// <summary>
    /// The figure as SVG that scales, has a text alternative, and can stand beside others in one page.
    /// </summary>
    public string ToSvg(string name, string description)
    {
        var exporter = new SvgExporter
        {
            Width = width,
            Height = height,
            IsDocument = false,
            UseVerticalTextAlignmentWorkaround = true,
        };
        var svg = XElement.Parse(exporter.ExportToString(Plot));
        svg.SetAttributeValue("viewBox", FormattableString.Invariant($"0 0 {width} {height}"));
        svg.SetAttributeValue("role", "img");
        svg.AddFirst(new XElement(svg.Name.Namespace + "title", Prose.Printable(description)));
        var clipNames = svg.Descendants().Attributes().Where(found => found.Name == "id" || found.Name == "clip-path");
        foreach (var attribute in clipNames)
            attribute.Value = attribute.Value.Replace("clipPath", $"{name}-clip", StringComparison.Ordinal);
        return svg.ToString(SaveOptions.DisableFormatting);
    }

    private static double WidthInEms(char c) => c switch
    {
        >= '\u2e80' => 1, // East Asian scripts
        ' ' or ',' or '.' or ':' or 'i' or 'l' or '(' or ')' => 0.33,
        'm' or 'w' or > '\u0400' => 0.72, // Cyrillic and the scripts after it
        _ => char.IsUpper(c) ? 0.72 : 0.56,
    };

    // The library would read ^{ and _{ as superscript and subscript.
    private static string Safe(string text) => Prose.Printable(text)
        .Replace("^{", "^\u200b{", StringComparison.Ordinal)
        .Replace("_{", "_\u200b{", StringComparison.Ordinal);

    /// <summary>Ticks at 1, 2 and 5 times the powers of ten, thinned until they fit.</summary>
    private sealed class RoundLogAxis : LogarithmicAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            var decades = Math.Log10(Maximum / Minimum);
            int[] leads = decades switch
            {
                < 2.2 => [1, 2, 5],
                < 3.2 => [1, 3],
                _ => [1],
            };
            var ticks =
                from power in Enumerable.Range(0, 60)
                from lead in leads
                let tick = lead * Math.Pow(10, power)
                where power % Math.Ceiling(decades / 6) == 0 && tick >= Minimum && tick <= Maximum
                select tick;
            majorLabelValues = majorTickValues = [.. ticks];
            minorTickValues = [];
        }
    }
}
