using MseFramework.Results;

namespace MseFramework.Reporting.Pages;

/// <summary>What was done, ready to paste into a paper.</summary>
internal static class MethodsParagraph
{
    public static string Of(RunResult run, IReadOnlyList<AnalysisResult> applied) =>
        $"We estimated the size of the population by multiple systems estimation from {Wording.Count(run.Data.Dataset.Lists.Length, "list")} ({string.Join(", ", run.Data.Dataset.Lists)}), " +
        $"with MseFramework {run.Versions["mse"]} and the seed {run.Seed}. {string.Concat(applied.Select(result => Describe(result, run.Versions[result.Estimator])))}" +
        $"All intervals are at the {Prose.Percent(run.Level)} level. The methods assume a closed population and correctly matched records.";

    private static string Describe(AnalysisResult result, string version)
    {
        var selection = result.Selection ?? result.Strata.Select(stratum => stratum.Result.Selection).FirstOrDefault(found => found is not null);
        string?[] clauses =
        [
            result.Strata.Count > 0 && result.Cells is null ? $"in each of {result.Strata.Count} strata apart" : null,
            selection is null ? null : $"{(selection.Averaged ? "averaging the models of" : "choosing the model by")} " +
                $"{(selection.Search == "candidates" ? "a comparison" : $"{selection.Search} search")} on {(selection.Criterion == "p-value" ? "p-values" : selection.Criterion.ToUpperInvariant())}",
            result.Interval is not { } limits ? result.Status == Status.Ok ? null : "which gave no estimate"
                : result.Bootstrap is not { } bootstrap ? $"with a {limits.Method} interval"
                : $"with a {(limits.Method == "bca" ? "BCa" : limits.Method)} interval from {bootstrap.Replicates:N0} bootstrap resamples{(limits.IncludesSelection ? " that each repeated the selection" : "")}",
        ];
        return $"{(result.Name == result.Estimator ? "We" : $"For “{result.Name}” we")} used {result.Estimator} {version} [{result.Info?.Citation}]" +
            $"{string.Concat(clauses.OfType<string>().Select(clause => ", " + clause))}. ";
    }
}
