namespace MseFramework.Plugins.Huggins;

[Estimator("huggins")]
internal sealed class HugginsEstimator : Estimator<NoOptions>
{
    private const int MostLists = 20;

    // Each step of a fit visits every history in every stratum.
    private const long MostCells = 1 << 28;

    public override EstimatorInfo Info { get; } = new(
        "Logistic models in which the chance of being on each list depends on numbers such as age.",
        "Huggins (1989); Alho (1990); Zwane and van der Heijden (2005)")
    {
        Recommended = "[select: {search: forward, criterion: aic}, bootstrap]",
        MergesAbove = 8,
        QuickAbove = 4,
        Quick = "[select: {search: forward, criterion: aic}]",
        Handles = DataFeatures.Strata | DataFeatures.Covariates,
        References =
        [
            new(["Huggins, R. M."], 1989, "On the statistical analysis of capture experiments")
            {
                Source = "Biometrika",
                Volume = "76",
                Pages = "133–140",
            },
            new(["Alho, J. M."], 1990, "Logistic regression in capture-recapture models")
            {
                Source = "Biometrics",
                Volume = "46",
                Pages = "623–635",
            },
            new(["Zwane", "van der Heijden"], 2005, null),
        ],
    };

    public override IReadOnlyList<Generator> Generators { get; } = [new CovariateGenerator()];

    protected override Binding Bind(Dataset data, NoOptions options)
    {
        // With nothing to tell people apart the model is log-linear, and that fitter has tests and a profile too.
        if (data.Factors.IsEmpty)
            return LogLinearFitter.Unsuitable(data) ?? new LogLinearFitter(data);
        var lists = data.Lists.Length;
        if (lists < 2)
            return new NotApplicable("It needs at least two lists.");
        if (lists > MostLists)
        {
            return new Refusal($"huggins takes up to {MostLists} lists, and the data have {lists}. " +
                "Join small lists with 'merge', or choose some with 'lists', under 'data'.");
        }
        if ((long)data.Strata.Length << lists > MostCells)
        {
            return new Refusal(
                $"With {lists} lists, huggins takes up to {MostCells >> lists:N0} distinct sets of covariates, and " +
                "the data have more. Round the covariates, or join small lists with 'merge' under 'data'.");
        }
        return new HugginsFitter(data);
    }
}
