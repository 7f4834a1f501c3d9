using MseFramework.Resampling;
using MseFramework.Results;
using MseFramework.Specs;

namespace MseFramework.Pipelines;

/// <summary>Runs a whole pipeline in each stratum, and adds the strata up as the independent samples that they are.</summary>
internal static class StratumTotals
{
    private const int SummedDraws = 10_000;

    public static AnalysisResult Run(BoundAnalysis whole, RunContext context)
    {
        var (parts, stages) = (whole.Strata, whole.Analysis.Stages);
        var results = new AnalysisResult[parts.Count];
        Replicates? sum = null;
        if (stages.Bootstrap is null)
            context.ForEach("strata", parts.Count, () => parts, (_, s) => results[s] = RunOne(parts[s], context with { Threads = 1, Progress = null }));
        // With a bootstrap the threads share out the replicates instead, and only the running sum of those is kept.
        for (var s = 0; s < parts.Count && stages.Bootstrap is not null; s++)
        {
            context.Progress?.Invoke(new("strata", s, parts.Count));
            var result = RunOne(parts[s], parts.Count > 20 ? context with { Progress = null } : context);
            (sum, results[s]) = (result.Replicates is { } own ? sum?.Plus(own) ?? own : sum, result with { Replicates = null });
        }

        var total = new AnalysisResult(Status.Ok, results.Sum(result => result.Observed))
        {
            Model = $"{Wording.Count(parts.Count, "stratum", "strata")} by {string.Join(", ", whole.Analysis.By)}",
            Warnings = [.. Remarks(results)],
            Strata = [.. parts.Zip(results, (part, result) => new StratumResult(part.Levels, result) { Exposure = ExposureOf(part.Bound.Data) })],
        };
        if (results.Any(result => result.Status != Status.Ok))
            return Incomplete(total, results);
        total = total with
        {
            Population = results.Sum(result => result.Population),
            IsLowerBound = results.Any(result => result.IsLowerBound),
            StandardError = Combined(results.Select(result => result.StandardError)),
        };
        return sum is not null ? BootstrapIntervals.AddTo(total, sum, stages.Bootstrap!.Settings.Interval, context.Level)
            : total with { Interval = IntervalOf(total, results, stages.Fit.Settings.Interval, context) };
    }

    private static AnalysisResult RunOne(BoundStratum part, RunContext context) =>
        part.Bound.Run(context with { Seed = context.Seed.Child(part.Name) }) with { Name = part.Name };

    /// <summary>The opening of each stratum's message or warnings, once, with the strata that it concerns.</summary>
    private static IEnumerable<string> Remarks(AnalysisResult[] results) =>
        from result in results
        from text in result.Message is null ? result.Warnings : [result.Message]
        group result.Name by Wording.Opening(text) into remark
        let strata = remark.Distinct().ToList()
        orderby strata.Count descending
        select $"{remark.Key}, in {(strata.Count == 1 ? $"the stratum {strata[0]}" : $"{strata.Count} of the {results.Length} strata")}.";

    private static double? ExposureOf(Dataset data) => data.Strata[0].Exposure is null ? null : data.Strata.Sum(stratum => stratum.Exposure);

    private static double? Combined(IEnumerable<double?> errors) => errors.Any(error => error is null) ? null : Math.Sqrt(errors.Sum(error => error!.Value * error.Value));

    private static Interval? IntervalOf(AnalysisResult total, AnalysisResult[] results, IntervalMethod? wanted, RunContext context)
    {
        if (wanted is null && results.All(result => !result.Estimate!.Draws.IsEmpty))
        {
            var (sums, random) = (new double[SummedDraws], new Numerics.SeededRandom(context.Seed.Child("sum")));
            foreach (var draws in results.Select(result => result.Estimate!.Draws))
            {
                for (var i = 0; i < sums.Length; i++)
                    sums[i] += draws[random.Next(draws.Length)];
            }
            Array.Sort(sums);
            return new(BootstrapIntervals.Quantile(sums, (1 - context.Level) / 2), BootstrapIntervals.Quantile(sums, (1 + context.Level) / 2), context.Level, "credible")
            {
                IncludesSelection = results.All(result => result.Interval?.IncludesSelection == true),
            };
        }
        return Combined(results.Select(result => result.Estimate!.StandardError)) is { } error
            ? NormalIntervals.Of(wanted, total.Observed, total.Population!.Value, error, total.StandardError!.Value, context.Level) : null;
    }

    private static AnalysisResult Incomplete(AnalysisResult total, AnalysisResult[] results)
    {
        var (known, unknown) = (results.Where(result => result.Status == Status.Ok).ToList(), results.Where(result => result.Status != Status.Ok).ToList());
        return total with
        {
            Status = unknown.Any(result => result.Status == Status.Failed) ? Status.Failed : Status.NoEstimate,
            Message = $"There is no total, because {unknown.Count} of the {results.Length} strata {(unknown.Count == 1 ? "has" : "have")} no estimate: " +
                $"{string.Join("; ", unknown.Take(3).Select(result => result.Name))}{(unknown.Count > 3 ? $"; and {unknown.Count - 3} more" : "")}. " +
                "Use coarser strata, or model them together by moving the columns from 'by' to 'strata'.",
            Details = new()
            {
                ["strataWithEstimate"] = (double)known.Count,
                ["populationOfThoseStrata"] = known.Sum(result => result.Population),
            },
        };
    }
}
