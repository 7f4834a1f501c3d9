using System.Text.RegularExpressions;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Wordprocessing;

namespace MseFramework.Reporting.Office;

/// <summary>Paragraphs, runs and fields. All their looks come from the styles, so that one edit changes them.</summary>
internal static partial class WordText
{
    private const string RightToLeft = @"[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]";

    public static Paragraph Styled(string style, string text) => Styled(style, Runs(text));

    public static Paragraph Styled(string style, IEnumerable<OpenXmlElement> content) =>
        new([new ParagraphProperties(new ParagraphStyleId { Val = style }), .. content]);

    /// <summary>Word puts Arabic and Hebrew words in their order only in a run that is marked for it.</summary>
    public static IEnumerable<Run> Runs(string text) =>
        from piece in RightToLeftPhrase().Split(text).Index()
        where piece.Item != ""
        select new Run(new Text(piece.Item) { Space = SpaceProcessingModeValues.Preserve })
        {
            RunProperties = int.IsOddInteger(piece.Index) ? new(new RightToLeftText()) : null,
        };

    /// <summary>A number that Word keeps up to date.</summary>
    /// <param name="instruction">It is ours, never the user's text.</param>
    /// <param name="value">What it shows until then.</param>
    public static SimpleField Field(string instruction, int value) =>
        new(Runs($"{value}")) { Instruction = $" {instruction} " };

    [GeneratedRegex($"({RightToLeft}(?: *{RightToLeft})*)")]
    private static partial Regex RightToLeftPhrase();
}
