using MathNet.Numerics;

namespace MseFramework.Plugins.Classical;

internal sealed record JackknifeOptions
{
    [Description("How many lists are left out at a time. " +
        "By default, the first order that the next does not differ from at the 5% level.")]
    [Range(1, 5)]
    public int? Order { get; init; }
}

/// <summary>
/// The number seen, extrapolated from how it falls as lists are left out: N = Σ a_j f_j, with variance Σ a_j² f_j − N,
/// where f_j is the people on exactly j lists (Burnham and Overton 1978; see Sutherland 2003, section 1.5.3).
/// </summary>
[Estimator("jackknife")]
internal sealed class Jackknife : Formula<JackknifeOptions>
{
    private const int HighestOrder = 5;
    private const int LargestSizeRatio = 4;
    private const double NormalCriticalValue = 1.959964;

    private const string Assumption = "The total assumes many lists of like size, independent for any one person, " +
        "and that the number missed falls as a polynomial in one over the number of lists.";

    private static readonly Notice FewLists = new("jackknife-few-lists",
        $"With fewer than five lists the jackknife is usually too low, and its interval far too narrow")
    { Weakness = Weakness.Unsuited };

    private static readonly Notice UnequalLists = new("jackknife-unequal-lists",
        $"The jackknife is for lists of like size, and here one is over {LargestSizeRatio} times another")
    { Weakness = Weakness.Unsuited };

    public override EstimatorInfo Info { get; } = new(
        "For many lists of like size, and people who differ in how easily they are seen.",
        "Burnham and Overton (1978)")
    {
        References =
        [
            new(["Burnham, K. P.", "Overton, W. S."], 1978,
                "Estimation of the size of a closed population when capture probabilities vary among animals")
            {
                Source = "Biometrika",
                Volume = "65",
                Pages = "625–633",
                Doi = "10.1093/biomet/65.3.625",
            },
        ],
    };

    protected override Binding? Check(Dataset data, JackknifeOptions options) =>
        Frequencies.NeedsLists(data, (options.Order ?? 1) + 1);

    protected override Outcome Fit(Dataset data, JackknifeOptions options)
    {
        var f = new Captures(data).Frequencies;
        var k = data.Lists.Length;
        var n = data.Total;
        if (f[1] == n)
            return Frequencies.NoOverlap;
        var order = options.Order ?? ChooseOrder(f, k, n);
        var a = Coefficients(order, k);
        var total = Dot(a, f);
        var variance = Dot(Squares(a), f) - total;
        return new Estimate(total)
        {
            StandardError = variance >= 0 ? Math.Sqrt(variance) : null,
            Model = Model.Named($"order {order}"),
            Assumptions = [Assumption],
            Notices = k < 5 ? [FewLists] : AreAlikeInSize(data) ? [] : [UnequalLists],
            Details = new() { ["order"] = (double)order },
        }.AtLeast(n);
    }

    private static bool AreAlikeInSize(Dataset data)
    {
        var sizes = new Captures(data).Sizes;
        return sizes.Max() <= LargestSizeRatio * sizes.Min();
    }

    /// <summary>
    /// The first order that does not differ from the next. With b the difference of their coefficients, the totals
    /// differ by Σ b_j f_j, whose variance given n is n/(n − 1) · [Σ b_j² f_j − (Σ b_j f_j)²/n].
    /// </summary>
    private static int ChooseOrder(double[] f, int k, double n)
    {
        var highest = Math.Min(HighestOrder, k - 1);
        for (var order = 1; order < highest; order++)
        {
            var b = Coefficients(order + 1, k).Zip(Coefficients(order, k), (next, own) => next - own).ToArray();
            var difference = Dot(b, f);
            var variance = n / (n - 1) * (Dot(Squares(b), f) - difference * difference / n);
            var differs = Math.Abs(difference) > NormalCriticalValue * Math.Sqrt(variance);
            if (!differs)
                return order;
        }
        return highest;
    }

    /// <summary>For order m, a_j = Σ_{i=0..m} (−1)^i C(m, i) (k − i)^m / m! · [1 − C(i, j)/C(k, j)].</summary>
    private static double[] Coefficients(int order, int k)
    {
        return [.. Enumerable.Range(0, k + 1).Select(Coefficient)];

        double Coefficient(int j) => Enumerable.Range(0, order + 1).Sum(i => Weight(i) * ChanceOfKeeping(i, j));

        double Weight(int i)
        {
            var sign = i % 2 == 0 ? 1 : -1;
            var signedBinomial = sign * SpecialFunctions.Binomial(order, i);
            return signedBinomial * Math.Pow(k - i, order) / SpecialFunctions.Factorial(order);
        }

        // Leaving out i of k lists loses somebody on j of them with chance C(i, j)/C(k, j).
        double ChanceOfKeeping(int i, int j) => 1 - SpecialFunctions.Binomial(i, j) / SpecialFunctions.Binomial(k, j);
    }

    private static double[] Squares(double[] values) => Array.ConvertAll(values, value => value * value);

    private static double Dot(double[] weights, double[] f) => weights.Zip(f, (a, people) => a * people).Sum();
}
