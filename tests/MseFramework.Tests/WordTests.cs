using System.Globalization;
using System.Runtime.InteropServices;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Drawing.Wordprocessing;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;
using DocumentFormat.OpenXml.Wordprocessing;

namespace MseFramework.Tests;

public class WordTests
{
    private static readonly Outputs Stroke = FormatSamples.Named("stroke");

    [Theory]
    [InlineData("stroke")]
    [InlineData("masked")]
    [InlineData("no estimate")]
    [InlineData("wide")]
    [InlineData("hostile")]
    public void Both_Office_files_pass_the_validator_and_every_table_fits_the_page(string sample)
    {
        var outputs = FormatSamples.Named(sample);
        using var document = WordprocessingDocument.Open(outputs.Open("report.docx"), false);
        using var workbook = SpreadsheetDocument.Open(outputs.Open("results.xlsx"), false);
        var validator = new OpenXmlValidator(FileFormatVersions.Microsoft365);
        Assert.Empty(validator.Validate(document).Concat(validator.Validate(workbook)).Select(error => error.Description));

        var body = BodyOf(outputs);
        var line = body.Descendants<PageSize>().Single().Width! - 2 * body.Descendants<PageMargin>().Single().Left!;
        Assert.All(body.Descendants<TableGrid>(), grid => Assert.InRange(
            grid.Elements<GridColumn>().Sum(column => int.Parse(column.Width!, CultureInfo.InvariantCulture)), 1, (int)line));
    }

    [Fact]
    public void The_document_has_the_headings_tables_and_figures_of_the_Markdown()
    {
        var body = BodyOf(Stroke);
        var lines = Stroke.Report.ReplaceLineEndings("\n").Split('\n');
        Assert.Equal(lines.Where(line => line.StartsWith("## ", StringComparison.Ordinal)).Select(line => line[3..]), Styled(body, "Heading1"));
        Assert.Equal(["Methods", "References"], Styled(body, "Heading1").TakeLast(2));
        Assert.Contains(Assert.Single(Styled(body, "Lead")), lines);
        Assert.Contains(Styled(body, "BodyText").Last(), Stroke.Methods, StringComparison.Ordinal);

        var rows = body.Descendants<TableRow>().Select(row => $"| {string.Join(" | ", row.Elements<TableCell>().Select(cell => cell.InnerText))} |");
        Assert.Equal(lines.Where(line => line.StartsWith("| ", StringComparison.Ordinal)), rows);
        Assert.All(body.Descendants<Table>(), table => Assert.Single(table.Descendants<TableHeader>()));
        Assert.Contains("359", Styled(body, "TableNumber"));

        var pictures = body.Descendants<DocProperties>().ToList();
        Assert.Equal(Stroke.Names.Count(name => name.EndsWith(".svg", StringComparison.Ordinal)), pictures.Count);
        Assert.Equal(
            pictures.Select((picture, i) => $"Figure {i + 1}. {picture.Description}"),
            Styled(body, "Caption").Where(caption => caption.StartsWith("Figure", StringComparison.Ordinal)));
    }

    [Fact]
    public void Every_style_that_is_used_is_defined()
    {
        using var document = WordprocessingDocument.Open(Stroke.Open("report.docx"), false);
        var defined = document.MainDocumentPart!.StyleDefinitionsPart!.Styles!.Elements<Style>().Select(style => style.StyleId!.Value);
        Assert.Empty(BodyOf(Stroke).Descendants<ParagraphStyleId>().Select(style => style.Val!.Value).Except(defined));
    }

    // [MS-EMF] 2.2.9, 2.3.4.1 and 2.3.5.8.
    [Fact]
    public void A_figures_header_counts_its_bytes_and_records_and_each_letter_has_an_advance()
    {
        using var document = WordprocessingDocument.Open(Stroke.Open("report.docx"), false);
        Assert.NotEmpty(document.MainDocumentPart!.ImageParts);
        foreach (var image in document.MainDocumentPart.ImageParts)
        {
            using var bytes = new MemoryStream();
            image.GetStream().CopyTo(bytes);
            var words = MemoryMarshal.Cast<byte, int>(bytes.ToArray()).ToArray();
            List<int[]> records = [];
            for (var at = 0; at < words.Length; at += words[at + 1] / 4)
                records.Add(words[at..(at + words[at + 1] / 4)]);
            Assert.Equal([0x464d4520, 0x10000, (int)bytes.Length, records.Count], records[0][10..14]);
            Assert.Equal([14, 20, 0, 16, 20], records[^1]);
            Assert.Equal(records.Count(record => record[0] == 33), records.Count(record => record[0] == 34));
            Assert.Contains(records, record => record[0] == 84);
            Assert.All(records.Where(record => record[0] == 84), text => Assert.Equal(text[1], text[18] + 4 * text[11]));
        }
    }

    [Fact]
    public void A_wide_table_continues_below_and_loses_no_column()
    {
        var body = BodyOf(FormatSamples.Named("wide"));
        Assert.Contains("Continued.", Styled(body, "Caption"));
        var headers = body.Descendants<TableHeader>().SelectMany(mark => mark.Parent!.Parent!.Elements<TableCell>());
        Assert.Equal("abcdefg", string.Concat(headers.Select(cell => cell.InnerText).Where(text => text.Length == 1)));
    }

    [Fact]
    public void A_users_names_stay_text()
    {
        var body = BodyOf(FormatSamples.Named("hostile"));
        Assert.Empty(FormatSamples.HostileLists.Except(Styled(body, "TableText")));
        Assert.Contains("a b c", body.InnerText, StringComparison.Ordinal);
        Assert.All(body.Descendants<SimpleField>(), field => Assert.Matches(@"^ SEQ (Table|Figure) \\\* ARABIC $", field.Instruction));
        Assert.Equal([FormatSamples.HostileLists[2]], body.Descendants<RightToLeftText>().Select(mark => mark.Parent!.Parent!.InnerText).Distinct());
    }

    [Fact]
    public void A_mask_holds()
    {
        var rows = BodyOf(FormatSamples.Named("masked")).Descendants<TableRow>().Select(row => row.InnerText).ToList();
        Assert.Contains("A and B<5hidden", rows);
        Assert.Contains("site=east<5hidden", rows);
    }

    private static Body BodyOf(Outputs outputs)
    {
        using var document = WordprocessingDocument.Open(outputs.Open("report.docx"), false);
        return document.MainDocumentPart!.Document!.Body!;
    }

    private static IEnumerable<string> Styled(Body body, string style) =>
        body.Descendants<Paragraph>().Where(paragraph => paragraph.ParagraphProperties!.ParagraphStyleId!.Val == style)
            .Select(paragraph => paragraph.InnerText);
}
