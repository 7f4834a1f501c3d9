namespace MseFramework.Plugins.Classical;

/// <summary>
/// N = (n1 + 1)(n2 + 1)/(m + 1) − 1 (Chapman 1951), with the variance
/// (n1 + 1)(n2 + 1)(n1 − m)(n2 − m) / ((m + 1)² (m + 2)) of Seber (1970).
/// </summary>
[Estimator("chapman")]
internal sealed class Chapman : TwoLists
{
    public override EstimatorInfo Info { get; } = new(
        "Petersen's estimate for two independent lists, with most of its small-sample bias removed.", "Chapman (1951)")
    {
        References =
        [
            new(["Chapman, D. G."], 1951,
                "Some properties of the hypergeometric distribution with applications to zoological sample censuses")
            {
                Source = "University of California Publications in Statistics",
                Volume = "1",
                Pages = "131–160",
            },
        ],
    };

    protected override Outcome Fit(double n1, double n2, double m)
    {
        var total = (n1 + 1) * (n2 + 1) / (m + 1) - 1;
        var variance = (n1 + 1) * (n2 + 1) * (n1 - m) * (n2 - m) / ((m + 1) * (m + 1) * (m + 2));
        return new Estimate(total) { StandardError = Math.Sqrt(variance), Notices = m < 7 ? [SmallOverlap(m)] : [] };
    }

    private static Notice SmallOverlap(double m) => new("small-overlap",
        "The two lists share few people, so the estimate is probably too low",
        $"The number on both is {new Headcount(m)}.")
    { Weakness = Weakness.Biased };
}

/// <summary>N = n1 n2 / m (see Sutherland 2003, section 1.4.1), with variance n1 n2 (n1 − m)(n2 − m) / m³.</summary>
[Estimator("petersen")]
internal sealed class Petersen : TwoLists
{
    private const string NoOverlap =
        "Nobody is on both lists, so nothing bounds the total. Choose another pair with the option 'lists'.";

    public override EstimatorInfo Info { get; } = new(
        "The product of two independent lists' sizes over their overlap.", "Petersen (1896); Lincoln (1930)")
    {
        References =
        [
            new(["Petersen, C. G. J."], 1896,
                "The yearly immigration of young plaice into the Limfjord from the German Sea")
            {
                Source = "Report of the Danish Biological Station",
                Volume = "6",
            },
            new(["Lincoln, F. C."], 1930, "Calculating waterfowl abundance on the basis of banding returns")
            {
                Source = "United States Department of Agriculture Circular",
                Volume = "118",
                Pages = "1–4",
            },
        ],
    };

    protected override Outcome Fit(double n1, double n2, double m)
    {
        if (m == 0)
            return new NoEstimate(NoOverlap) { Diverged = true };
        var variance = n1 * n2 * (n1 - m) * (n2 - m) / (m * m * m);
        return new Estimate(n1 * n2 / m) { StandardError = Math.Sqrt(variance) };
    }
}

internal sealed record PairOptions
{
    [Description("The two lists to use. By default, the first two.")]
    [ListNames]
    public IReadOnlyList<string>? Lists { get; init; }
}

/// <summary>A formula in the sizes n1 and n2 of two lists and their overlap m.</summary>
internal abstract class TwoLists : Formula<PairOptions>
{
    protected abstract Outcome Fit(double n1, double n2, double m);

    protected override Binding? Check(Dataset data, PairOptions options) =>
        options.Lists is { } pair && (pair.Count != 2 || pair[0] == pair[1])
        ? new Refusal("'lists' takes two different lists, such as [A, B].", "lists")
        : Frequencies.NeedsLists(data, 2);

    protected override Outcome Fit(Dataset data, PairOptions options)
    {
        var pair = options.Lists ?? [data.Lists[0], data.Lists[1]];
        var first = data.ListsNamed(pair[0]);
        var second = data.ListsNamed(pair[1]);
        var n1 = data.Margin(first);
        var n2 = data.Margin(second);
        var m = data.Margin(first | second);
        var outcome = n1 == 0 || n2 == 0
            ? new NoEstimate("One of the two lists is empty. Choose another pair with the option 'lists'.")
            : Fit(n1, n2, m);
        if (outcome is Estimate estimate)
        {
            outcome = estimate with
            {
                Model = Model.Named($"{pair[0]} and {pair[1]} alone"),
                Assumptions = [$"The total assumes that {pair[0]} and {pair[1]} are independent."],
            };
        }
        return outcome with { Observed = n1 + n2 - m };
    }
}
