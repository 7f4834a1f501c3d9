using MseFramework.Data;
using MseFramework.Plugins;
using MseFramework.Results;
using MseFramework.Specs;

namespace MseFramework.Pipelines;

/// <summary>Ties an analysis to data, whole or stratum by stratum. What the user must mend goes to <paramref name="problems"/>.</summary>
internal sealed class AnalysisBinder(Analysis analysis, PluginCatalog catalog, Problems problems)
{
    private const DataFeatures UnknownLists = DataFeatures.IdleLists | DataFeatures.UnlinkedLists;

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
        if (Slices.FeaturesOf(data).HasFlag(DataFeatures.UnlinkedLists))
            return null;
        if (analysis.ListNamesInOptions().Any(option => option.Name.Text == list))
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
        return analysis.By.Count == 0 ? BindWhole(data, names) : BindStrata(data, names);
    }

    private BoundAnalysis BindStrata(Dataset data, Dataset names)
    {
        var wanted = data.ListsNamed(analysis.ListNamesInOptions().Select(option => option.Name.Text).Where(data.Lists.Contains));
        var parts = Slices.Split(data, analysis.By)
            .Select(part => new BoundStratum(part.Levels, BindStratum(part.Data, names, wanted)))
            .ToList();
        return parts.All(part => part.Bound.Verdict?.Status is Status.NotApplicable or Status.Failed)
            ? Verdict(data, parts[0].Bound.Verdict! with { Observed = data.Total })
            : new(analysis, data, null, null) { Strata = parts };
    }

    /// <summary>Leaves out the lists that are empty in this stratum, except the <paramref name="wanted"/> ones.</summary>
    private BoundAnalysis BindStratum(Dataset data, Dataset names, ListSet wanted)
    {
        var filled = ListSet.Of([.. data.AllLists.Members().Where(list => data.Margin(ListSet.Of(list)) > 0)]);
        if (filled.IsEmpty)
            return Verdict(data, new(Status.NoEstimate, 0) { Message = "Nobody was observed." });
        var kept = Slices.FeaturesOf(data).HasFlag(DataFeatures.UnlinkedLists) ? data.AllLists : filled | wanted;
        var (bound, empty) = (BindWhole(Slices.Keep(data, kept), names), data.AllLists.Except(kept));
        if (empty.IsEmpty)
            return bound;
        var note = $"Left out, because nobody here is on {(empty.Count == 1 ? "it" : "them")}: {data.NameOf(empty, ", ")}.";
        return bound with { Notes = [note, .. bound.Notes] };
    }

    private BoundAnalysis BindWhole(Dataset data, Dataset names)
    {
        var handles = analysis.Estimator.Info!.Handles;
        if (WhyUnsuited(data, handles) is { } reason)
            return Unsuited(data, reason);

        var given = handles.HasFlag(DataFeatures.MissingTags) ? data : Slices.WithoutEmptyTagCells(data);
        if (data.Factors.IsEmpty || handles.HasFlag(DataFeatures.Strata))
            return BindPlugin(given, names);
        var factors = string.Join(", ", data.Factors.Select(factor => factor.Name));
        var note = $"It does not model strata, so those of {factors} were pooled. 'by' would run them apart.";
        return BindPlugin(Slices.Pool(given, []), names) with { Notes = [note] };
    }

    /// <returns>Null if the estimator can allow for all that the data leave unknown.</returns>
    private string? WhyUnsuited(Dataset data, DataFeatures handles)
    {
        // A plugin for one kind of unknown list is given the other kind too, so that it can say which rows do not fit it.
        var takesBothKinds = (handles & UnknownLists) != 0 && data.Factors.IsEmpty != handles.HasFlag(DataFeatures.Strata);
        var unhandled = Slices.FeaturesOf(data) & ~(takesBothKinds ? handles | UnknownLists : handles);
        var (feature, words) = Array.Find(Unknowns, unknown => unhandled.HasFlag(unknown.Feature));
        if (feature == DataFeatures.None)
            return null;
        var able = catalog.Estimators.Where(other => other.Info?.Handles.HasFlag(feature) == true).Select(other => other.Id).ToList();
        var advice = able.Count > 0 ? $"Use {string.Join(" or ", able)}." : "No installed estimator can.";
        return $"{words}, which it cannot allow for. {advice}";
    }

    private BoundAnalysis BindPlugin(Dataset data, Dataset names)
    {
        try
        {
            switch (analysis.Estimator.Instance!.Bind(data, analysis.Options!))
            {
                case Fitter fitter:
                    var pipeline = new PipelineBuilder(analysis.Estimator.Id, fitter, names, analysis.Stages, problems).Build();
                    return new(analysis, data, pipeline, null);
                case NotApplicable unsuited:
                    return Unsuited(data, unsuited.Reason);
                case Refusal refusal:
                    var place = refusal.Option is { } option ? analysis.Node["options"][option] : analysis.Node["estimator"];
                    problems.Add(place, refusal.Reason + RowsOf(refusal, data));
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
        var places = refusal.Cells.Select(FirstRowOf).OfType<Place>().OrderBy(place => place.Line).ToList();
        if (places.Count == 0)
            return "";
        return $" See {Wording.Some(places.ConvertAll(place => place.From(place with { Sheet = null })), 8)} of {places[0].File}.";

        Place? FirstRowOf(Cell cell) =>
            Source.Origins.Where(origin => Feeds(origin.Key, cell)).Select(origin => origin.Value).MinBy(place => place.Line);

        // The data may have been pooled or split since they were read, so strata are matched by their levels.
        bool Feeds(Cell origin, Cell cell) => origin with { Stratum = cell.Stratum } == cell
            && !Slices.LevelsOf(data, data.Strata[cell.Stratum]).Except(Slices.LevelsOf(read, read.Strata[origin.Stratum])).Any();
    }

    private bool ListNamesAreKnown(Dataset data)
    {
        var unknown = analysis.ListNamesInOptions()
            .Where(option => option.Name.Text != option.Rule.Or && !data.Lists.Contains(option.Name.Text))
            .ToList();
        foreach (var (name, rule) in unknown)
        {
            var choices = rule.Or is null ? data.Lists : data.Lists.Add(rule.Or);
            problems.Add(name, $"{Wording.Quote(name.Text)} is not a list. {Wording.Suggest(name.Text, choices)}");
        }
        return unknown.Count == 0;
    }

    private BoundAnalysis Unsuited(Dataset data, string reason) =>
        Verdict(data, new(Status.NotApplicable, data.Total) { Message = reason });

    private BoundAnalysis Verdict(Dataset data, AnalysisResult result) => new(analysis, data, null, result);
}
