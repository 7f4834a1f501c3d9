using static MseFramework.TestSupport.Checks;

namespace MseFramework.Tests;

public class MergeToTests
{
    // A has 125 people, B 95, C 28 and D 18.
    private const string FourLists = "{counts: {A: 100, B: 70, C: 20, D: 10, A&B: 20, A&C: 5, B&D: 5, C&D: 3}}";

    [Fact]
    public void The_two_smallest_lists_become_one()
    {
        var merged = Mse.Run(FourLists, "estimator: log-linear, merge-to: 3, stages: [fit]");
        var byHand = Mse.Run("{counts: {A: 100, B: 70, X: 33, A&B: 20, A&X: 5, B&X: 5}}", "estimator: log-linear, stages: [fit]");
        Near(byHand.Number("population"), merged.Number("population"), 1e-9);
        Assert.Contains(merged.Items("parameters"), parameter => parameter.Text("name") == "C+D");
        Assert.Contains("lists-joined", merged.ToJsonString(), StringComparison.Ordinal);
    }

    // B, C and D hold 133 people, of whom 25 are on A.
    [Fact]
    public void A_merged_list_can_be_merged_again() =>
        Near(125 * 133 / 25.0, Mse.Run(FourLists, "estimator: petersen, merge-to: 2").Number("population"), 1e-9);

    // D stays, so B and C become one.
    [Fact]
    public void A_list_that_an_option_names_is_not_merged()
    {
        var merged = Mse.Run(FourLists, "estimator: ctmc-absorbing, options: {absorbing: [D]}, merge-to: 3, stages: [fit]");
        var byHand = Mse.Run(
            "{counts: {A: 100, X: 90, D: 10, A&X: 25, X&D: 8}}", "estimator: ctmc-absorbing, options: {absorbing: [D]}, stages: [fit]");
        Near(byHand.Number("population"), merged.Number("population"), 1e-6);
    }

    [Fact]
    public void With_few_enough_lists_nothing_changes() => Assert.Equal(
        Mse.Run(FourLists, "estimator: log-linear, stages: [fit]").ToJsonString(),
        Mse.Run(FourLists, "estimator: log-linear, merge-to: 4, stages: [fit]").ToJsonString());

    [Fact]
    public void One_list_is_refused() =>
        Assert.Contains("merge-to", Mse.Refusal(FourLists, "estimator: log-linear, merge-to: 1"), StringComparison.Ordinal);
}
