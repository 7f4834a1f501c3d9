using MseFramework.Plugins;
using MseFramework.Results;

namespace MseFramework.Pipelines;

internal sealed record BoundStratum(IReadOnlyDictionary<string, string> Levels, BoundAnalysis Bound)
{
    public string Name => string.Join(", ", Levels.Select(level => $"{level.Key}={level.Value}"));
}

/// <summary>An analysis tied to its data: a pipeline to run, or else the result that says why there is none.</summary>
internal sealed record BoundAnalysis(Analysis Analysis, Dataset Data, Pipeline? Pipeline, AnalysisResult? Verdict)
{
    /// <summary>With <c>by</c>, the analysis of each stratum, in place of a pipeline.</summary>
    public IReadOnlyList<BoundStratum> Strata { get; init; } = [];

    /// <summary>Binds the same analysis to the data less one list; null where that has no meaning.</summary>
    public Func<string, BoundAnalysis?>? WithoutList { get; init; }

    /// <summary>What the host did to the data to suit them to the estimator.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Runs the pipeline. A plugin that throws fails this analysis only.</summary>
    public AnalysisResult Run(RunContext context)
    {
        AnalysisResult result;
        try
        {
            result = Verdict ?? Pipeline?.Run(context) ?? StratumTotals.Run(this, context);
        }
        catch (Exception error) when (!context.Cancellation.IsCancellationRequested)
        {
            result = Analysis.Failure(InstalledEstimator.Describe(error), Data);
        }
        result = result.Warn([.. Notes, .. result.Status == Status.Ok ? Doubts(result) : []]);
        return result with
        {
            Name = Analysis.Name,
            Estimator = Analysis.Estimator.Id,
            Info = Analysis.Estimator.Info,
            Options = Analysis.GivenOptions,
        };
    }

    private IEnumerable<string> Doubts(AnalysisResult result)
    {
        var lists = (Pipeline?.Fitter.Data ?? Data).Lists;
        var sizes = lists.Select(list => Data.Margin(Data.ListsNamed(list))).ToList();
        for (var a = 0; a < sizes.Count; a++)
        {
            if (sizes[a] == 0)
                yield return $"The list {Wording.Quote(lists[a])} is empty. Leave it out with 'lists' under 'data'.";
            for (var b = a + 1; b < sizes.Count; b++)
            {
                if (sizes[a] > 0 && sizes[a] == sizes[b] && sizes[a] == Data.Margin(Data.ListsNamed(lists[a], lists[b])))
                {
                    yield return $"The lists {Wording.Quote(lists[a])} and {Wording.Quote(lists[b])} hold exactly the same people. " +
                        "If one is a copy of the other, the total is too low: merge them.";
                }
            }
        }
        if (result.Interval is { } limits && limits.Upper <= limits.Lower)
        {
            yield return "The interval has no width, as when one list lies wholly inside another. " +
                "That is a limit of the formula, and not certainty.";
        }
        if (result.Interval?.Upper > 10 * result.Population)
            yield return "The upper limit is more than ten times the estimate: these data hardly bound the total from above.";
    }
}
