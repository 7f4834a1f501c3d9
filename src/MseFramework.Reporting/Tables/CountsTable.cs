namespace MseFramework.Reporting;

/// <summary>The data as read: a row for each pattern over the lists in each stratum, with its count.</summary>
internal static class CountsTable
{
    private const string Name = "data";

    /// <summary>Under a mask it tells no more than the masked table does.</summary>
    public static TidyTable Of(MseResult run)
    {
        if (run.Mask == 0)
            return Whole(run.Reading.Tables.Count > 1 ? run.Reading.Tables : [run.Reading.Dataset]);
        const string Withheld = "The counts are left out, since these data have no masked table.";
        return MaskedCountsCsv.Of(run)?.Tidy(Name) ?? new(Name, ["note"], [[Withheld]]);
    }

    private static TidyTable Whole(IReadOnlyList<Dataset> versions)
    {
        var first = versions[0];
        List<string> names = [.. first.Factors.Select(factor => factor.Name), .. first.Lists, .. first.Tags];
        List<(string Header, Func<Row, object?> Value)> columns = [];
        if (versions.Count > 1)
            AddOwn("version", row => (double)row.Version);
        foreach (var (i, factor) in first.Factors.Index())
            columns.Add((factor.Name, row => LevelOf(row.Data.Factors[i], row.Stratum.Levels[i])));
        foreach (var (i, list) in first.Lists.Index())
            columns.Add((list, row => row.Cell.Unknown.Contains(i) ? "." : Bit(row.Cell.On.Contains(i))));
        foreach (var (i, tag) in first.Tags.Index())
            columns.Add((tag, row => Bit((row.Cell.MissingTags >> i & 1) == 0)));
        AddOwn("count", row => row.Low);
        if (versions.Any(data => data.HasRanges()))
            AddOwn("count_at_most", row => row.High);
        if (first.Strata.Any(stratum => stratum.Exposure is not null))
            AddOwn("exposure", row => row.Stratum.Exposure);
        var rows = versions.SelectMany(RowsOf).Select(row => columns.Select(column => column.Value(row)).ToArray());
        return new(Name, columns.ConvertAll(column => column.Header), rows);

        void AddOwn(string header, Func<Row, object?> value) => columns.Add((TidyTable.Unused(header, names), value));
    }

    private static double Bit(bool isSet) => isSet ? 1 : 0;

    private static object LevelOf(Factor factor, int level) =>
        level < factor.Values.Length ? factor.Values[level] : factor.Levels[level];

    private static IEnumerable<Row> RowsOf(Dataset data, int place) =>
        from counted in data.Cells.Zip(data.Counts)
        group counted by counted.First with { IsDoubtful = false } into twins
        let low = twins.Where(twin => !twin.First.IsDoubtful).Sum(twin => twin.Second)
        select new Row(place + 1, data, twins.Key, low, twins.Sum(twin => twin.Second));

    private sealed record Row(int Version, Dataset Data, Cell Cell, double Low, double High)
    {
        public Stratum Stratum => Data.Strata[Cell.Stratum];
    }
}
