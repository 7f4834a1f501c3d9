namespace MseFramework.Reporting;

/// <summary>The table of counts with the small ones hidden, which others can analyse with <c>suppressed</c>.</summary>
/// <remarks>
/// Every history has its row, because one that was left out would be read as a true zero. The strata are pooled,
/// because the report's pooled counts, less one stratum's, could be the hidden counts of another.
/// </remarks>
internal sealed class MaskedCountsCsv
{
    public const string Name = "masked-counts.csv";

    private const double MostRows = 100_000;
    private const DataFeatures Unknowns =
        DataFeatures.IdleLists | DataFeatures.UnlinkedLists | DataFeatures.MissingTags;

    private readonly Mask mask;
    private readonly IReadOnlyList<string> lists;
    private readonly List<Row> rows;
    private readonly string countColumn;
    private readonly string? versionColumn;

    private MaskedCountsCsv(IReadOnlyList<Dataset> versions, Mask mask)
    {
        this.mask = mask;
        lists = versions[0].Lists;
        rows = [.. versions.SelectMany(RowsOf)];
        countColumn = TidyTable.Unused("count", lists);
        versionColumn = versions.Count > 1 ? TidyTable.Unused("version", lists) : null;
    }

    /// <summary>The <c>data</c> of a spec that reads it back, in YAML.</summary>
    public string Settings
    {
        get
        {
            var ranges = rows.Where(row => !IsExact(row))
                .Select(row => $"'{RangeOf(row)}': [{row.Low}, {row.High}]")
                .Distinct()
                .ToList();
            var names = lists.Select(ResultCsv.Text)
                .Select(list => $"'{list.Replace("'", "''", StringComparison.Ordinal)}'");
            return $"data: {{file: {Name}, lists: [{string.Join(", ", names)}], count: {countColumn}" +
                (versionColumn is null ? "" : $", imputation: {versionColumn}") +
                (ranges.Count == 0 ? "" : $", suppressed: {{{string.Join(", ", ranges)}}}") + "}";
        }
    }

    /// <returns>Null without a mask, and where the counts are no table of histories or would fill a huge one.</returns>
    public static MaskedCountsCsv? Of(MseResult run)
    {
        var versions = run.Reading.Tables;
        var isTable = (run.Reading.Features & Unknowns) == 0;
        var fits = versions.Count * Math.Pow(2, run.Data.Lists.Length) <= MostRows;
        return run.Mask > 0 && isTable && fits ? new(versions, new(run.Mask)) : null;
    }

    public byte[] Bytes() => ResultCsv.Of(Tidy(Name));

    public TidyTable Tidy(string name)
    {
        string?[] headers = [versionColumn, .. lists, countColumn];
        return new(name, [.. headers.OfType<string>()], rows.Select(ValuesOf));

        object?[] ValuesOf(Row row) =>
        [
            .. versionColumn is null ? [] : new[] { (double)row.Version },
            .. lists.Select((_, list) => row.On.Contains(list) ? 1.0 : 0.0),
            IsExact(row) ? row.High : RangeOf(row),
        ];
    }

    private IEnumerable<Row> RowsOf(Dataset data, int place)
    {
        var cells = data.Cells.Zip(data.Counts).ToLookup(cell => cell.First.On);
        return
            from history in Enumerable.Range(1, (int)data.AllLists.Mask)
            let lists = new ListSet((ulong)history)
            let low = cells[lists].Where(cell => !cell.First.IsDoubtful).Sum(cell => cell.Second)
            let high = cells[lists].Sum(cell => cell.Second)
            select new Row(place + 1, lists, mask.Keep(low) ?? 0, mask.Keep(high) ?? mask.Below - 1);
    }

    private bool IsExact(Row row) => row.Low == row.High && !mask.Hides(row.High);

    private string RangeOf(Row row) => mask.Hides(row.High) ? mask.Show(row.High) : $"{row.Low} to {row.High}";

    /// <summary>All that the table tells of one count.</summary>
    private sealed record Row(int Version, ListSet On, double Low, double High);
}
