using MseFramework.Data;
using MseFramework.Plugins;
using MseFramework.Results;
using MseFramework.Specs;

namespace MseFramework.Pipelines;

/// <summary>Ties an analysis to data, whole or stratum by stratum. Whatever the user must mend goes to <paramref name="problems"/>.</summary>
internal sealed class AnalysisBinder(Analysis analysis, PluginCatalog catalog, Problems problems)
{
    private static readonly (DataFeatures Feature, string Words)[] Unknowns =
    [
        (DataFeatures.MissingTags, "Some records have a blank id, and cannot be matched"),
        (DataFeatures.UnlinkedLists, "Some lists share no id, so some overlaps are unknown"),
        (DataFeatures.IdleLists, "Some lists are idle in some strata"),
    ];

    /// <summary>Where the cells of the data stood in the user's file.</summary>
    public LoadedData? Source { get; init; }

    /// <param name="data">The data, with the factors of <c>by</c> among their own.</param>
    public BoundAnalysis Bind(Dataset data) => Bind(data, data) with { WithoutList = list => BindWithout(data, list) };

    private BoundAnalysis? BindWithout(Dataset data, string list)
    {
        // Without a linking list, the pieces of one person could not be rebuilt from the counts.
        if (Slices.FeaturesOf(data).HasFlag(DataFeatures.UnlinkedLists) || analysis.ListNamesInOptions().Any(option => option.Name.Text == list))
            return null;
        // Without the only list that was active in a stratum, the total would be of a smaller population.
        if (data.Cells.Any(cell => cell.MissingTags == 0 && data.AllLists.Except(cell.Unknown) == data.ListsNamed(list)))
            return null;
        var faults = new Problems(null);
        var bound = new AnalysisBinder(analysis with { Stages = analysis.Stages with { Bootstrap = null } }, catalog, faults)
            .Bind(Slices.Keep(data, data.AllLists.Except(data.ListsNamed(list))), data);
        return faults.Count == 0 ? bound : null;
    }

    /// <param name="data">The data to fit.</param>
    /// <param name="names">The data whose names the spec uses, which may have more lists.</param>
    private BoundAnalysis Bind(Dataset data, Dataset names)
    {
        if (analysis.Fault is not null)
            return Verdict(data, analysis.Failure(analysis.Fault, data));
        if (analysis.Options is null || !ListNamesAreKnown(data))
            return Unsuited(data, "Its options were refused.");
        if (analysis.By.Count == 0)
            return BindWhole(data, names);

        var wanted = data.ListsNamed(analysis.ListNamesInOptions().Select(option => option.Name.Text).Where(data.Lists.Contains));
        var parts = Slices.Split(data, analysis.By).Select(part =>
        {
            var filled = ListSet.Of([.. data.AllLists.Members().Where(list => part.Data.Margin(ListSet.Of(list)) > 0)]);
            var kept = Slices.FeaturesOf(part.Data).HasFlag(DataFeatures.UnlinkedLists) ? data.AllLists : filled | wanted;
            var bound = filled.IsEmpty ? Verdict(part.Data, new(Status.NoEstimate, 0) { Message = "Nobody was observed." }) : BindWhole(Slices.Keep(part.Data, kept), names);
            return new BoundStratum(part.Levels, kept == data.AllLists || filled.IsEmpty ? bound : bound with
            {
                Notes = [$"Left out, because nobody here is on {(kept.Count + 1 == data.Lists.Length ? "it" : "them")}: {data.NameOf(data.AllLists.Except(kept), ", ")}.", .. bound.Notes],
            });
        }).ToList();
        var verdict = parts.All(part => part.Bound.Verdict?.Status is Status.NotApplicable or Status.Failed) ? parts[0].Bound.Verdict! with { Observed = data.Total } : null;
        return new(analysis, data, null, verdict) { Strata = verdict is null ? parts : [] };
    }

    private BoundAnalysis BindWhole(Dataset data, Dataset names)
    {
        var (handles, features) = (analysis.Estimator.Info!.Handles, Slices.FeaturesOf(data));
        // A plugin for one kind of unknown list is given the other kind too, so that it can say which rows do not fit it.
        var accepted = (handles & (DataFeatures.IdleLists | DataFeatures.UnlinkedLists)) != 0 && data.Factors.IsEmpty != handles.HasFlag(DataFeatures.Strata)
            ? handles | DataFeatures.IdleLists | DataFeatures.UnlinkedLists : handles;
        if (Array.Find(Unknowns, unknown => features.HasFlag(unknown.Feature) && !accepted.HasFlag(unknown.Feature)) is (not DataFeatures.None and var feature, var words))
        {
            var able = catalog.Estimators.Where(other => other.Info?.Handles.HasFlag(feature) == true).Select(other => other.Id).ToList();
            return Unsuited(data, $"{words}, which it cannot allow for. " + (able.Count > 0 ? $"Use {string.Join(" or ", able)}." : "No installed estimator can."));
        }

        var pools = !data.Factors.IsEmpty && !handles.HasFlag(DataFeatures.Strata);
        var given = handles.HasFlag(DataFeatures.MissingTags) ? data : Slices.WithoutEmptyTagCells(data);
        var bound = BindPlugin(pools ? Slices.Pool(given, []) : given, names);
        return pools ? bound with { Notes = [$"It does not model strata, so those of {string.Join(", ", data.Factors.Select(factor => factor.Name))} were pooled. 'by' would run them apart."] } : bound;
    }

    private BoundAnalysis BindPlugin(Dataset data, Dataset names)
    {
        try
        {
            switch (analysis.Estimator.Instance!.Bind(data, analysis.Options!))
            {
                case Fitter fitter:
                    return new(analysis, data, new PipelineBuilder(analysis.Estimator.Id, fitter, names, analysis.Stages, problems).Build(), null);
                case NotApplicable unsuited:
                    return Unsuited(data, unsuited.Reason);
                case Refusal refusal:
                    problems.Add(refusal.Option is { } option ? analysis.Node["options"][option] : analysis.Node["estimator"], refusal.Reason + RowsOf(refusal, data));
                    return Unsuited(data, refusal.Reason);
                default:
                    throw new InvalidOperationException("Bind returned null.");
            }
        }
        catch (Exception error)
        {
            return Verdict(data, analysis.Failure(InstalledEstimator.Describe(error), data));
        }
    }

    private string RowsOf(Refusal refusal, Dataset data)
    {
        if (Source is not { Dataset: var read } || !read.Lists.SequenceEqual(data.Lists))
            return "";
        var places = refusal.Cells.Select(cell => Source.Origins
            .Where(origin => origin.Key with { Stratum = cell.Stratum } == cell && !Slices.LevelsOf(data, data.Strata[cell.Stratum]).Except(Slices.LevelsOf(read, read.Strata[origin.Key.Stratum])).Any())
            .Select(origin => origin.Value).MinBy(place => place.Line)).OfType<Place>().OrderBy(place => place.Line).ToList();
        return places.Count == 0 ? "" : $" See {Wording.Some(places.ConvertAll(place => place.From(place with { Sheet = null })), 8)} of {places[0].File}.";
    }

    private bool ListNamesAreKnown(Dataset data)
    {
        var unknown = analysis.ListNamesInOptions().Where(option => option.Name.Text != option.Rule.Or && !data.Lists.Contains(option.Name.Text)).ToList();
        foreach (var (name, rule) in unknown)
            problems.Add(name, $"{Wording.Quote(name.Text)} is not a list. {Wording.Suggest(name.Text, rule.Or is null ? data.Lists : data.Lists.Add(rule.Or))}");
        return unknown.Count == 0;
    }

    private BoundAnalysis Unsuited(Dataset data, string reason) => Verdict(data, new(Status.NotApplicable, data.Total) { Message = reason });

    private BoundAnalysis Verdict(Dataset data, AnalysisResult result) => new(analysis, data, null, result);
}
