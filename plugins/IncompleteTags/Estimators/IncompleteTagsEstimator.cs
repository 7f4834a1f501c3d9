namespace MseFramework.Plugins.IncompleteTags;

internal sealed record IncompleteTagsOptions
{
    [Description("The identifiers that each list carries, such as {G: [A, B], P: [A]}. " +
        "By default they are inferred from the unknowns in the data.")]
    [ListNames]
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? Tags { get; init; }

    [Description("The working covariance of the estimating equations: " +
        "the means alone, as published, or the true one.")]
    public Covariance Covariance { get; init; }
}

[Estimator("incomplete-tags")]
internal sealed class IncompleteTagsEstimator : Estimator<IncompleteTagsOptions>
{
    private const int MostLists = 14;
    private const int MostPatternsForFull = 1024;

    public override EstimatorInfo Info { get; } = new(
        "Log-linear models for lists that do not all share an identifier, so that one person may appear as several.",
        "Sutherland (2003), chapter 3")
    {
        Recommended = "[select: {search: forward, criterion: qic}, bootstrap]",
        Handles = DataFeatures.UnlinkedLists,
        IsFirstChoice = true,
        References =
        [
            new(["Sutherland, J. M."], 2003,
                "Multi-list methods in closed populations with stratified or incomplete information")
            {
                Source = "PhD thesis, Simon Fraser University",
            },
        ],
    };

    public override IReadOnlyList<Generator> Generators { get; } = [new UnsharedTagsGenerator()];

    protected override Binding Bind(Dataset data, IncompleteTagsOptions options)
    {
        if (data.Lists.Length < 2)
            return new NotApplicable("It needs at least two lists.");
        if (data.Lists.Length > MostLists)
        {
            return new Refusal($"It takes up to {MostLists} lists, and the data have {data.Lists.Length}. " +
                "Join lists that carry the same tags with 'merge' under 'data'.");
        }
        if (options.Tags is { } given && data.Lists.FirstOrDefault(list => !given.ContainsKey(list)) is { } untagged)
            return new Refusal($"'tags' does not say which identifiers the list '{untagged}' carries. Add it.", "tags");
        var graph = options.Tags is { } tags ? TagGraph.Of(data.Lists, tags) : TagGraph.Infer(data);
        if (graph is null)
        {
            return new Refusal("The patterns do not show for every pair of lists whether they share an identifier. " +
                "Give 'options: {tags: {LIST: [TAG, ...], ...}}'.", "tags");
        }

        var wrong = data.Cells.Where((cell, j) => data.Counts[j] > 0 && !graph.Allows(cell)).ToList();
        if (wrong.Count > 0)
            return CannotArise(data, wrong, areTagsGiven: options.Tags is not null);
        if (options.Covariance == Covariance.Full && graph.Patterns.Count > MostPatternsForFull)
        {
            return new Refusal($"The full covariance takes up to {MostPatternsForFull:N0} patterns, " +
                $"and these tags give {graph.Patterns.Count:N0}. Use 'covariance: diagonal'.", "covariance");
        }
        var statistics = graph.Patterns.Select(cell => KeyValuePair.Create(cell, data.CountOf(cell)));
        return new TagsFitter(new Dataset(data.Lists, statistics), graph, options.Covariance);
    }

    private static Refusal CannotArise(Dataset data, List<Cell> wrong, bool areTagsGiven)
    {
        var pattern = string.Concat(data.Lists.Select((_, list) => SymbolOf(wrong[0], list)));
        var others = wrong.Count > 1 ? $" and {wrong.Count - 1} more" : "";
        var whichTags = areTagsGiven ? "these" : "any one set of";
        var reason = $"The pattern {pattern}{others} cannot arise from {whichTags} tags. " +
            "The lists marked 1 must be linked through shared tags, " +
            "the lists that share a tag with them must be 0, and the rest '.'. " +
            "Correct the rows or the tags.";
        return new(reason, "tags") { Cells = wrong };
    }

    private static char SymbolOf(Cell cell, int list)
    {
        if (cell.On.Contains(list))
            return '1';
        return cell.Unknown.Contains(list) ? '.' : '0';
    }
}
