using OxyPlot;

namespace MseFramework.Reporting.Figures;

/// <summary>Draws a figure as an enhanced metafile, a vector picture that Word and LibreOffice both show.</summary>
internal sealed class EmfDrawing : RenderContextBase
{
    private const double UnitsPerPixel = EmfFile.UnitsPerInch / 96.0, Farthest = 1 << 26;

    private const int Stock = int.MinValue, NoBrush = Stock | 5, NoPen = Stock | 8, SystemFont = Stock | 13;

    private readonly EmfFile file;
    private int clips;

    private EmfDrawing(EmfFile file) => this.file = file;

    public override int ClipCount => clips;

    public static byte[] Of(Canvas canvas)
    {
        const int OneUnitPerDot = 1, Transparent = 1, LeftBaseline = 24;
        var whole = new OxyRect(default, canvas.Size);
        var file = new EmfFile(Units(whole.Width), Units(whole.Height));
        file.Add(EmfRecord.SetMapMode, OneUnitPerDot);
        file.Add(EmfRecord.SetBackgroundMode, Transparent);
        file.Add(EmfRecord.SetTextAlign, LeftBaseline);
        var drawing = new EmfDrawing(file) { RendersToScreen = false };
        drawing.DrawRectangle(whole, OxyColors.White, OxyColors.Undefined, 0, EdgeRenderingMode.Automatic);
        IPlotModel plot = canvas.Plot;
        plot.Update(updateData: true);
        plot.Render(drawing, whole);
        return file.Finish();
    }

    public override void PushClip(OxyRect clippingRectangle)
    {
        file.Add(EmfRecord.SaveState);
        file.Add(EmfRecord.IntersectClipRectangle, Corners(clippingRectangle));
        clips++;
    }

    public override void PopClip()
    {
        file.Add(EmfRecord.RestoreState, -1);
        clips--;
    }

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray, LineJoin lineJoin)
    {
        if (points.Count > 1)
            Shape(EmfRecord.Polyline, Path(points), OxyColors.Undefined, stroke, thickness, dashArray);
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness,
        EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin)
    {
        if (points.Count > 1)
            Shape(EmfRecord.Polygon, Path(points), fill, stroke, thickness, dashArray);
    }

    public override void DrawEllipse(
        OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode) =>
        Shape(EmfRecord.Ellipse, Corners(rect), fill, stroke, thickness, null);

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text)
            ? OxySize.Empty
            : new(Advances(text, fontSize, fontWeight).Sum(), (Arial.Ascent + Arial.Descent) * fontSize);

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotate,
        HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        if (string.IsNullOrEmpty(text))
            return;
        // Both alignments run from -1 to 1. Programs differ in how they align, so the start is worked out here.
        var size = MeasureText(text, fontFamily, fontSize, fontWeight);
        var along = -size.Width * ((int)halign + 1) / 2;
        var down = Arial.Ascent * fontSize - size.Height * ((int)valign + 1) / 2;
        var (sin, cos) = double.SinCosPi(rotate / 180);

        CreateFont(fontSize, fontWeight, rotate);
        file.Add(EmfRecord.SelectObject, EmfFile.Font);
        file.Add(EmfRecord.SetTextColour, Colour(fill));
        foreach (var (piece, isRightToLeft) in Directions.Split(text))
        {
            var start = new ScreenPoint(p.X + along * cos - down * sin, p.Y + along * sin + down * cos);
            var advances = Advances(piece, fontSize, fontWeight).ToList();
            Write(piece, start, advances, isRightToLeft);
            along += advances.Sum();
        }
        Release(EmfFile.Font, SystemFont);
    }

    private static IEnumerable<double> Advances(string text, double size, double weight) =>
        Arial.Advances(text, isBold: weight >= FontWeights.Bold).Select(advance => size * advance);

    private static int Units(double pixels) => (int)Math.Round(Math.Clamp(pixels * UnitsPerPixel, -Farthest, Farthest));

    private static int[] Corners(OxyRect box) => [Units(box.Left), Units(box.Top), Units(box.Right), Units(box.Bottom)];

    private static int[] Path(IList<ScreenPoint> points) =>
    [
        Units(points.Min(point => point.X)), Units(points.Min(point => point.Y)),
        Units(points.Max(point => point.X)), Units(points.Max(point => point.Y)),
        points.Count,
        .. points.SelectMany(point => new[] { Units(point.X), Units(point.Y) }),
    ];

    /// <summary>The format has no transparency, so a colour is what it would be on white.</summary>
    private static int Colour(OxyColor colour)
    {
        return OnWhite(colour.R) | OnWhite(colour.G) << 8 | OnWhite(colour.B) << 16;

        int OnWhite(byte part) => 255 - (255 - part) * colour.A / 255;
    }

    private void Shape(EmfRecord type, int[] fields, OxyColor fill, OxyColor stroke, double thickness, double[]? dashes)
    {
        const int Solid = 0, Dashed = 1, Dotted = 2, FlatEnds = 0x200, Geometric = 0x10000;
        var isStroked = stroke.IsVisible() && thickness > 0;
        if (isStroked)
        {
            // LibreOffice draws a pattern of our own as a solid line, so the nearest built-in one stands in.
            var style = Geometric | FlatEnds | dashes switch { [> 1, ..] => Dashed, [_, ..] => Dotted, _ => Solid };
            // The zeros: it has no bitmap, no hatching and no pattern.
            file.Add(EmfRecord.CreatePen,
                EmfFile.Pen, 0, 0, 0, 0, style, Units(thickness), Solid, Colour(stroke), 0, 0);
        }
        if (fill.IsVisible())
            file.Add(EmfRecord.CreateBrush, EmfFile.Brush, Solid, Colour(fill), 0);
        file.Add(EmfRecord.SelectObject, isStroked ? EmfFile.Pen : NoPen);
        file.Add(EmfRecord.SelectObject, fill.IsVisible() ? EmfFile.Brush : NoBrush);
        file.Add(type, fields);
        if (isStroked)
            Release(EmfFile.Pen, NoPen);
        if (fill.IsVisible())
            Release(EmfFile.Brush, NoBrush);
    }

    private void CreateFont(double size, double weight, double clockwiseDegrees)
    {
        const int DefaultCharacterSet = 1 << 24, SansSerif = 0x22 << 24, DesignVector = 0x08007664;
        var tenthsOfDegree = (3600 - (int)Math.Round(10 * clockwiseDegrees)) % 3600;
        file.Add(EmfRecord.CreateFont,
        [
            EmfFile.Font,
            -Units(size), 0, tenthsOfDegree, tenthsOfDegree, (int)weight, DefaultCharacterSet, SansSerif,
            .. EmfFile.Words("Arial", 16),
            .. EmfFile.Words("", 64), // No full name, style or script.
            DesignVector, 0,
        ]);
    }

    private void Write(string text, ScreenPoint start, IEnumerable<double> advances, bool isRightToLeft)
    {
        const int CompatibleMode = 1, TextOffset = 76, ReadsRightToLeft = 0x80;
        var scale = BitConverter.SingleToInt32Bits(2540f / EmfFile.UnitsPerInch);
        var textWords = (text.Length + 1) / 2;
        file.Add(EmfRecord.Text,
        [
            0, 0, -1, -1, // No bounds.
            CompatibleMode, scale, scale,
            Units(start.X), Units(start.Y), text.Length, TextOffset,
            isRightToLeft ? ReadsRightToLeft : 0,
            0, 0, -1, -1, // No rectangle to clip to.
            TextOffset + sizeof(int) * textWords,
            .. EmfFile.Words(text, textWords),
            .. advances.Select(Units),
        ]);
    }

    /// <summary>An object may not be deleted while it is selected.</summary>
    private void Release(int slot, int replacement)
    {
        file.Add(EmfRecord.SelectObject, replacement);
        file.Add(EmfRecord.DeleteObject, slot);
    }
}
