using System.Text.Json.Nodes;
using MseFramework.Execution;

namespace MseFramework.Tests;

/// <summary>A run that is resumed, or merged from shards, gives the bytes of a plain one.</summary>
public sealed class RunShardTests : IDisposable
{
    private const string Table = "{counts: {A: 40, B: 30, C: 25, A&B: 6, A&C: 7, B&C: 5, A&B&C: 2}}";
    private const string Bootstrap = "stages: [bootstrap: {replicates: 300}]";

    private static readonly string Linked =
        $"file: '{Mse.Repository}/specs/data/war-deaths.csv', lists: [hospitals, survey, media]";

    private static readonly string Strata = $"{{{Linked}, where: {{linkage: 1}}, missing: drop}}";
    private static readonly string Versions = $"{{{Linked}, imputation: linkage, missing: drop}}";
    private static readonly string Imputed = $"{{{Linked}, imputation: linkage, missing: estimate}}";

    private readonly TempFolder folder = new();
    private readonly Stranger stranger = new();

    public static TheoryData<string, string> Strangers => new()
    {
        { Table, $"estimator: test, {Bootstrap}" },
        { Strata, "estimator: test, by: [sex]" },
        { Strata, $"estimator: test, by: [sex], {Bootstrap}" },
        { Versions, "estimator: test" },
        { Versions, $"estimator: test, by: [sex], {Bootstrap}" },
        { Imputed, $"estimator: test, by: [sex], {Bootstrap}" },
    };

    public static TheoryData<string, string> Ours => new()
    {
        { Table, "estimator: log-linear, stages: [select, bootstrap: {replicates: 200}, back-test]" },
        { Table, "estimator: ctmc-absorbing, options: {absorbing: [C]}, stages: [fit, matching: {missed: 0.1, draws: 20}]" },
        { Strata, "estimator: graphical-averaging, by: [sex]" },
        { Versions, "estimator: headline, by: [sex]" },
        { Versions, "estimator: sparse-mse, stages: [select, bootstrap: {replicates: 100}, sensitivity]" },
    };

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Strangers))]
    [MemberData(nameof(Ours))]
    public void Merged_shards_give_the_same_files(string data, string analysis)
    {
        var plan = PlanOf(data, analysis);
        RunEveryShard(plan);
        AssertSame(plan.NewRun(true).Run(), plan.NewRun(true).Merge(folder.Path));
    }

    [Theory]
    [MemberData(nameof(Strangers))]
    public void The_shards_divide_the_fits_and_leave_the_merge_none(string data, string analysis)
    {
        var plan = PlanOf(data, analysis);
        var all = FitsIn(() => plan.NewRun().Run());
        var shards = plan.NewRun();
        var each = Enumerable.Range(0, shards.Shards).Select(shard => FitsIn(() => shards.RunShards(folder.Path, [shard])));
        Assert.InRange(each.Max(), 1, all / 2);
        Assert.Equal(0, FitsIn(() => plan.NewRun().Merge(folder.Path)));
    }

    [Fact]
    public void The_totals_without_each_list_are_shared_out_too()
    {
        var plan = PlanOf($"{{{Linked}, where: {{linkage: 1}}, missing: estimate}}", "estimator: test, by: [sex]");
        Assert.Equal(3, plan.NewRun(true).Run().Shown.Results[0].Part<SensitivitySummary>()!.ListsLeftOut.Count);
        RunEveryShard(plan);
        Assert.Equal(0, FitsIn(() => plan.NewRun(true).Merge(folder.Path)));
    }

    [Theory]
    [MemberData(nameof(Strangers))]
    public void A_cancelled_run_resumes_with_less_to_do(string data, string analysis)
    {
        var plan = PlanOf(data, analysis, threads: 1);
        var plain = plan.NewRun(true).Run();
        var all = stranger.Fits;
        using var stop = new CancellationTokenSource();
        stranger.OnFit = fits => _ = fits == all + 3 * all / 4 ? stop.CancelAsync() : null;
        var first = plan.NewRun(true);
        first.KeepsAll = true;
        Assert.ThrowsAny<OperationCanceledException>(() => first.Run(folder.Path, stop.Token));

        Assert.InRange(FitsIn(() => AssertSame(plain, plan.NewRun(true).Run(folder.Path))), 1, all / 2);
    }

    [Theory]
    [InlineData("A: 40", "A: 41")]
    [InlineData("{data", "{seed: 2, data")]
    [InlineData("{data", "{level: 0.9, data")]
    [InlineData("300}", "300, resample: nonparametric}")]
    public void A_change_leaves_no_part_of_use(string before, string after)
    {
        var spec = Mse.SpecOf(Table, $"estimator: test, {Bootstrap}");
        RunEveryShard(Mse.Prepare(spec, 1, stranger));
        var changed = Mse.Prepare(spec.Replace(before, after, StringComparison.Ordinal), 1, stranger);
        Assert.Equal(FitsIn(() => changed.NewRun(true).Run()), FitsIn(() => changed.NewRun(true).Run(folder.Path)));
    }

    [Fact]
    public void A_changed_file_under_the_same_spec_has_no_shards()
    {
        Plan PlanWith(int both)
        {
            folder.Write("data.csv", $"A,B,count\n1,0,40\n0,1,30\n1,1,{both}\n");
            return PlanOf($"{{file: '{folder["data.csv"]}'}}", "estimator: test");
        }
        RunEveryShard(PlanWith(6));
        Assert.Throws<InputException>(() => PlanWith(7).NewRun(true).Merge(folder.Path));
        Assert.True(PlanWith(6).NewRun(true).Merge(folder.Path).Result.IsComplete);
    }

    [Fact]
    public void A_damaged_shard_stops_a_merge_and_is_run_again()
    {
        var plan = PlanOf(Table, $"estimator: test, {Bootstrap}");
        RunEveryShard(plan);
        File.AppendAllText(Directory.GetFiles(folder["parts"]).Order().Last(), "damage");
        var refusal = Assert.Throws<InputException>(() => plan.NewRun(true).Merge(folder.Path));
        Assert.StartsWith("Missing: 1 of", refusal.Problems[0].Message, StringComparison.Ordinal);
        AssertSame(plan.NewRun(true).Run(), plan.NewRun(true).Run(folder.Path));
    }

    [Fact]
    public void Clearing_takes_only_parts()
    {
        RunEveryShard(PlanOf(Table, "estimator: test"));
        folder.Write("parts/mine.shard", "");
        PlanRun.ClearParts(folder.Path);
        Assert.Equal("mine.shard", Path.GetFileName(Assert.Single(Directory.GetFiles(folder["parts"]))));
    }

    [Fact]
    public void The_slices_of_a_loop_cover_each_job_exactly_once()
    {
        foreach (var count in Enumerable.Range(1, 25))
        {
            foreach (var (job, jobs) in from n in Enumerable.Range(1, 25) from j in Enumerable.Range(0, n) select (j, n))
            {
                var shares = Enumerable.Range(0, count).Select(i => new Slice(i, count).Of(job, jobs)).OfType<Slice>().ToList();
                Assert.NotEmpty(shares);
                Assert.Equal(Enumerable.Range(0, shares.Count).Select(i => new Slice(i, shares.Count)), shares);
            }
        }
    }

    private static void AssertSame((MseResult Result, MseResult Shown) expected, (MseResult Result, MseResult Shown) actual)
    {
        Assert.Equal(Status.Ok, expected.Result.Results[0].Status);
        Assert.Equal(expected.Result.ToJson(), actual.Result.ToJson());
        Assert.Equal(expected.Result.ToFiles(expected.Shown), actual.Result.ToFiles(actual.Shown));
    }

    private Plan PlanOf(string data, string analysis, int threads = 2) =>
        Mse.Prepare($"{{data: {data}, mask: 5, analyses: [{{{analysis}}}]}}", threads, stranger);

    private void RunEveryShard(Plan plan)
    {
        var run = plan.NewRun(true);
        run.RunShards(folder.Path, Enumerable.Range(0, run.Shards).Reverse());
    }

    private int FitsIn(Action work)
    {
        var before = stranger.Fits;
        work();
        return stranger.Fits - before;
    }

    /// <summary>Counts its fits, and fills its estimate with all that is hard to keep.</summary>
    private sealed class Stranger : Formula<NoOptions>
    {
        private int fits;

        public int Fits => fits;

        public Action<int>? OnFit { get; set; }

        public override EstimatorInfo Info => new("A third more than the people seen.", "None");

        protected override Outcome Fit(Dataset data, NoOptions options)
        {
            var number = Interlocked.Increment(ref fits);
            OnFit?.Invoke(number);
            var total = data.Total * 4 / 3;
            return new Estimate(total)
            {
                StandardError = Math.Sqrt(total),
                Draws = [.. Enumerable.Range(-20, 41).Select(i => total + i / 7.0)],
                Parameters = [new("odd", double.NegativeInfinity), new("unknown", null)],
                Notices = [new("few", $"Only {new Headcount(3, "row")} of 4 lists"), Notice.Of("Plainly 2 of 90.")],
                Diagram = new("Boxes", [new("a", 0), new("b", 1)], [new(0, 1, 0.1)]),
                Details = new()
                {
                    ["numbers"] = new JsonArray(double.NaN, double.PositiveInfinity, -0.0, 7, long.MaxValue, null),
                    ["words"] = new JsonObject { ["text"] = "NaN\n\"é\"", ["flag"] = false },
                },
            };
        }
    }
}
