using MseFramework.Execution;
using MseFramework.Plugins;
using MseFramework.Results;
using MseFramework.Specs;

namespace MseFramework.Stages;

/// <summary>The innermost procedure: binds the estimator to the data, and fits one model.</summary>
/// <param name="binder">Binds the estimator.</param>
/// <param name="settings">Which model, and which interval.</param>
/// <param name="rival">A fitter to use in place of the one that the estimator gives.</param>
internal sealed class FitProcedure(EstimatorBinder binder, FitSettings settings, Fitter? rival = null) : IModelProcedure
{
    public const string OtherIntervals = "Choose from: log-normal, log-wald, wald.";

    // A plan is checked and then run on the same data, and binding can be slow.
    private volatile BoundModel? latest;

    public EstimatorBinder Binder => binder;

    public FitSettings Settings => settings;

    public FitProcedure With(FitSettings other) => new(binder, other, rival);

    public IModelProcedure Assuming(Fitter rival) => new FitProcedure(binder, settings with { Interval = null }, rival);

    public IEnumerable<Problem> Check(Dataset data) => Bind(data).Problems;

    public BoundModel Bind(Dataset data)
    {
        if (latest is { } known && known.Given == data)
            return known;
        var bound = Refusing(data, problems =>
        {
            var binding = rival is null ? binder.Bind(data, problems) : new(data) { Fitter = rival };
            return binding.Fitter is { } fitter ? binding with { Model = ReadModel(fitter, problems) } : binding;
        });
        latest = bound;
        return bound;
    }

    /// <summary>
    /// Takes a step of binding. A problem that it finds, or a plugin's exception, becomes the verdict.
    /// </summary>
    public BoundModel Refusing(Dataset data, Func<Problems, BoundModel> bind)
    {
        var problems = new Problems(null);
        try
        {
            var bound = bind(problems);
            if (problems.Count == 0)
                return bound;
            var verdict = bound.Verdict ?? Reasons.Result(Status.NotApplicable, data.Total, problems.All[0].Message);
            return bound with { Problems = [.. bound.Problems, .. problems.All], Verdict = verdict };
        }
        catch (Exception error)
        {
            return new(data) { Verdict = binder.Use.Failure(PluginFaults.Describe(error), data) };
        }
    }

    public AnalysisResult Run(Dataset data, RunContext context)
    {
        var bound = Bind(data);
        return bound.Verdict?.Warn(bound.Notices) ?? Fit(bound, bound.Model, context);
    }

    /// <param name="bound">The estimator, which has a fitter.</param>
    /// <param name="model">The model to fit.</param>
    /// <param name="context">What is wanted.</param>
    /// <param name="conclude">Lets a search amend the outcome.</param>
    /// <param name="isAverage">Whether that makes it an average, which has no profile likelihood.</param>
    public AnalysisResult Fit(
        BoundModel bound,
        Model model,
        RunContext context,
        Func<Outcome, Outcome>? conclude = null,
        bool isAverage = false)
    {
        var fitter = bound.Fitter!;
        var request = new FitRequest(fitter.Data.Counts.AsMemory(), model)
        {
            Level = context.Level,
            Seed = context.Seed,
            Threads = context.Threads,
            IsTotalOnly = context.IsTotalOnly,
            Cancellation = context.Cancellation,
        };
        var outcome = Keeper.Keep(Keeper.Undivided(context), model, [bound.Given], _ => Contract.Fit(fitter, request));
        outcome = conclude?.Invoke(outcome) ?? outcome;

        var results = new FitResults(fitter, request, settings);
        var result = results.Describe(outcome).With(new FittedModel(bound, request));
        if (!context.IsUnreported)
        {
            var fitted = (outcome as Estimate)?.Model ?? model;
            result = result with
            {
                Model = bound.Describe(fitted),
                Terms = Hierarchy.Interactions(fitted, fitter.Data),
            };
        }
        if (outcome is not Estimate estimate || context.IsTotalOnly)
            return result.Warn(bound.Notices);
        // Only a rival's criterion and total are shown.
        if (!context.IsUnreported && rival is null)
        {
            var fits = binder.PartsLike(bound.Given);
            result = new GoodnessTester(fitter, request, fits).AddTo(result, estimate);
            result = isAverage ? result : new TermTester(fitter, request, fits).AddTo(result, estimate);
        }
        if (!context.SkipsInterval)
            result = results.AddInterval(result, estimate, isAverage ? null : fitter as IProfileLikelihood);
        return result.Warn(bound.Notices);
    }

    private Model ReadModel(Fitter fitter, Problems problems)
    {
        if (settings.Interval == IntervalMethod.Profile && fitter is not IProfileLikelihood)
        {
            var id = binder.Use.Estimator.Id;
            problems.Add(settings.Place["interval"], $"{id} has no profile likelihood. {OtherIntervals}");
        }
        return binder.ModelsOf(fitter, problems).OfFit(settings);
    }
}
