namespace MseFramework.Plugins.Classical;

/// <summary>
/// N = n + f1² / (2 f2), with f_j the people on exactly j lists, and variance f2 (r²/2 + r³ + r⁴/4) for r = f1/f2
/// (Chao 1987; see Sutherland 2003, section 1.5.3).
/// </summary>
/// <remarks>
/// If f2 = 0, the bias-corrected N = n + f1 (f1 − 1)/2, with variance f1 (f1 − 1)/2 + f1 (2 f1 − 1)²/4 − f1⁴/(4N).
/// </remarks>
[Estimator("chao")]
internal sealed class Chao : Formula<NoOptions>
{
    private const string Assumption = "The bound assumes many lists of like size, which depend on each other only " +
        "because people differ in how easily they are seen.";

    public override EstimatorInfo Info { get; } = new(
        "A lower bound from the people on one list and on two, for people who differ in how easily they are seen.",
        "Chao (1987)")
    {
        References =
        [
            new(["Chao, A."], 1987,
                "Estimating the population size for capture-recapture data with unequal catchability")
            {
                Source = "Biometrics",
                Volume = "43",
                Pages = "783–791",
                Doi = "10.2307/2531532",
            },
        ],
    };

    protected override Binding? Check(Dataset data, NoOptions options) => Frequencies.NeedsLists(data, 2);

    protected override Outcome Fit(Dataset data, NoOptions options)
    {
        var f = new Captures(data).Frequencies;
        var (total, variance) = f[2] > 0 ? Usual(data.Total, f[1], f[2]) : BiasCorrected(data.Total, f[1]);
        if (total == 0)
            return Frequencies.NoOverlap;
        return new Estimate(total)
        {
            StandardError = Math.Sqrt(Math.Max(0, variance)),
            IsLowerBound = true,
            Assumptions = [Assumption],
            Notices = NoticesAbout(f[2], data.Lists.Length),
        };
    }

    private static (double Total, double Variance) Usual(double n, double f1, double f2)
    {
        var r = f1 / f2;
        var total = n + f1 * f1 / (2 * f2);
        var variance = f2 * r * r * (0.5 + r + r * r / 4);
        return (total, variance);
    }

    private static (double Total, double Variance) BiasCorrected(double n, double f1)
    {
        var unseen = f1 * (f1 - 1) / 2;
        var total = n + unseen;
        var variance = unseen + f1 * Math.Pow(2 * f1 - 1, 2) / 4 - Math.Pow(f1, 4) / (4 * total);
        return (total, variance);
    }

    private static Notice[] NoticesAbout(double f2, int k)
    {
        if (f2 == 0)
        {
            return [new("chao-bias-corrected",
                $"Nobody is on exactly two lists, so this is the bias-corrected form, and it says little")];
        }
        if (k < 5)
        {
            return [new("chao-few-lists",
                $"The formula assumes many lists of like size",
                $"With {k}, its number unseen is {k}/{k - 1} times the strict bound, " +
                $"which is closed-population's Mh-chao.")
            { Weakness = Weakness.Unsuited }];
        }
        return [];
    }
}
