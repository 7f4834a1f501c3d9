namespace MseFramework.Plugins.LogLinear;

internal sealed record LogLinearOptions
{
    [Description("A constant added to every observable cell and taken off the total again; " +
        "0.5^(k-1) is Evans and Bonett's correction.")]
    [Range(0.0, 1000.0)]
    public double Add { get; init; }

    [Description("Lists after which nobody joins another, such as deaths. " +
        "Every pair with such a list is forced into the model.")]
    [ListNames]
    public IReadOnlyList<string> Absorbing { get; init; } = [];

    [Description("Allows for people who differ in how easily they are seen, by columns in the number of lists. " +
        "With chao the total is a lower bound.")]
    [AllowedValues("chao", "poisson2", "darroch", "gamma3.5")]
    public string? Heterogeneity { get; init; }
}

[Estimator("log-linear")]
internal sealed class LogLinearEstimator : Estimator<LogLinearOptions>
{
    public override EstimatorInfo Info { get; } = new(
        "Poisson log-linear models, with interactions of any order for dependence between lists.",
        "Fienberg (1972); Cormack (1989, 1992)")
    {
        Recommended = "[select: {search: forward, criterion: aic}, bootstrap]",
        MergesAbove = 8,
        Handles = DataFeatures.Strata | DataFeatures.BlankLevels | DataFeatures.RangedCounts,
        IsFirstChoice = true,
        References =
        [
            new(["Fienberg, S. E."], 1972,
                "The multiple recapture census for closed populations and incomplete 2^k contingency tables")
            {
                Source = "Biometrika",
                Volume = "59",
                Pages = "591–603",
                Doi = "10.1093/biomet/59.3.591",
            },
            new(["Cormack, R. M."], 1989, "Log-linear models for capture-recapture")
            {
                Source = "Biometrics",
                Volume = "45",
                Pages = "395–413",
            },
            new(["Cormack, R. M."], 1992, "Interval estimation for mark-recapture studies of closed populations")
            {
                Source = "Biometrics",
                Volume = "48",
                Pages = "567–576",
            },
        ],
    };

    public override IReadOnlyList<Generator> Generators { get; } = [new LogLinearGenerator()];

    protected override Binding Bind(Dataset data, LogLinearOptions options)
    {
        if (LogLinearFitter.Unsuitable(data) is { } unsuitable)
            return unsuitable;
        var required = PairsWith(data.ListsNamed(options.Absorbing), data);
        if (!IncompleteLogLinearFitter.IsNeededFor(data))
        {
            return new LogLinearFitter(data)
            {
                Added = options.Add,
                Required = required,
                Heterogeneity = options.Heterogeneity is { } form ? new(form, data.Lists.Length) : null,
            };
        }
        if (options is { Add: 0, Heterogeneity: null })
            return IncompleteLogLinearFitter.Bind(data, required);
        var option = options.Add > 0 ? "add" : "heterogeneity";
        var cure = data.Cells.Any(cell => cell.IsDoubtful)
            ? "some are known only within a range. Remove it."
            : "some people have a blank level. Remove it, or run the strata apart with 'by'.";
        return new Refusal($"'{option}' needs a whole count in every cell, and {cure}", option);
    }

    /// <summary>
    /// Every pair that holds an absorbing list: the remedy of Schaller, Titman and McCrea (2026), section 3.2.
    /// </summary>
    private static Term[] PairsWith(ListSet absorbing, Dataset data)
    {
        var pairs =
            from list in absorbing.Members()
            from other in data.AllLists.Members()
            where other != list
            select new Term(ListSet.Of(list, other));
        return [.. pairs.Distinct()];
    }
}
