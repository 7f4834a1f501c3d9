using static MseFramework.TestSupport.Checks;

namespace MseFramework.Tests;

/// <summary>The expected values are from the likelihood written out in Python, and maximised and differentiated numerically.</summary>
public sealed class RangedCountTests
{
    private const string Outsiders = "{counts: {A: 180, B: 120, C: 400, A&B: 95, A&C: 41, B&C: 30, A&B&C: 22}, overcounted: [C]}";

    [Theory]
    [InlineData(0, 109, 270.257194, 51.513904)]
    [InlineData(1, 111, 259.754579, 45.578993)]
    public void A_masked_count_enters_as_the_chance_of_its_range(int least, double observed, double total, double error)
    {
        var result = Mse.Run(Masked(least), "estimator: log-linear, stages: [fit]");
        Assert.Equal(observed, result.Number("observed"));
        Near(total, result.Number("population"), 1e-6);
        Near(error, result.Number("standardError"), 1e-4);
    }

    [Fact]
    public void Those_on_an_overcounted_list_alone_are_only_an_upper_limit()
    {
        var result = Mse.Run(Outsiders, "estimator: log-linear, stages: [fit: {terms: [A:C]}]");
        Assert.Equal(488, result.Number("observed"));
        Near(771.33333, result.Number("population"), 1e-6);
        Near(43.21922, result.Number("standardError"), 1e-4);
    }

    // With A and B dependent, only the people on C alone could say how many are on neither.
    [Fact]
    public void A_model_that_needs_the_lost_cell_has_no_estimate()
    {
        var result = Mse.Run(Outsiders, "estimator: log-linear, stages: [fit: {terms: [A:B]}]");
        Assert.Equal("not-identifiable", result.Text("status"));
        Assert.Contains("Too few degrees of freedom remain", result.ToJsonString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("sparse-mse")]
    [InlineData("chao")]
    [InlineData("latent-class")]
    [InlineData("chapman")]
    public void An_estimator_that_cannot_use_a_range_says_so(string estimator)
    {
        var result = Mse.Run(Masked(0), $"estimator: {estimator}");
        Assert.Equal("not-applicable", result.Text("status"));
        Assert.Contains("known only within a range", result.ToJsonString(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_bootstrap_hides_each_resample_again_and_agrees_with_the_standard_error()
    {
        var result = Mse.Run(Outsiders, "estimator: log-linear, stages: [fit: {terms: [A:C]}, bootstrap]");
        Near(43.21922, result.Number("bootstrap.standardError"), 0.15);
        Assert.InRange(771.33333, result.Number("interval.lower"), result.Number("interval.upper"));
    }

    [Theory]
    [InlineData("bootstrap", "percentile")]
    [InlineData("bootstrap: {interval: bca}", "bca")]
    public void Hidden_counts_get_percentiles_unless_BCa_is_asked_for(string stage, string method)
    {
        var result = Mse.Run(Masked(1), $"estimator: log-linear, stages: [fit, {stage}]");
        Assert.Equal(method, (string?)result["interval"]!["method"]);
    }

    // Only A&B is printed, and about half of the resamples put it below 10 too.
    [Fact]
    public void Resamples_that_lose_their_estimate_to_the_mask_do_not_narrow_the_interval()
    {
        const string Data = "{counts: {A: 27, B: 21, C: 16, A&B: 10, A&C: '<10', B&C: '<10', A&B&C: '<10'}, suppressed: {'<10': [0, 9]}}";
        var fit = Mse.Run(Data, "estimator: log-linear, stages: [fit]");
        var drawn = Mse.Run(Data, "estimator: log-linear, stages: [fit, bootstrap]");
        Assert.Equal(0, drawn.Number("bootstrap.withoutEstimate"));
        Assert.InRange(fit.Number("interval.lower"), drawn.Number("interval.lower"), double.MaxValue);
        Assert.InRange(fit.Number("interval.upper"), 0, drawn.Number("interval.upper"));
        Assert.Contains("resamples-unhidden", drawn.ToJsonString(), StringComparison.Ordinal);
    }

    private static string Masked(int least) =>
        $"{{counts: {{A: 44, B: 31, C: 19, A&B: 9, A&C: 6, B&C: '<5', A&B&C: '<5'}}, suppressed: {{'<5': [{least}, 4]}}}}";
}
