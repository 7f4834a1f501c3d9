using System.Text;
using System.Text.Json.Nodes;
using MseFramework.Progress;

namespace MseFramework.Tests;

/// <summary>A run that is watched, or stopped on the way.</summary>
public class PlanRunTests
{
    private const string Counts = "{counts: {A: 40, B: 30, C: 25, A&B: 6, A&C: 7, B&C: 5, A&B&C: 2}}";

    [Fact]
    public void The_leader_finishes_first_and_the_results_keep_the_order_of_the_spec()
    {
        var run = Mse.Prepare($"{{data: {Counts}, analyses: [chao, headline, chapman]}}").NewRun();
        var heard = new List<string>();
        run.AnalysisFinished += result => heard.Add(result.Name);
        var (result, _) = run.Run();
        Assert.Equal(["headline", "chao", "chapman"], heard);
        Assert.Equal(["chao", "headline", "chapman"], result.Results.Select(analysis => analysis.Name));
        Assert.DoesNotContain("incomplete", result.ToJson(), StringComparison.Ordinal);
    }

    [Fact]
    public void What_is_heard_on_the_way_is_masked()
    {
        var run = Mse.Prepare("{data: {counts: {A: 2, B: 1, A&B: 1}}, mask: 5, analyses: [chapman]}").NewRun();
        AnalysisResult? heard = null;
        run.AnalysisFinished += result => heard = result;
        run.Run();
        Assert.Equal((double.NaN, null), (heard!.Observed, heard.Population));
    }

    [Fact]
    public void A_cancelled_run_throws_and_every_output_names_what_did_not_finish()
    {
        using var stop = new CancellationTokenSource();
        var run = Mse.Prepare($"{{data: {Counts}, analyses: [{{name: Slow, estimator: chao}}, headline]}}").NewRun(true);
        run.AnalysisFinished += _ => stop.Cancel();
        Assert.ThrowsAny<OperationCanceledException>(() => run.Run(null, stop.Token));

        var (result, shown) = run.SoFar();
        var document = JsonNode.Parse(result.ToJson())!;
        Assert.Equal("Slow", document.Text("incomplete.unfinished.0"));
        Assert.Equal("headline", Assert.Single(document["results"]!.AsArray())!.Text("name"));
        var all = ReportFormats.Docx | ReportFormats.Xlsx | ReportFormats.Bibtex | ReportFormats.Latex;
        var files = result.ToFiles(shown, all).Where(file => !file.Key.StartsWith("figures", StringComparison.Ordinal));
        Assert.Equal(8, files.Count());
        Assert.All(files, file => Assert.Matches("(?s)incomplete.*Slow|Slow.*incomplete", TextOf(file.Value)));
        Assert.NotNull(result.WithSensitivity().Results[0].Part<SensitivitySummary>());
    }

    [Fact]
    public void A_run_that_lacks_only_its_checks_is_still_incomplete()
    {
        using var stop = new CancellationTokenSource();
        var run = Mse.Prepare($"{{data: {Counts}, analyses: [chao]}}").NewRun(withSensitivity: true);
        run.AnalysisFinished += _ => stop.Cancel();
        Assert.ThrowsAny<OperationCanceledException>(() => run.Run(null, stop.Token));
        Assert.Empty(JsonNode.Parse(run.SoFar().Result.ToJson())!["incomplete"]!["unfinished"]!.AsArray());
    }

    [Fact]
    public void Progress_rises_through_nested_loops_and_is_full_only_at_the_end()
    {
        var seen = new List<RunStatus>();
        PlanRun? run = null;
        var data = $"{{file: '{Mse.Repository}/specs/data/war-deaths.csv', lists: [hospitals, survey, media], " +
            "imputation: linkage, missing: drop}";
        var spec = Mse.SpecOf(data, "name: Mine, estimator: test, by: [sex], stages: [bootstrap: {replicates: 50}]");
        run = Mse.Prepare(spec, 1, new Watching(() => seen.Add(run!.Status))).NewRun(withSensitivity: true);
        run.Run();

        var done = seen.ConvertAll(status => status.Done);
        Assert.Equal(done.Order(), done);
        Assert.InRange(done[^1], 0.9, 0.99);
        Assert.InRange(done.Zip(done.Skip(1), (before, after) => after - before).Max(), 0, 0.05);
        Assert.All(seen, status => Assert.Equal(("Mine", 1, 1), (status.Analysis, status.Number, status.Analyses)));
        Assert.Contains(seen, status => status.Tasks is [{ Task: "versions" }, { Task: "strata" }, { Task: "resamples" }]);
        Assert.True(seen[^1].IsSensitivity);
        Assert.Equal(1, run.Status.Done);
    }

    [Fact]
    public void The_time_left_needs_a_basis_and_ignores_a_head_start()
    {
        var pace = new Pace();
        // Half was resumed, and then a hundredth is done each second.
        TimeSpan? LeftAt(int second) => pace.Left(TimeSpan.FromSeconds(second), 0.5 + second / 100.0);
        Assert.Null(LeftAt(0));
        Assert.Null(LeftAt(1));
        Assert.All(Enumerable.Range(2, 40), second => Assert.Equal(50 - second, LeftAt(second)!.Value.TotalSeconds, 1e-3));
    }

    private static string TextOf(byte[] file)
    {
        if (file is not [(byte)'P', (byte)'K', ..])
            return Encoding.UTF8.GetString(file);
        using var package = new System.IO.Compression.ZipArchive(new MemoryStream(file));
        return string.Concat(package.Entries.Select(entry => new StreamReader(entry.Open()).ReadToEnd()));
    }

    private sealed class Watching(Action onFit) : Formula<NoOptions>
    {
        public override EstimatorInfo Info => new("Twice the people seen.", "None");

        protected override Outcome Fit(Dataset data, NoOptions options)
        {
            onFit();
            return new Estimate(2 * data.Total);
        }
    }
}
