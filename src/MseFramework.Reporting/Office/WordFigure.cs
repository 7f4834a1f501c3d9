using DocumentFormat.OpenXml.Drawing;
using DocumentFormat.OpenXml.Drawing.Wordprocessing;
using DocumentFormat.OpenXml.Packaging;
using MseFramework.Reporting.Blocks;
using MseFramework.Reporting.Figures;
using Pictures = DocumentFormat.OpenXml.Drawing.Pictures;

namespace MseFramework.Reporting.Office;

/// <summary>A figure as a picture in the line of text, with its alternative text.</summary>
internal static class WordFigure
{
    private const double PointsPerPixel = 0.64, UnitsPerPoint = 12_700;
    private const string PictureKind = "http://schemas.openxmlformats.org/drawingml/2006/picture";

    /// <param name="document">Gets the picture's file.</param>
    /// <param name="figure">The figure.</param>
    /// <param name="number">Its place among the figures, from 1.</param>
    /// <param name="room">The points that it may fill.</param>
    public static Inline Add(
        MainDocumentPart document, FigureBlock figure, int number, (double Width, double Height) room)
    {
        var id = $"figure{number}";
        using (var content = new MemoryStream(EmfDrawing.Of(figure.Canvas)))
            document.AddImagePart(ImagePartType.Emf, id).FeedData(content);

        var size = figure.Canvas.Size;
        var scale = Math.Min(PointsPerPixel, Math.Min(room.Width / size.Width, room.Height / size.Height));
        var width = (long)(size.Width * scale * UnitsPerPoint);
        var height = (long)(size.Height * scale * UnitsPerPoint);
        var name = $"Figure {number}";
        var picture = new Pictures.Picture(
            new Pictures.NonVisualPictureProperties(
                new Pictures.NonVisualDrawingProperties { Id = 0, Name = name },
                new Pictures.NonVisualPictureDrawingProperties()),
            new Pictures.BlipFill(new Blip { Embed = id }, new Stretch(new FillRectangle())),
            new Pictures.ShapeProperties(
                new Transform2D(new Offset { X = 0, Y = 0 }, new Extents { Cx = width, Cy = height }),
                new PresetGeometry(new AdjustValueList()) { Preset = ShapeTypeValues.Rectangle }));
        return new(
            new Extent { Cx = width, Cy = height },
            new DocProperties { Id = (uint)number, Name = name, Description = figure.Caption },
            new DocumentFormat.OpenXml.Drawing.Wordprocessing.NonVisualGraphicFrameDrawingProperties(
                new GraphicFrameLocks { NoChangeAspect = true }),
            new Graphic(new GraphicData(picture) { Uri = PictureKind }));
    }
}
