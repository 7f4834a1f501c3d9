using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Wordprocessing;
using MseFramework.Reporting.Blocks;
using static MseFramework.Reporting.Office.WordText;

namespace MseFramework.Reporting.Office;

/// <summary>A report as a Word document on A4 paper, for a co-author to edit.</summary>
internal sealed class WordReport
{
    /// <summary>In twentieths of a point.</summary>
    private const int PaperWidth = 11_906, PaperHeight = 16_838, Margin = 1_134, LineWidth = PaperWidth - 2 * Margin;

    /// <summary>In points, with room left for a caption.</summary>
    private const double TallestFigure = 630;

    private const string FooterId = "footer";

    private readonly MainDocumentPart document;
    private int tables;
    private int figures;

    private WordReport(MainDocumentPart document) => this.document = document;

    public static byte[] Of(Article article) => Package.Timeless(stream =>
    {
        using var package = WordprocessingDocument.Create(stream, WordprocessingDocumentType.Document);
        var document = package.AddMainDocumentPart();
        package.ChangeIdOfPart(document, "document");
        package.Describe(article.Title);
        document.AddFixedPart<StyleDefinitionsPart>("word-styles");
        document.AddFixedPart<NumberingDefinitionsPart>("word-numbering");
        document.AddFixedPart<DocumentSettingsPart>("word-settings");
        document.AddNewPart<FooterPart>(FooterId).Footer = new(Styled("Footer", [Field("PAGE", 1)]));
        var content = article.Blocks.SelectMany(new WordReport(document).Write);
        document.Document = new(new Body([Styled("Title", article.Title), .. content, Paper()]));
    });

    private static SectionProperties Paper() => new(
        new FooterReference { Type = HeaderFooterValues.Default, Id = FooterId },
        new PageSize { Width = PaperWidth, Height = PaperHeight },
        new PageMargin
        {
            Top = Margin,
            Bottom = Margin,
            Left = Margin,
            Right = Margin,
            Header = Margin / 2,
            Footer = Margin / 2,
            Gutter = 0,
        });

    private static Paragraph Caption(string kind, int number, string text) =>
        Styled("Caption", [.. Runs($"{kind} "), Field($@"SEQ {kind} \* ARABIC", number), .. Runs($". {text}")]);

    private IEnumerable<OpenXmlElement> Write(Block block) => block switch
    {
        HeadingBlock heading => [Styled($"Heading{heading.Level - 1}", heading.Text)],
        ParagraphBlock paragraph => [Styled(paragraph.IsLead ? "Lead" : "BodyText", paragraph.Text)],
        BulletsBlock { IsWarning: true } warnings => warnings.Items.Select(item => Styled("Warning", item)),
        BulletsBlock bullets => bullets.Items.Select(item => Styled("ListBullet", item)),
        ReferencesBlock references => references.Items.Select(item => Styled("Bibliography", item)),
        TableBlock table => Write(table, ++tables),
        FigureBlock figure => Write(figure, ++figures),
        _ => throw new ArgumentException($"Word has no form for a {block.Kind}.", nameof(block)),
    };

    private static IEnumerable<OpenXmlElement> Write(TableBlock table, int number)
    {
        foreach (var (i, part) in FittedTable.PartsOf(table, (double)LineWidth / WordTable.Em).Index())
        {
            var caption = i == 0 ? Caption("Table", number, table.Caption) : Styled("Caption", "Continued.");
            caption.ParagraphProperties!.KeepNext = new();
            yield return caption;
            yield return WordTable.Of(part);
        }
    }

    private Paragraph[] Write(FigureBlock figure, int number)
    {
        var picture = WordFigure.Add(document, figure, number, (LineWidth / 20.0, TallestFigure));
        return [Styled("Figure", [new Run(new Drawing(picture))]), Caption("Figure", number, figure.Caption)];
    }
}
