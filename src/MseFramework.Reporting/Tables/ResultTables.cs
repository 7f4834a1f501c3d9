namespace MseFramework.Reporting;

/// <summary>The estimates, their strata and their parameters as tidy tables. The run must be masked already.</summary>
internal static class ResultTables
{
    private static readonly Column[] Names =
    [
        new("analysis", row => row.Whole.Name),
        new("estimator", row => row.Whole.Method!.Estimator),
    ];

    private static readonly Column Stratum = new("stratum", row => row.Part?.Result.Name);

    private static readonly Column[] Figures =
    [
        new("status", row => Prose.NameOf(row.Result.Status)),
        new("observed", row => row.Result.Observed),
        new("population", row => row.Result.Population),
        new("lower_bound", row => row.Result.IsLowerBound),
        new("standard_error", row => row.Result.StandardError),
        new("lower", row => row.Result.Interval?.Lower),
        new("upper", row => row.Result.Interval?.Upper),
        new("level", row => row.Result.Interval?.Level),
        new("interval", row => row.Result.Interval?.Method),
        new("includes_selection", row => row.Result.Interval?.IncludesSelection),
        new("exposure", row => row.Exposure),
        new("rate", row => Rate.Of(row.Result)?.Value),
        new("model", row => Prose.Model(row.Result)),
        new("message", row => row.Result.Reason?.ToString()),
        new("warnings", row => string.Join(' ', row.Result.Notices)),
        // New columns go last, so that scripts which count them keep working.
        new("standard_error_kind", row => ErrorSource.Of(row.Result)?.Kind),
        new("standard_error_includes_selection", row => ErrorSource.Of(row.Result)?.IncludesSelection),
        new("bootstrap_standard_error", row => row.Result.Bootstrap?.StandardError),
        new("completeness", row => Completeness.Of(row.Result)?.Share),
        new("completeness_lower", row => Completeness.Of(row.Result)?.Limits?.Lower),
        new("completeness_upper", row => Completeness.Of(row.Result)?.Limits?.Upper),
        new("rate_lower", row => Rate.Of(row.Result)?.Limits?.Lower),
        new("rate_upper", row => Rate.Of(row.Result)?.Limits?.Upper),
        new("per", row => Rate.Of(row.Result)?.Per),
        new("between_share", row => row.Result.Pooling?.BetweenShare),
    ];

    /// <summary>One row for each analysis and each of its strata.</summary>
    public static TidyTable Together(MseResult run) =>
        Marked(Table("results", [.. Names, Stratum, .. Figures], RowsOf(run)), run);

    public static TidyTable Estimates(MseResult run) =>
        Marked(Table("estimates", [.. Names, .. Figures], RowsOf(run).Where(row => row.Part is null)), run);

    /// <summary>It has a column for each factor, so that a pivot table can cross them.</summary>
    public static TidyTable Strata(MseResult run)
    {
        var rows = RowsOf(run).Where(row => row.Part is not null).ToList();
        Column[] own = [.. Names, Stratum, .. Figures];
        var factors =
            from factor in rows.SelectMany(row => row.Part!.Levels.Keys).Distinct()
            let header = TidyTable.Unused(factor, own.Select(column => column.Header))
            select new Column(header, row => row.Part!.Levels.GetValueOrDefault(factor));
        return Table("strata", [.. Names, Stratum, .. factors, .. Figures], rows);
    }

    public static TidyTable Parameters(MseResult run)
    {
        Column[] owners = [.. Names, Stratum];
        var rows =
            from row in RowsOf(run)
            from parameter in row.Result.Parameters
            select (object?[])
            [
                .. owners.Select(column => column.Value(row)),
                parameter.Name, parameter.Estimate, parameter.StandardError, parameter.Scale,
            ];
        string[] headers =
            [.. owners.Select(column => column.Header), "parameter", "estimate", "standard_error", "scale"];
        return new("parameters", headers, rows);
    }

    /// <summary>An incomplete run has a last column that says so, and a row for each analysis that it lacks.</summary>
    private static TidyTable Marked(TidyTable table, MseResult run)
    {
        if (run.IsComplete)
            return table;
        var unfinished = run.Unfinished.Select(name => table.Headers.Select(object? (header) => header switch
        {
            "analysis" => name,
            "status" => "unfinished",
            "message" => "The run was stopped before this analysis finished.",
            _ => null,
        }).ToArray());
        var rows = table.Rows.Concat(unfinished).Select(row => (object?[])[.. row, true]);
        return new(table.Name, [.. table.Headers, "incomplete_run"], rows);
    }

    private static TidyTable Table(string name, Column[] columns, IEnumerable<Row> rows) => new(
        name,
        [.. columns.Select(column => column.Header)],
        rows.Select(row => Array.ConvertAll(columns, column => column.Value(row))));

    private static IEnumerable<Row> RowsOf(MseResult run) =>
        run.Results.SelectMany(whole => whole.Strata.Select(part => new Row(whole, part)).Prepend(new(whole, null)));

    private sealed record Column(string Header, Func<Row, object?> Value);

    private sealed record Row(AnalysisResult Whole, StratumResult? Part)
    {
        public AnalysisResult Result => Part?.Result ?? Whole;

        public double? Exposure => Part is null ? Rate.Of(Whole)?.Exposure : Part.Exposure;
    }
}
