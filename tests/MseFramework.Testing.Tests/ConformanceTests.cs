namespace MseFramework.Testing.Tests;

public class ConformanceTests
{
    [Fact]
    public void What_a_plugin_declares_decides_which_checks_run()
    {
        Assert.Equal(["many-at-once", "bounds"], Named(CheckStatus.Skipped, new FaultyFormula(Twice)));
        Assert.Equal(9, Named(CheckStatus.Passed, Scoring(ScorerFault.None)).Length);
    }

    [Theory]
    [InlineData("", "{}", "citation")]
    [InlineData("None", "{colour: red}", "colour")]
    public void A_missing_citation_or_a_wrong_example_fails_the_description(string citation, string example, string named)
    {
        var plugin = new FaultyFormula(Twice, new("For a test.", citation) { ExampleOptions = example });
        Assert.Contains(named, OnlyFailure("description", plugin).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_option_that_no_spec_could_give_fails_the_description()
    {
        Assert.Contains("outside its", OnlyFailure("description", new FaultyOptions<StrayDefault>()).Message, StringComparison.Ordinal);
        Assert.Contains("is a field", OnlyFailure("description", new FaultyOptions<FieldOption>()).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_plugin_that_never_estimates_is_told_so()
    {
        var report = Conformance.Verify(new FaultyFormula(_ => new NoEstimate("Not yet.")));
        Assert.Contains("no estimate on any table", report.Checks[0].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Recommending_a_search_with_no_models_is_caught() =>
        OnlyFailure("recommended-stages", new FaultyFormula(Twice, FaultyFormula.Sound with { Recommended = "[select]" }));

    [Fact]
    public void Remembering_earlier_calls_is_caught()
    {
        var calls = 0;
        var plugin = new FaultyFormula(data => new Estimate(2 * data.Total + 1e-9 * Interlocked.Increment(ref calls)));
        AssertOnePerson(OnlyFailure("repeatable", plugin));
    }

    [Fact]
    public void A_scratch_value_shared_by_all_threads_is_caught()
    {
        var scratch = 0.0;
        var plugin = new FaultyFormula(data =>
        {
            scratch = data.Total;
            Thread.Sleep(1);
            return new Estimate(2 * Volatile.Read(ref scratch));
        });
        Assert.Contains("beside other fits", OnlyFailure("thread-safe", plugin).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_total_that_depends_on_the_number_of_threads_is_caught()
    {
        var plugin = new FaultyEstimator(data => new FitterOf(data, request => new Estimate(1e10 + request.Threads)));
        AssertOnePerson(OnlyFailure("thread-safe", plugin));
    }

    // Only a table with at least three people on two lists shows this fault.
    [Fact]
    public void A_total_below_the_observed_is_caught_on_the_smallest_table_that_shows_it()
    {
        var plugin = new FaultyFormula(data => new Estimate(data.Total - (OnSeveralLists(data) >= 3 ? 1 : 0)));
        var table = OnlyFailure("at-least-observed", plugin).Table!;
        Assert.Equal((2, 3, 3), (table.Lists.Length, table.Total, table.Margin(table.AllLists)));
        Assert.EndsWith("A,B,count|1,1,3", string.Join('|', TextAbout("at-least-observed", plugin)), StringComparison.Ordinal);
    }

    [Fact]
    public void Declaring_more_observed_than_there_are_is_caught() => AssertOnePerson(
        OnlyFailure("at-least-observed", new FaultyFormula(data => new Estimate(3 * data.Total) { Observed = 2 * data.Total })));

    [Fact]
    public void Reading_a_count_by_its_place_among_the_rows_is_caught() => AssertOnePerson(
        OnlyFailure("row-order", new FaultyFormula(data => new Estimate(data.Total + data.Counts.LastOrDefault()))));

    [Fact]
    public void Treating_the_first_stratum_as_special_is_caught()
    {
        var plugin = new FaultyFormula(data => new Estimate(data.Total + data.Cells.Where(cell => cell.Stratum == 0).Sum(data.CountOf)),
            FaultyFormula.Sound with { Handles = DataFeatures.Strata });
        Assert.Contains("rows reversed", OnlyFailure("row-order", plugin).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(double.NaN, "not a valid number")]
    [InlineData(double.PositiveInfinity, "infinite")]
    public void A_total_that_is_no_number_without_overlap_is_caught(double total, string words)
    {
        var plugin = new FaultyFormula(data => data.Total > 0 && OnSeveralLists(data) == 0 ? new Estimate(total) : Twice(data));
        var failure = OnlyFailure("degenerate-tables", plugin);
        Assert.Contains(words, failure.Message, StringComparison.Ordinal);
        Assert.Equal((1, 0), (failure.Table!.Total, OnSeveralLists(failure.Table)));
    }

    [Fact]
    public void An_exception_on_a_degenerate_table_is_one_failure()
    {
        var plugin = new FaultyFormula(data => OnSeveralLists(data) > 0 ? Twice(data) : throw new DivideByZeroException());
        Assert.Contains("DivideByZeroException", OnlyFailure("degenerate-tables", plugin).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_scorer_that_disagrees_with_the_fit_is_caught() =>
        AssertSmallestWithAFit(OnlyFailure("many-at-once", Scoring(ScorerFault.OtherTotal)));

    [Fact]
    public void A_scorer_that_remembers_earlier_counts_is_caught() =>
        Assert.Contains("forget", OnlyFailure("many-at-once", Scoring(ScorerFault.KeepsFirstCounts)).Message, StringComparison.Ordinal);

    [Fact]
    public void A_bound_that_a_model_beats_is_caught() =>
        AssertSmallestWithAFit(OnlyFailure("bounds", Scoring(ScorerFault.BoundTooHigh)));

    [Fact]
    public void An_authors_own_tables_are_tried_too()
    {
        var plugin = new FaultyFormula(data => data.Lists.Contains("police") ? new Estimate(0) : Twice(data));
        Assert.True(Conformance.Verify(plugin).Passed);
        Assert.False(Conformance.Verify(plugin, tables: [Dataset.Of(("police", 9), ("police&charity", 4))]).Passed);
    }

    private static Estimate Twice(Dataset data) => new(2 * data.Total);

    private static double OnSeveralLists(Dataset data) => data.Cells.Where(cell => cell.On.Count > 1).Sum(data.CountOf);

    private static FaultyEstimator Scoring(ScorerFault fault) => new(data => new FaultyScoring(data, fault));

    private static string[] Named(CheckStatus status, Estimator plugin) =>
        [.. Conformance.Verify(plugin).Checks.Where(check => check.Status == status).Select(check => check.Name)];

    private static IEnumerable<string> TextAbout(string name, Estimator plugin) => Conformance.Verify(plugin).ToString().Split('\n')
        .Select(line => line.Trim()).SkipWhile(line => !line.Contains(name, StringComparison.Ordinal))
        .TakeWhile(line => !line.StartsWith("passed", StringComparison.Ordinal));

    private static CheckResult OnlyFailure(string name, Estimator plugin)
    {
        var report = Conformance.Verify(plugin);
        var failures = report.Checks.Where(check => check.Status == CheckStatus.Failed).ToList();
        Assert.True(!report.Passed && failures is [{ } only] && only.Name == name, report.ToString());
        return failures[0];
    }

    private static void AssertOnePerson(CheckResult failure) => Assert.Equal((2, 1), (failure.Table!.Lists.Length, failure.Table.Total));

    // Two independent lists have three parameters, so a fit needs somebody in each of their three cells.
    private static void AssertSmallestWithAFit(CheckResult failure) => Assert.Equal([1.0, 1, 1], failure.Table!.Counts.ToArray());
}
