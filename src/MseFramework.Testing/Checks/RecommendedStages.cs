using MseFramework.Pipelines;
using MseFramework.Plugins;
using MseFramework.Specs;

namespace MseFramework.Testing.Checks;

internal sealed class RecommendedStages() : Check("recommended-stages", "The host can run the stages that it recommends.")
{
    private const int MostReplicates = 20;

    protected override bool ReportsExceptions => true;

    protected override IEnumerable<Dataset> TablesOf(Subject subject) => subject.Typical;

    protected override string? FaultIn(Subject subject, Trial trial)
    {
        var (analysis, problems) = (subject.Analysis, new Problems(null));
        var bound = new AnalysisBinder(analysis, new PluginCatalog([analysis.Estimator]), problems).Bind(trial.Table);
        if (problems.Count > 0)
            return $"{problems.All[0].Message} See Recommended in its Info.";
        if (bound.Pipeline is { Bootstrap: { } bootstrap } pipeline)
            bound = bound with { Pipeline = pipeline with { Bootstrap = bootstrap with { Replicates = MostReplicates } } };
        var result = bound.Run(new(new Seed(1), 0.95, 1, subject.Cancellation));
        return result.Status == Status.Failed ? result.Message : null;
    }
}
