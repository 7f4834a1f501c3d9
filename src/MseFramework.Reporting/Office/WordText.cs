using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Wordprocessing;

namespace MseFramework.Reporting.Office;

/// <summary>Paragraphs, runs and fields. All their looks come from the styles, so that one edit changes them.</summary>
internal static class WordText
{
    public static Paragraph Styled(string style, string text) => Styled(style, Runs(text));

    public static Paragraph Styled(string style, IEnumerable<OpenXmlElement> content) =>
        new([new ParagraphProperties(new ParagraphStyleId { Val = style }), .. content]);

    public static IEnumerable<Run> Runs(string text) =>
        from piece in Directions.Split(text)
        select new Run(new Text(piece.Text) { Space = SpaceProcessingModeValues.Preserve })
        {
            RunProperties = piece.IsRightToLeft ? new(new RightToLeftText()) : null,
        };

    /// <summary>A number that Word keeps up to date.</summary>
    /// <param name="instruction">It is ours, never the user's text.</param>
    /// <param name="value">What it shows until then.</param>
    public static SimpleField Field(string instruction, int value) =>
        new(Runs($"{value}")) { Instruction = $" {instruction} " };
}
