namespace MseFramework.Plugins.UnmatchedTags;

internal enum FittingMethod { EstimatingEquations, PartialLikelihood }

internal sealed record UnmatchedTagsOptions
{
    [Description("The estimating equations, or for two lists the partial likelihood, " +
        "which is a cross-check on the total.")]
    public FittingMethod Method { get; init; }

    [Description("A constant added to every count and not taken off again, as in the source. None is needed.")]
    [Range(0.0, 1000.0)]
    public double Add { get; init; }
}

[Estimator("unmatched-tags")]
internal sealed class UnmatchedTagsEstimator : Estimator<UnmatchedTagsOptions>
{
    private const int MostLists = 16;

    public override EstimatorInfo Info { get; } = new(
        "Independent lists in which some records lack a field needed for matching; " +
        "it also estimates how often each field is kept.",
        "Sutherland (2003), chapter 4")
    {
        Recommended = "[select: {criterion: qic}, bootstrap]",
        Handles = DataFeatures.MissingTags,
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

    public override IReadOnlyList<Generator> Generators { get; } = [new MissingTagsGenerator()];

    protected override Binding Bind(Dataset data, UnmatchedTagsOptions options)
    {
        if (data.Lists.Length < 2)
            return new NotApplicable("It needs at least two lists.");
        if (data.Lists.Length > MostLists)
        {
            return new Refusal($"It takes up to {MostLists} lists, and the data have {data.Lists.Length}. " +
                "Join small lists with 'merge' under 'data'.");
        }
        if (options.Method == FittingMethod.PartialLikelihood && data.Lists.Length != 2)
        {
            return new Refusal(
                "The partial likelihood is for two lists. Choose two with 'lists' under 'data', or remove 'method'.",
                "method");
        }
        var wrong = data.Cells
            .Where((cell, j) => data.Counts[j] > 0 && cell.MissingTags != 0 && !IsUnmatched(cell))
            .ToList();
        if (wrong.Count > 0)
        {
            return new Refusal("A record that lacks a tag cannot be matched, " +
                "so its row must have 1 for its own list and '.' for every other. Correct the rows.")
            { Cells = wrong };
        }

        var cells = TaggedCells.All(data.Lists.Length, data.Tags.Length)
            .Select(cell => KeyValuePair.Create(cell, data.CountOf(cell)));
        return new RetentionFitter(new(data.Lists, cells, tags: data.Tags), options);

        bool IsUnmatched(Cell cell) => cell.On.Count == 1 && (cell.On | cell.Unknown) == data.AllLists;
    }
}
