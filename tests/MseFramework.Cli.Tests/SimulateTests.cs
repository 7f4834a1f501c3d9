using System.Text.Json.Nodes;

namespace MseFramework.Cli.Tests;

public sealed class SimulateTests : IDisposable
{
    private const string Small = "{runs: 40, scenarios: [{population: 200, independent: {A: 0.3, B: 0.3}}], analyses: [chapman]}";

    private static readonly string Studies = Path.Combine(Mse.Repository, "specs", "studies");

    private readonly TempFolder folder = new();

    public static TheoryData<string> ShippedStudies => [.. new DirectoryInfo(Studies).GetFiles("*.yaml").Select(file => file.Name)];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Three_even_lists_give_the_theoretical_spread_and_coverage()
    {
        var result = FirstResult(Command.Run(folder, "simulate", Path.Combine(Studies, "first.yaml"), "--json"));
        // Darroch (1958): Var = N / (1/q³ + 2 − 3/q).
        var theory = Math.Sqrt(2000 / (1 / 0.343 + 2 - 3 / 0.7));
        Near(result, "standardDeviation", theory);
        Near(result, "coverage", 0.95);
        Assert.InRange(result.Number("monteCarloError.standardDeviation") / (theory / Math.Sqrt(2 * 4000)), 0.9, 1.1);
        Assert.InRange(result.Number("monteCarloError.median") / (1.2533 * theory / Math.Sqrt(4000)), 0.6, 1.4);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Path));
    }

    // Past 16 lists, people are drawn one by one. The two first lists still give the theory's mean, as below.
    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 0.25 / 0.293379)]
    public void Many_lists_follow_the_same_truth(double spread, double share)
    {
        var lists = string.Join(", ", Enumerable.Range(10, 20).Select(list => $"L{list}: {(list < 12 ? "0.5" : "0.01")}"));
        var truth = $"catchability: {{lists: {{{lists}}}, spread: {spread}}}";
        var run = Simulate($"{{runs: 60, scenarios: [{{population: 20000, {truth}}}], analyses: [petersen]}}", "--json");
        Near(FirstResult(run), "mean", 20000 * share);
    }

    // Petersen's estimate tends to N·P(A)·P(B)/P(both).
    [Theory]
    [InlineData("log-linear: {terms: {A: 0, B: 0, A:B: 0.693147}}", "petersen", 0.9)] // Weights 1, 1, 1, 2.
    [InlineData("markov-chain: {rates: {A: 0.693147, B: 0.693147}, absorbing: B}", "petersen", 1.5)] // P(A) = 3/8, P(B) = 1/2, both 1/8.
    [InlineData("markov-chain: {rates: {A: 0.693147, B: 0.693147}, factors: {B->A: 0}}", "petersen", 1.5)]
    [InlineData("catchability: {lists: {A: 0.5, B: 0.5}, spread: 1}", "petersen", 0.25 / 0.293379)] // E[logistic(Z)²] by quadrature.
    [InlineData("idle-lists: {lists: {A: 0.3, B: 0.2, C: 0.4}, strata: {x: [A, B], y: [B, C]}, sizes: {y: 3}}",
        "{estimator: log-linear, by: stratum, stages: [fit]}", 1)]
    [InlineData("unshared-tags: {lists: {A: 0.3, B: 0.2, C: 0.4}, tags: {A: x, B: [x, y], C: y}}",
        "{estimator: incomplete-tags, stages: [fit]}", 1)]
    [InlineData("missing-tags: {lists: {A: 0.3, B: 0.2}, tags: {x: 0.8}}", "{estimator: unmatched-tags, stages: [fit]}", 1)]
    [InlineData("fitted: {data: {counts: {A: 30, B: 20, A&B: 10}}, analyses: [{estimator: log-linear, stages: [fit]}]}", "petersen", 1)]
    public void Each_truth_gives_the_mean_that_theory_predicts(string truth, string analysis, double share)
    {
        var run = Simulate($"{{runs: 60, scenarios: [{{population: 1000000, {truth}}}], analyses: [{analysis}]}}", "--json");
        Near(FirstResult(run), "mean", 1e6 * share);
    }

    [Fact]
    public void Lists_of_values_make_a_grid_and_every_analysis_sees_the_same_tables()
    {
        var scenarios = Simulate("{runs: 20, scenarios: [{name: g, population: [500, 900], independent: {A: [0.3, 0.5], B: 0.4}}], " +
            "analyses: [petersen, {estimator: log-linear, stages: [fit]}]}", "--json").Json.Items("scenarios").ToList();
        Assert.Equal(
            [
                "g, population=500, independent.A=0.3", "g, population=500, independent.A=0.5",
                "g, population=900, independent.A=0.3", "g, population=900, independent.A=0.5",
            ],
            scenarios.Select(scenario => scenario.Text("name")));
        Assert.All(scenarios, scenario => Assert.Equal(scenario.Number("analyses.0.rmse"), scenario.Number("analyses.1.rmse"), 1e-4));
    }

    [Fact]
    public void Runs_without_an_estimate_are_counted()
    {
        const string Study = "{runs: 2000, scenarios: [{population: 20, independent: {A: 0.2, B: 0.2}}], analyses: [petersen]}";
        var result = FirstResult(Simulate(Study, "--json"));
        Near(result, "withoutEstimate", 2000 * Math.Pow(0.96, 20));
        Assert.Equal(2000, result.Number("statuses.ok") + result.Number("withoutEstimate"));
    }

    [Fact]
    public void A_study_resumes_and_merges_no_damaged_misplaced_or_foreign_shard()
    {
        var whole = Simulate(Small, "--json", "--threads", "3").Output;
        Simulate(Small, "--out", "out", "--shards", "0,1,2");
        var shards = Directory.GetFiles(folder["out/shards"]).Order().ToList();
        File.WriteAllText(shards[0], File.ReadAllText(shards[0]).Replace("\"total\":", "\"total\":1", StringComparison.Ordinal));
        File.Copy(shards[2], shards[1], overwrite: true);
        Simulate(Small, "--out", "out", "--shards", "0", "--seed", "2");

        var merged = Simulate(Small, "--out", "out", "--merge");
        Assert.Equal(2, merged.Exit);
        merged.Says("Damaged, and not merged: 2 shards", "another study, seed or version, and not merged: 1 shard", "Missing: 2 of the 3");
        Simulate(Small, "--out", "out").Says("Already done: 1 of 3");
        Assert.Equal(whole, File.ReadAllText(folder["out/results.json"]));
        Assert.Equal(3, Directory.GetFiles(folder["out/figures"]).Length);
    }

    [Theory]
    [InlineData("population: 9, independant: {A: 0.3}", "Did you mean 'independent'?")]
    [InlineData("population: 9", "exactly one of")]
    [InlineData("independent: {A: 0.3, B: 0.3}", "needs 'population'")]
    [InlineData("population: 9, independent: {A: [0.3, 3], B: 0.3}", "from 0 to 1")]
    [InlineData("population: 9, independent: {A: 0.3}", "from 2 to 16 lists")]
    [InlineData("population: 9, log-linear: {terms: {A: 0, B: 0, A:C: 1}}", "'C'")]
    [InlineData("population: 9, markov-chain: {rates: {A: 1, B: 1}, absorbing: C}", "'C' is not a list")]
    [InlineData("fitted: {data: {counts: {A: 3, B: 2, A&B: 1}}, analyses: [chapman]}", "fitted counts")]
    public void A_bad_scenario_is_refused_with_its_place(string scenario, string message)
    {
        var run = Simulate($"analyses: [petersen]\nscenarios: [{{{scenario}}}]");
        Assert.Equal(2, run.Exit);
        run.Says("study.yaml:2:", message);
    }

    [Theory]
    [MemberData(nameof(ShippedStudies))]
    public void Every_shipped_study_passes_its_checks(string study) =>
        Command.Run(folder, "simulate", Path.Combine(Studies, study), "--merge").Says("Missing: ");

    private static JsonNode FirstResult(Command run) => run.Json.At("scenarios.0.analyses.0")!;

    private static void Near(JsonNode result, string figure, double expected) =>
        Assert.InRange((result.Number(figure) - expected) / result.Number($"monteCarloError.{figure}"), -3.5, 3.5);

    private Command Simulate(string study, params string[] flags)
    {
        folder.Write("study.yaml", study);
        return Command.Run(folder, ["simulate", "study.yaml", .. flags]);
    }
}
