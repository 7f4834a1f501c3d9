using MseFramework.Selection;
using MseFramework.Specs;

namespace MseFramework.Pipelines;

/// <summary>Checks an analysis's stages against what the bound estimator can do, and makes the pipeline.</summary>
internal sealed class PipelineBuilder(string id, Fitter fitter, Dataset names, Stages stages, Problems problems)
{
    private const string OtherIntervals = "Choose from: log-normal, log-wald, wald.";

    private static readonly string[] ModelKeys = ["terms", "model", "hierarchical"];

    private readonly ModelReader models = new(id, fitter, names, problems);

    /// <returns>The pipeline, which is sound only if no problem was added.</returns>
    public Pipeline Build() =>
        BuildStages() with { Rivals = [.. ((fitter as IRivals)?.Rivals ?? []).Select(BuildRival).OfType<RivalPipeline>()] };

    /// <returns>Null if the stages name a term that this assumption rules out.</returns>
    private RivalPipeline? BuildRival(Rival rival)
    {
        var faults = new Problems(null);
        var wald = stages.Fit with { Settings = stages.Fit.Settings with { Interval = IntervalMethod.Wald } };
        var pointOnly = stages with { Bootstrap = null, Fit = wald };
        var pipeline = new PipelineBuilder(id, rival.Fitter, names, pointOnly, faults).BuildStages();
        return faults.Count == 0 ? new(rival.Name, pipeline) : null;
    }

    private Pipeline BuildStages()
    {
        var (fit, search) = (stages.Fit, stages.Select is { } select ? BuildSearch(select) : null);
        var (wantsProfile, averages) = (fit.Settings.Interval == IntervalMethod.Profile, search?.Settings.Average == true);
        if (wantsProfile && fitter is not IProfileLikelihood)
            problems.Add(fit.Node["interval"], $"{id} has no profile likelihood. {OtherIntervals}");
        else if (wantsProfile && averages)
            problems.Add(fit.Node["interval"], $"An average of models has no profile likelihood. {OtherIntervals}");
        if (averages && stages.Bootstrap is { Settings.Reselect: false, Node: var node })
            problems.Add(node["reselect"], "An average has no one model to hold fixed. Remove 'reselect: false' or 'average: true'.");

        var model = models.OfFit(fit);
        if (search is not null)
        {
            if (ModelKeys.FirstOrDefault(fit.Sets) is { } key)
            {
                problems.Add(fit.Node[key], $"'select' chooses the model, so 'fit' cannot set '{key}'. " +
                    "Use 'force' or 'candidates' under 'select'.");
            }
            model = search.Candidates is [var first, ..] ? first : search.Smallest;
        }
        return new(fitter, model, fit.Settings, search, stages.Bootstrap?.Settings);
    }

    private SearchPlan? BuildSearch(Stage<SelectSettings> select)
    {
        var (settings, node) = select;
        if (fitter is not (ITermModels or INamedModels))
        {
            problems.Add(node, $"{id} has only one model, so there is nothing to select. Use the stage 'fit'.");
            return null;
        }
        var forced = models.Terms(settings.Force, node["force"]);
        var candidates =
            settings.Candidates is { } given ? [.. given.Select(terms => models.Candidate(terms, forced, node["candidates"]))]
            : fitter is INamedModels named and not ITermModels ? named.Names.Select(Model.Named).ToList()
            : null;
        var (criterion, smallest) = (ReadCriterion(select), models.Hierarchical(forced, node["force"]));
        var plan = new SearchPlan(fitter, settings, criterion, smallest, candidates?.DistinctBy(Key).ToList());

        if (criterion is not null)
            RefuseIdleSettings(select, hasCandidates: candidates is not null);
        if (candidates is [])
            problems.Add(node["candidates"], "'candidates' is empty. List some models, such as [[], [A:B]], or remove it.");
        if (candidates is null && settings.Search == SearchKind.Exhaustive && Selector.CountModels(plan) > ModelFamily.MostModels)
        {
            problems.Add(node["search"], $"An exhaustive search takes up to {ModelFamily.MostModels:N0} models, and these data have " +
                "more. Lower 'max-order', join small lists with 'merge' under 'data', or use 'search: forward'.");
        }
        return plan;

        string Key(Model model) => model.Name ?? string.Join('\n', model.Terms.Select(term => term.NameIn(fitter.Data)));
    }

    /// <summary>A rule that is accepted and not applied would be reported by the analyst as if it had been.</summary>
    private void RefuseIdleSettings(Stage<SelectSettings> select, bool hasCandidates)
    {
        var (settings, node) = select;
        if (hasCandidates)
        {
            if (StepRuleIn(settings) is { } key)
                problems.Add(node[key], $"This 'select' compares a fixed set of models, so '{key}' would have no effect. Remove it.");
        }
        else if (settings is { Improvement: > 0, Search: SearchKind.Backward or SearchKind.Exhaustive })
        {
            problems.Add(node["improvement"], "'improvement' is a rule for forward steps, and this search takes none. " +
                "Remove it, or use 'search: forward' or 'backward-forward'.");
        }
    }

    private static string? StepRuleIn(SelectSettings settings) => settings switch
    {
        { Improvement: > 0 } => "improvement",
        { MaxOrder: not null } => "max-order",
        { EmptyOverlaps: EmptyOverlaps.Skip } => "empty-overlaps",
        _ => null,
    };

    private Criterion? ReadCriterion(Stage<SelectSettings> select)
    {
        var (settings, node) = select;
        var name = settings.Criterion ?? fitter.Criteria[0].Name;
        var criterion = fitter.Criteria.FirstOrDefault(candidate => candidate.Name == name);
        if (criterion is not null)
        {
            if (select.Sets("threshold"))
                problems.Add(node["threshold"], $"'threshold' belongs to 'criterion: p-value'. For {name}, set 'improvement' instead.");
            return criterion;
        }

        var tests = (fitter as IFastScoring)?.CreateScorer() is ITestingScorer;
        if (name != SelectSettings.PValue || !tests)
        {
            var offered = fitter.Criteria.Select(candidate => candidate.Name).Concat(tests ? [SelectSettings.PValue] : []);
            problems.Add(node["criterion"], $"{id} has no criterion {Wording.Quote(name)}. {Wording.Suggest(name, offered)}");
            return fitter.Criteria[0];
        }
        if (KeyAtOddsWithPValues(settings) is { } conflict)
        {
            problems.Add(node[conflict], "'criterion: p-value' adds pairs one at a time while they pass 'threshold'. " +
                $"Remove '{conflict}', or use aic or bic.");
        }
        return null;
    }

    private static string? KeyAtOddsWithPValues(SelectSettings settings) => settings switch
    {
        { Search: not SearchKind.Forward } => "search",
        { Average: true } => "average",
        { Candidates: not null } => "candidates",
        { MaxOrder: > 2 } => "max-order",
        { Improvement: > 0 } => "improvement",
        _ => null,
    };
}
