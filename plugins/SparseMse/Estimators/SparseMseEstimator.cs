namespace MseFramework.Plugins.SparseMse;

[Estimator("sparse-mse")]
internal sealed class SparseMseEstimator : Estimator<NoOptions>
{
    public override EstimatorInfo Info { get; } = new(
        "Log-linear models for lists that barely overlap: " +
        "pairs are added by an exact Poisson test, and may stand at minus infinity.",
        "Chan, Silverman and Vincent (2021)")
    {
        Recommended = "[select: {search: forward, criterion: p-value, threshold: 0.02}, bootstrap]",
        MergesAbove = 9,
        IsFirstChoice = true,
        References =
        [
            new(["Chan, L.", "Silverman, B. W.", "Vincent, K."], 2021,
                "Multiple systems estimation for sparse capture data: inferential challenges when " +
                "there are nonoverlapping lists")
            {
                Source = "Journal of the American Statistical Association",
                Volume = "116",
                Pages = "1297–1306",
                Doi = "10.1080/01621459.2019.1708748",
            },
        ],
    };

    protected override Binding Bind(Dataset data, NoOptions options) =>
        LogLinearFitter.Unsuitable(data) ?? new SparseFitter(data) { NeedsMaximum = true };

    private sealed class SparseFitter(Dataset data) : LogLinearFitter(data)
    {
        public override IScorer CreateScorer() => new MarginTester(this);
    }

    /// <summary>
    /// Tests a pair by its overlap, which is Poisson under the model without it. The p-value is the smaller tail at the
    /// fitted overlap (Chan, Silverman and Vincent 2021, section 3.1).
    /// </summary>
    private sealed class MarginTester(LogLinearFitter fitter) : LogLinearScorer(fitter), ITestingScorer
    {
        public double LogPValue(Term term)
        {
            var (observed, expected) = Margin(term.Lists);
            return PoissonTail.LogSmaller(observed, expected);
        }
    }
}
