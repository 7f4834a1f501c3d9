using System.Buffers.Binary;
using System.Globalization;
using MseFramework.Data.Formats;

namespace MseFramework.Data.Tests;

/// <summary>The expected cells are the values that were given to the program that saved each sample.</summary>
public sealed class FormatTests : Reader
{
    private static readonly string[] SavedByHaven =
    [
        "1|0.125|Bogotá|1959-12-31|2023-12-31T23:59:59|Féminin",
        "-200|||2024-02-29||Masculin",
        "|-2.5|東京||1950-06-01|3",
        "70000|0.001|x|2023-01-01|2020-01-02T03:04:05|",
    ];

    internal static byte[] Sample(string name) => File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Samples", name));

    [Theory]
    [InlineData("haven-8.dta", 0)]
    [InlineData("haven-12.dta", 0)]
    [InlineData("haven-13.dta", 1500)]
    [InlineData("haven-14.dta", 1500)]
    [InlineData("haven-15.dta", 1500)]
    public void Stata_gives_numbers_dates_labels_and_its_two_kinds_of_missing(string name, int story)
    {
        string[] answers = ["1", "N/A", "N/A", ""];
        var expected = SavedByHaven.Select((row, i) => $"{row}|{answers[i]}" + (story > 0 ? $"|{new string('é', story)}{i + 1}" : ""));
        Assert.Equal(expected, Rows(Sample(name)));
    }

    [Theory]
    [InlineData("pandas-114-big-endian.dta")]
    [InlineData("pandas-117-big-endian.dta")]
    [InlineData("pandas-119-big-endian.dta")]
    public void Stata_of_the_other_byte_order_gives_every_type_and_period(string name)
    {
        var story = new string('ü', 99);
        Assert.Equal(
            [
                $"-127|-300|-70000|0.1|Süd|{story}|1960-01-01|1959-12|1959-Q4|1959-H2|1959",
                "100|32740|2147483620||Nord||2023-07-02|2023-07|2023-Q3|2023-H2|2023",
                "0|0|0|1.67772200E+007|Süd|x|||||",
                $"1|1|1|-2||{story}|2024-01-01|2024-01|2024-Q1|2024-H1|2024",
            ],
            Rows(Sample(name)));
    }

    // 27 leap seconds precede 2023, so without them this moment would fall in the next year.
    [Fact]
    public void Statas_leap_seconds_are_taken_off()
    {
        var clock = (new DateTime(2023, 12, 31, 23, 59, 50) - new DateTime(1960, 1, 1)).TotalMilliseconds;
        var file = StataWriter.Of(new("plain", [clock], Format: "%tc"), new("leaping", [clock + 27_000], Format: "%tC"));
        Assert.Equal(["2023-12-31T23:59:50|2023-12-31T23:59:50"], Rows(file));
    }

    [Theory]
    [InlineData("haven-plain.sav")]
    [InlineData("haven.sav")]
    [InlineData("haven.zsav")]
    public void Spss_gives_long_strings_labels_and_the_values_declared_missing(string name)
    {
        string[] rest = ["Yes|Long", "N/A|N/A", "N/A|N/A", "|"];
        var expected = SavedByHaven.Select((row, i) => $"{row}|{new string('é', 300)}{i + 1}|{rest[i]}");
        Assert.Equal(expected, Rows(Sample(name)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Spss_of_the_other_byte_order_is_read(bool isPacked)
    {
        byte[] file =
        [
            .. "$FL2"u8, .. new byte[60], .. Ints(2, 1, isPacked ? 1 : 0, 0, 2), .. Real(100), .. new byte[84],
            .. Ints(2, 0, 0, 0, 0x050802, 0x050802), .. "AGE     "u8, .. Ints(999, 0),
            .. isPacked ? [107, 253, 0, 0, 0, 0, 0, 0] : Real(7), .. Real(2.5),
        ];
        Assert.Equal(["7", "2.5"], Rows(file));

        static byte[] Ints(params int[] numbers) =>
            [.. numbers.SelectMany(number => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(number)))];

        static byte[] Real(double number) => [.. Enumerable.Reverse(BitConverter.GetBytes(number))];
    }

    [Fact]
    public void Spss_keeps_its_own_encoding_and_its_weights_are_the_counts()
    {
        var file = Sample("pspp-weighted.sav");
        Assert.Equal(["1|0|Киев|2020-Q2|2021-03|40", "0|1|Киев|1999-Q4|1999-12|30", "1|1|Киев|||6"], Rows(file));
        Assert.Equal(76, Read(file).Dataset.Total);
    }

    [Theory]
    [InlineData("arrow.parquet")]
    [InlineData("arrow-runs.parquet")]
    [InlineData("arrow-checked.parquet")]
    public void Parquet_gives_each_type_however_it_is_stored(string name)
    {
        var expected = Enumerable.Range(0, 40).Select(i => string.Create(CultureInfo.InvariantCulture,
            $"{(i % 7 == 0 ? "" : i % 3 == 0 || i > 25)}|{(i % 5 == 0 ? "" : i * 100_000_000_000_000_000)}|{i / 8.0}|" +
            $"{"Bogotá,東京,".Split(',')[i % 3]}|{new DateOnly(1969, 12, 1).AddDays(i):O}|2023-12-31T{i / 2:00}:30:00|{i / 4.0}|{i}"));
        Assert.Equal(expected, Rows(Sample(name)));
    }

    [Fact]
    public void Parquet_tells_of_the_columns_left_out_and_of_times_without_their_zone()
    {
        var log = new ReadingLog();
        Rows(Sample("arrow.parquet"), new() { Strata = ["at"] }, log);
        Assert.Contains("visits", log.Notes.Single().ToString(), StringComparison.Ordinal);
        Assert.Equal("universal-time", log.Doubts.Single().Notice.Code);
    }

    [Fact]
    public void A_page_that_fails_its_checksum_is_refused()
    {
        var file = Sample("arrow-checked.parquet");
        file[file.AsSpan().IndexOf("Bogot"u8)] = (byte)'b';
        AssertRefused("checksum", () => Read(file));
    }

    [Fact]
    public void Calc_gives_values_merged_cells_and_errors_but_no_comments()
    {
        using var opener = new FileOpener(AppContext.BaseDirectory, null, default);
        var sheets = opener.Open("Samples/calc.ods", "file", new(), new());
        Assert.Equal([("people", false), ("old", true)], sheets.Select(sheet => (sheet.Name!, sheet.IsHidden)));
        Assert.Equal(
            [
                "town|day|flag|share|sum|fault|secret",
                "Two  spaces|2023-03-04|1|0.25|3|#DIV/0!|x",
                "Two  spaces|2023-03-04T05:06:07|0|1234.5||#N/A|x",
                "hidden||||ab|#ERROR!|",
            ],
            sheets[0].Rows().Select(row => string.Join('|', row.Cells)));
        Assert.Equal([4], sheets[0].Rows().Where(row => row.IsHidden).Select(row => row.Line));
        Assert.Equal([6], Enumerable.Range(0, 7).Where(sheets[0].HidesColumn));
    }

    [Fact]
    public void Repeated_rows_are_people_and_empty_repeats_are_nothing()
    {
        var file = Ods(
            OdsRow(1, OdsText("A"), OdsText("B"), OdsEmpty(16_000)),
            OdsRow(40, OdsNumber(1), OdsNumber(0)), OdsRow(30, OdsNumber(0), OdsNumber(1)),
            OdsRow(6, OdsNumber(1, times: 2), OdsEmpty(int.MaxValue)), OdsRow(int.MaxValue, OdsEmpty(int.MaxValue)));
        var loaded = Read(file);
        Assert.Equal([40, 30, 6], loaded.Dataset.Counts.ToList());
        Assert.Equal(76, loaded.Rows!.Read);
    }

    [Theory]
    [InlineData(1, 20_000, "beyond the last column")]
    [InlineData(int.MaxValue, 1, "beyond the last row")]
    [InlineData(1_000_000, 10_000, "more than 268,435,456 cells")]
    public void Repeats_past_the_limits_are_refused(int rows, int columns, string words) =>
        AssertRefused(words, () => Read(Ods(OdsRow(rows, OdsNumber(1, columns)))));

    [Theory]
    [InlineData("frame.rds", "R package mseframework, or convert it in R: write.csv(readRDS(\"")]
    [InlineData("workspace.RData", "get(load(\"")]
    [InlineData("xz.RData", "R package")]
    [InlineData("transport.xpt", "haven::read_xpt(\"")]
    public void A_format_that_is_not_read_is_refused_with_the_line_that_converts_it(string name, string words) =>
        AssertRefused(words, () => Read(Sample(name)));

    [Fact]
    public void A_files_name_stays_text_in_that_line() => Assert.Contains(
        """readRDS("a\");q(\"\\")""", ForeignFiles.Advice("X\n\0\0\0\u0003"u8, """a");q("\"""), StringComparison.Ordinal);

    [Theory]
    [InlineData("haven-14.dta")]
    [InlineData("haven.zsav")]
    [InlineData("arrow.parquet")]
    [InlineData("calc.ods")]
    public void A_file_reads_the_same_inside_a_gzip_or_a_zip(string name)
    {
        Assert.Equal(Rows(Sample(name)), Rows(Saving.Gzip(Sample(name))));
        Assert.Equal(Rows(Sample(name)), Rows(Saving.Zip(("inner.csv", Sample(name)))));
    }

    [Theory]
    [InlineData("haven-13.dta")]
    [InlineData("haven-plain.sav")]
    [InlineData("haven.sav")]
    [InlineData("haven.zsav")]
    [InlineData("arrow.parquet")]
    [InlineData("calc.ods")]
    public void A_file_that_is_cut_short_is_never_read_as_fewer_people(string name)
    {
        var file = Sample(name);
        for (var length = 64; length < file.Length; length += 97)
            Assert.Throws<InputException>(() => Rows(file[..length]));
    }

    [Fact]
    public void A_header_that_claims_more_rows_than_there_are_is_refused()
    {
        var stata = Sample("haven-12.dta");
        BinaryPrimitives.WriteInt32LittleEndian(stata.AsSpan(6), int.MaxValue);
        AssertRefused("less than its header says", () => Read(stata));
        var spss = Sample("haven.sav");
        BinaryPrimitives.WriteInt32LittleEndian(spss.AsSpan(80), int.MaxValue);
        AssertRefused("less than its header says", () => Read(spss));
    }

    internal static byte[] Ods(params string[] rows) => Saving.Zip(
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"u8.ToArray()),
        ("content.xml", System.Text.Encoding.UTF8.GetBytes($"""
            <o:document-content xmlns:o="urn:oasis:names:tc:opendocument:xmlns:office:1.0"
              xmlns:t="urn:oasis:names:tc:opendocument:xmlns:table:1.0" xmlns:x="urn:oasis:names:tc:opendocument:xmlns:text:1.0">
            <o:body><o:spreadsheet><t:table t:name="people">{string.Concat(rows)}</t:table></o:spreadsheet></o:body></o:document-content>
            """)));

    private static string OdsRow(int times, params string[] cells) =>
        $"<t:table-row t:number-rows-repeated='{times}'>{string.Concat(cells)}</t:table-row>";

    private static string OdsText(string text) => $"<t:table-cell o:value-type='string'><x:p>{text}</x:p></t:table-cell>";

    private static string OdsNumber(int number, int times = 1) =>
        $"<t:table-cell o:value-type='float' o:value='{number}' t:number-columns-repeated='{times}'/>";

    private static string OdsEmpty(int times) => $"<t:table-cell t:number-columns-repeated='{times}'/>";

    private List<string> Rows(byte[] file, DataSettings? settings = null, ReadingLog? log = null)
    {
        using var opener = new FileOpener(Folder.Path, null, default);
        var sheets = opener.Open(Folder.Write("data.csv", file), "file", settings ?? new(), log ?? new());
        return [.. sheets[0].Rows().Select(row => string.Join('|', row.Cells))];
    }
}
