using MseFramework.Resampling;
using MseFramework.Results;
using MseFramework.Selection;
using MseFramework.Specs;

namespace MseFramework.Pipelines;

/// <summary>An analysis bound to one dataset: a function from its counts to an estimate.</summary>
/// <param name="Fitter">The estimator, bound.</param>
/// <param name="Model">The model to fit; with a search, the one to report on if no model has an estimate.</param>
/// <param name="Fit">How to derive the interval.</param>
/// <param name="Search">The <c>select</c> stage, if there is one.</param>
/// <param name="Bootstrap">The <c>bootstrap</c> stage, if there is one.</param>
internal sealed record Pipeline(Fitter Fitter, Model Model, FitSettings Fit, SearchPlan? Search, BootstrapSettings? Bootstrap)
{
    /// <summary>The same stages under each of the fitter's other assumptions.</summary>
    public IReadOnlyList<RivalPipeline> Rivals { get; init; } = [];

    public AnalysisResult Run(RunContext context) =>
        context.IsUnreported ? RunStages(context) : RivalRanking.AddTo(RunStages(context), Rivals, context);

    public string? Describe(Model model) => Hierarchy.Describe(model, Fitter.Data, Fitter as ITermModels);

    private AnalysisResult RunStages(RunContext context)
    {
        var selection = Search is null ? null : new SelectStage(Search, context);
        var request = new FitRequest(Fitter.Data.Counts.AsMemory(), selection?.Chosen ?? Model)
        {
            Level = context.Level,
            Seed = context.Seed,
            Threads = context.Threads,
            IsTotalOnly = context.IsTotalOnly,
            Cancellation = context.Cancellation,
        };
        var outcome = Contract.Fit(Fitter, request);
        outcome = selection?.Conclude(outcome) ?? outcome;
        var result = FitStage.Describe(this, request, outcome) with { Selection = selection?.Summary };
        if (!context.IsUnreported)
        {
            var model = (outcome as Estimate)?.Model ?? request.Model;
            result = result with { Model = Describe(model), Terms = Hierarchy.Interactions(model, Fitter.Data) };
        }
        return outcome is Estimate estimate && !context.IsTotalOnly ? AddInterval(result, request, estimate, context) : result;
    }

    private AnalysisResult AddInterval(AnalysisResult result, FitRequest request, Estimate estimate, RunContext context)
    {
        if (Bootstrap is null)
            return FitStage.AddInterval(result, this, request, estimate);
        if (Bootstrap.Resample == ResampleKind.Parametric && Fitter is not IResampling && estimate.Fitted.IsEmpty)
        {
            return FitStage.AddInterval(result, this, request, estimate)
                .Warn("No bootstrap was run, because the estimator has no fitted counts to draw from. Remove 'resample'.");
        }
        if (Bootstrap.Resample == ResampleKind.Nonparametric && Fitter is IResampling)
        {
            result = result.Warn("A nonparametric bootstrap treats the counts as separate people, though one person can feed several. " +
                "Remove 'resample' to keep that overlap.");
        }
        var replicates = new BootstrapStage(this, request, estimate, context).Run();
        return BootstrapIntervals.AddTo(result, replicates, Bootstrap.Interval, context.Level);
    }
}
