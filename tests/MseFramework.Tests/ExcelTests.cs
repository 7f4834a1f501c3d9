using ClosedXML.Excel;

namespace MseFramework.Tests;

public class ExcelTests
{
    [Fact]
    public void The_sheets_hold_the_documents_numbers_as_numbers()
    {
        var outputs = FormatSamples.Named("stroke");
        using var book = Open(outputs);
        Assert.Equal(["estimates", "strata", "parameters", "data"], book.Worksheets.Select(sheet => sheet.Name));
        Assert.All(book.Worksheets, sheet => Assert.Equal(1, sheet.SheetView.SplitRow));
        var results = outputs.Json["results"]!.AsArray();
        Assert.Equal(results.Select(result => (double)result!["population"]!), Column(book, "estimates", "population").Select(cell => cell.GetNumber()));
        Assert.Equal([false, true, false], Column(book, "estimates", "lower_bound").Select(cell => cell.GetBoolean()));
        Assert.Equal(
            results.SelectMany(result => result!["parameters"]!.AsArray()).Select(parameter => (string)parameter!["name"]!),
            Column(book, "parameters", "parameter").Select(cell => cell.GetText()));
        Assert.Equal(642, Column(book, "data", "count").Sum(cell => cell.GetNumber()));
    }

    [Fact]
    public void The_data_keep_their_strata_and_ranges()
    {
        using var book = Open(FormatSamples.Table(FormatSamples.Sites.Replace("west,2", "west,<5"), "strata: [site], suppressed: {'<5': [1, 4]}"));
        Assert.Equal("site,A,B,count,count_at_most", Lines(book)[0]);
        Assert.Contains("west,1,1,1,4", Lines(book));
        Assert.Contains("west,1,0,40,40", Lines(book));
    }

    [Fact]
    public void Under_a_mask_the_data_are_the_masked_table_and_a_small_stratum_has_no_figure()
    {
        using var book = Open(FormatSamples.Named("masked"));
        Assert.Equal(["A,B,count", "1,0,41", "0,1,31", "1,1,<5"], Lines(book));
        var east = Column(book, "strata", "site").ToList().IndexOf("east");
        Assert.DoesNotContain(book.Worksheet("strata").Row(east + 2).Cells(), cell => cell.Value.IsNumber);
        Assert.Equal(["site=west"], Column(book, "parameters", "stratum").Select(cell => cell.GetText()).Distinct());
    }

    [Fact]
    public void Data_with_no_masked_table_are_left_out_under_a_mask()
    {
        using var book = Open(FormatSamples.Table(FormatSamples.Sites + "1,.,north,3\n", "strata: [site]", "mask: 5,"));
        Assert.Equal(["note", "The counts are left out, since these data have no masked table."], Lines(book));
    }

    [Fact]
    public void A_users_names_stay_text_and_unaltered_as_far_as_a_cell_allows()
    {
        using var book = Open(FormatSamples.Named("hostile"));
        Assert.DoesNotContain(book.Worksheets.SelectMany(sheet => sheet.CellsUsed()), cell => cell.HasFormula);
        var headers = book.Worksheet("data").Row(1).Cells().Select(cell => cell.GetText()).ToList();
        // ClosedXML does not decode an inline string, as Excel does.
        Assert.Empty(FormatSamples.HostileLists.Except(headers.Select(header => header.Replace("_x005F_", "_"))));
        string[] levels = ["+1", "@x", "a b c", "[1em]^^5c", new string('W', 32_766) + "…"];
        Assert.Equal(levels.Order(), Column(book, "data", "site").Select(cell => cell.GetText()).Distinct().Order());
    }

    [Fact]
    public void An_infinite_value_is_a_word()
    {
        var spec = Mse.SpecOf("{counts: {A: 40, B: 30, C: 20, A&B: 6, B&C: 5}}", "estimator: log-linear, stages: [fit: {terms: [A:C]}]");
        using var book = Open(new(spec, ReportFormats.Xlsx));
        Assert.Equal("-Infinity", Column(book, "parameters", "estimate").Last().GetText());
    }

    private static XLWorkbook Open(Outputs outputs) => new(outputs.Open("results.xlsx"));

    private static List<string> Lines(XLWorkbook book) =>
        [.. book.Worksheet("data").RowsUsed().Select(row => string.Join(',', row.Cells().Select(cell => cell.Value)))];

    private static IEnumerable<XLCellValue> Column(XLWorkbook book, string name, string header)
    {
        var sheet = book.Worksheet(name);
        var place = sheet.Row(1).Cells().Single(cell => cell.GetText() == header).Address.ColumnNumber;
        return sheet.RowsUsed().Skip(1).Select(row => row.Cell(place).Value);
    }
}
