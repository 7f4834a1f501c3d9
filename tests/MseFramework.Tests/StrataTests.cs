using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;
using static MseFramework.TestSupport.Checks;

namespace MseFramework.Tests;

public sealed class StrataTests : IDisposable
{
    private static readonly double[][] Counts =
        [[0, 60, 45, 12, 50, 9, 14, 4], [0, 30, 80, 20, 25, 3, 11, 2], [0, 70, 20, 6, 90, 22, 7, 5]];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void By_runs_each_stratum_apart_and_adds_totals_and_variances()
    {
        var result = Run(Counts, "by: region, stages: [fit]");
        var plain = Counts.Select(table => PlainLogLinear.Fit(table, [1, 2, 4])).ToList();
        Assert.Equal(["region=r0", "region=r1", "region=r2"], result.Items("strata").Select(stratum => stratum.Text("name")));
        Assert.All(plain.Zip(result.Items("strata")), pair => Near(pair.First.Population, pair.Second.Number("population"), 1e-9));
        Near(plain.Sum(fit => fit.Population), result.Number("population"), 1e-9);
        Near(Math.Sqrt(plain.Sum(fit => fit.StandardError * fit.StandardError)), result.Number("standardError"), 1e-8);
        Assert.InRange(result.Number("population"), result.Number("interval.lower"), result.Number("interval.upper"));
    }

    [Fact]
    public void The_bootstrap_of_a_total_adds_independent_strata_and_ignores_the_thread_count()
    {
        const string Analysis = "estimator: log-linear, by: region, stages: [select, bootstrap: {replicates: 4000}]";
        var spec = Mse.SpecOf(Data([Counts[0], Counts[0]]), Analysis);
        var result = Mse.RunSpec(spec).At("results.0")!;
        var combined = double.Hypot(result.Number("strata.0.bootstrap.standardError"), result.Number("strata.1.bootstrap.standardError"));
        Near(combined, result.Number("bootstrap.standardError"), 0.04);
        Assert.True((bool)result.At("interval.includesSelection")!);
        Assert.Equal(Mse.Bytes(spec, 1), Mse.Bytes(spec, 3));
    }

    [Fact]
    public void A_list_that_is_empty_in_a_stratum_is_left_out_there_with_its_terms()
    {
        var result = Run([Counts[0], [0, 170, 120, 30, 0, 0, 0, 0]], "by: region, stages: [fit: {terms: [A:C]}]");
        result.Prints("strata.1.population", "1000.000");
        result.At("strata.1")!.Warns("nobody here is on it: C");
        Assert.Equal(["A:C"], result.Texts("strata.0.terms"));
    }

    [Fact]
    public void A_stratum_without_an_estimate_leaves_the_total_without_one()
    {
        var result = Run([Counts[0], [0, 9, 8, 0, 7, 0, 0, 0]], "by: region, stages: [fit]");
        Assert.Equal(("no-estimate", null, "ok"), (result.Text("status"), result["population"], result.Text("strata.0.status")));
        Assert.Contains("region=r1", result.Text("message"), StringComparison.Ordinal);
    }

    [Fact]
    public void Strata_as_covariates_match_a_plain_Poisson_regression()
    {
        static double[] Row(int s, int h) =>
            [1, h & 1, h >> 1 & 1, h >> 2 & 1, s == 1 ? 1 : 0, s == 2 ? 1 : 0, s == 1 ? h & 1 : 0, s == 2 ? h & 1 : 0, h >= 6 ? 1 : 0];
        var cells = (from s in Enumerable.Range(0, 3) from h in Enumerable.Range(1, 7) select (s, h)).ToList();
        var y = Vector<double>.Build.DenseOfEnumerable(cells.Select(cell => Counts[cell.s][cell.h]));
        var (beta, mu) = PlainLogLinear.Irls(Matrix<double>.Build.DenseOfRowArrays(cells.Select(cell => Row(cell.s, cell.h))), y);

        var result = Run(Counts, "stages: [fit: {terms: [A:region, B:C]}]", "strata: region");
        var unseen = Enumerable.Range(0, 3).Sum(s => Math.Exp(beta * Vector<double>.Build.Dense(Row(s, 0))));
        Near(y.Sum() + unseen, result.Number("population"), 1e-9);
        Near(18 - 2 * PlainLogLinear.LogLikelihood(y, mu), result.Number("criteria.aic"), 1e-9);
        Assert.Equal("profile", result.Text("interval.method"));
    }

    [Fact]
    public void Every_list_by_stratum_is_the_strata_apart_even_when_the_first_lacks_a_list()
    {
        double[][] counts = [[0, 170, 120, 30, 0, 0, 0, 0], .. Counts];
        var joint = Run(counts, "stages: [fit: {terms: [A:region, B:region, C:region]}]", "strata: region");
        var apart = Run(counts, "by: region, stages: [fit]");
        Near(apart.Number("population"), joint.Number("population"), 1e-8);
        Near(apart.Number("standardError"), joint.Number("standardError"), 1e-7);
    }

    [Fact]
    public void Searches_take_strata_as_covariates()
    {
        var all = Run(Counts, "stages: [select: {search: exhaustive, criterion: bic}]", "strata: region");
        Assert.Contains("B:region", all.Texts("terms"));
        Assert.Contains("B:region", Run(Counts, "stages: [select: {criterion: bic}]", "strata: region").Texts("terms"));
        var terms = Enumerable.Range(1, 14).Where(term => Tables.Order(term) > 1 && term != 7).ToArray();
        var hierarchical = Enumerable.Range(0, 1 << terms.Length)
            .Select(bits => terms.Where((_, i) => (bits >> i & 1) != 0).ToList())
            .Count(model => model.All(term => Tables.Order(term) == 2 || Tables.Subsets(term).All(model.Contains)));
        Assert.Equal(hierarchical, all.Number("selection.considered"));
    }

    [Fact]
    public void An_estimator_that_does_not_model_strata_pools_them_and_says_so()
    {
        var result = Mse.Run(Data(Counts, "strata: region"), "estimator: ctmc, stages: [fit]");
        double[] pooled = [.. Counts[0].Select((_, h) => Counts.Sum(table => table[h]))];
        Near(PlainLogLinear.Fit(pooled, [1, 2, 4]).Population, result.Number("population"), 1e-6);
        result.Warns("pooled");
    }

    [Fact]
    public void A_misspelt_or_misused_stratum_is_refused()
    {
        Assert.Contains("Did you mean 'region'?", Mse.Refusal(Data(Counts), "estimator: log-linear, by: regoin"), StringComparison.Ordinal);
        var misused = Mse.Refusal(Data(Counts), "estimator: log-linear, by: region, stages: [fit: {terms: [A:region]}]");
        Assert.Contains("it is in 'by'", misused, StringComparison.Ordinal);
    }

    private JsonNode Run(double[][] counts, string analysis, string more = "") =>
        Mse.Run(Data(counts, more), $"estimator: log-linear, {analysis}");

    private string Data(double[][] counts, string more = "")
    {
        var rows =
            from s in Enumerable.Range(0, counts.Length)
            from h in Enumerable.Range(1, 7)
            select $"r{s},{h & 1},{h >> 1 & 1},{h >> 2 & 1},{counts[s][h]}\n";
        var file = folder.Write("strata.csv", "region,A,B,C,count\n" + string.Concat(rows));
        return $"{{file: '{file}', {more}}}";
    }
}
