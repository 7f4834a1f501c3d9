using MseFramework.Data;
using MseFramework.Pipelines;
using MseFramework.Plugins;
using MseFramework.Specs;

namespace MseFramework;

/// <summary>What can be estimated from a dataset, found without fitting anything.</summary>
/// <param name="Data">The data and how they were read.</param>
/// <param name="Analyses">Each analysis, ready to run or with the reason why not.</param>
/// <param name="Findings">What the estimators say of the data.</param>
internal sealed record CheckReport(LoadedData Data, IReadOnlyList<BoundAnalysis> Analyses, IReadOnlyList<string> Findings);

/// <summary>The work of <c>mse check</c>.</summary>
internal sealed class DataChecker(PluginCatalog catalog)
{
    public static CheckReport Check(Plan plan, CancellationToken cancellation) => Check(plan.Data, plan.Analyses, cancellation);

    /// <summary>Tries every installed estimator, with its default options, on data that have no spec.</summary>
    public CheckReport Check(LoadedData data, CancellationToken cancellation) =>
        Check(data, [.. catalog.Estimators.Select(estimator => BindDefault(estimator, data.Dataset))], cancellation);

    private static CheckReport Check(LoadedData data, IReadOnlyList<BoundAnalysis> analyses, CancellationToken cancellation)
    {
        var findings = new List<string>();
        var checkedAnalyses = analyses.Select(bound =>
        {
            try
            {
                findings.AddRange((bound.Pipeline?.Fitter as IDataChecks)?.Check(cancellation) ?? []);
                return bound;
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                return bound with { Pipeline = null, Verdict = bound.Analysis.Failure(InstalledEstimator.Describe(error), bound.Data) };
            }
        }).ToList();
        return new(data, checkedAnalyses, [.. findings.Distinct()]);
    }

    private BoundAnalysis BindDefault(InstalledEstimator estimator, Dataset data)
    {
        var problems = new Problems(null);
        var bound = Analysis.Read(new Scalar(estimator.Id, true, 0, 0), catalog, problems)!.Bind(data, problems);
        return problems.Count == 0 ? bound : bound with { Pipeline = null, Verdict = new(Status.NotApplicable, data.Total) { Message = problems.All[0].Message } };
    }
}
