namespace MseFramework.Stages;

/// <summary>All that is needed of a run whose model no report shows. It is plain data, and so can be kept.</summary>
/// <param name="Plain">The result with no estimate, details, parts or strata.</param>
/// <param name="Replicates">Those among its parts.</param>
/// <param name="Strata">The same of each stratum.</param>
internal sealed record RunFigures(AnalysisResult Plain, Replicates[] Replicates, StratumFigures[] Strata)
{
    public static RunFigures Of(AnalysisResult result) => new(
        result with { Estimate = null, Details = null, Parts = [], Strata = [] },
        [.. result.Parts.OfType<Replicates>()],
        [.. result.Strata.Select(one => new StratumFigures(one.Levels, Of(one.Result), one.Exposure))]);

    /// <summary>False if anything failed, which may have been for want of memory, and so not for good.</summary>
    public static bool IsSound(RunFigures figures) =>
        figures.Plain.Status != Status.Failed && figures.Strata.All(stratum => IsSound(stratum.Figures));

    public AnalysisResult ToResult() => Plain with
    {
        Parts = [.. Replicates],
        Strata = [.. Strata.Select(one => new StratumResult(one.Levels, one.Figures.ToResult(), one.Exposure))],
    };
}

internal sealed record StratumFigures(IReadOnlyDictionary<string, string> Levels, RunFigures Figures, double? Exposure);
