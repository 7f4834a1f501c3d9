using MseFramework.Data;
using MseFramework.Pipelines;
using MseFramework.Results;

namespace MseFramework;

/// <summary>A spec that has passed every check, with its data read and its estimators bound.</summary>
internal sealed record Plan(string? Title, long Seed, double Level, LoadedData Data, IReadOnlyList<BoundAnalysis> Analyses)
{
    public static string Version { get; } = typeof(Plan).Assembly.GetName().Version!.ToString(3);

    /// <summary>The count below which the spec wants counts hidden.</summary>
    public long Mask { get; init; }

    public RunResult Run(int threads, Action<RunProgress>? progress = null, CancellationToken cancellation = default)
    {
        // Every analysis starts from the same seed, so adding one to a spec does not move the others.
        var context = new RunContext(new Seed((ulong)Seed), Level, threads, cancellation);
        var versions = new Dictionary<string, string> { ["mse"] = Version };
        var results = new List<AnalysisResult>();
        foreach (var bound in Analyses)
        {
            var (name, estimator) = (bound.Analysis.Name, bound.Analysis.Estimator);
            versions.TryAdd(estimator.Id, estimator.Version);
            Action<RunProgress>? named = progress is null ? null : step => progress(step with { Task = $"{name}: {step.Task}" });
            results.Add(bound.Run(context with { Progress = named }));
        }
        return new(Title, Seed, Level, versions, Data, results);
    }

    /// <summary>Adds to each result its estimate with each list left out, where there are from three to twelve.</summary>
    public RunResult AddSensitivity(RunResult run, int threads, Action<RunProgress>? progress, CancellationToken cancellation)
    {
        var context = new RunContext(new Seed((ulong)Seed), Level, threads, cancellation)
        {
            Progress = progress,
            IsTotalOnly = true,
            IsUnreported = true,
        };
        var lists = Data.Dataset.Lists.Length is >= 3 and <= 12 ? Data.Dataset.Lists : [];
        var found = new AnalysisResult?[Analyses.Count * lists.Length];
        context.ForEach("lists left out", found.Length, () => found, (_, job) =>
        {
            var (analysis, list) = Math.DivRem(job, lists.Length);
            if (run.Results[analysis].Status == Status.Ok)
                found[job] = Analyses[analysis].WithoutList?.Invoke(lists[list])?.Run(context with { Threads = 1, Progress = null });
        });
        return run with { Results = [.. run.Results.Select((result, analysis) => result with { ListsLeftOut = [.. LeftOut(analysis)] })] };

        IEnumerable<ListLeftOut> LeftOut(int analysis) =>
            from list in lists.Index()
            let without = found[analysis * lists.Length + list.Index]
            where without is not null
            select new ListLeftOut(list.Item, without);
    }
}
