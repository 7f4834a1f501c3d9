namespace MseFramework.Plugins.Classical;

internal enum CoverageForm { Independent, Dependent, OneStep }

internal sealed record SampleCoverageOptions
{
    [Description("Independent lists; or for three lists, dependence between pairs, " +
        "solved for or, when coverage is low, corrected in one step.")]
    public CoverageForm Form { get; init; }
}

/// <summary>
/// N = D/C for independent lists (Chao and Tsay 1998). The coverage C is the mean share of a list that others also
/// hold, and D is the mean number seen with one list left out.
/// </summary>
/// <remarks>
/// For three dependent lists, g(N) = D/C + Σ_pairs a_ij (N m_ij / (n_i n_j) − 1) / (3C). Here n_i is a list's size,
/// m_ij a pair's overlap, and a_ij its records of people who are not on the third list. The dependent form solves
/// N = g(N), and the one-step form is g(g(D/C)).
/// </remarks>
[Estimator("sample-coverage")]
internal sealed class SampleCoverage : Formula<SampleCoverageOptions>
{
    private const double AdequateCoverage = 0.55;

    public override EstimatorInfo Info { get; } = new(
        "Scales up by how much of each list the others cover, with a correction for dependence among three lists.",
        "Chao and Tsay (1998)")
    {
        Recommended = "[fit, bootstrap]",
        References =
        [
            new(["Chao, A.", "Tsay, P. K."], 1998,
                "A sample coverage approach to multiple-system estimation with application to census undercount")
            {
                Source = "Journal of the American Statistical Association",
                Volume = "93",
                Pages = "283–293",
            },
        ],
    };

    protected override Binding? Check(Dataset data, SampleCoverageOptions options)
    {
        if (options.Form == CoverageForm.Independent || data.Lists.Length == 3)
            return Frequencies.NeedsLists(data, 2);
        return new NotApplicable($"This form is for three lists, and the data have {data.Lists.Length}. " +
            "Use 'form: independent', or merge lists under 'data'.");
    }

    protected override Outcome Fit(Dataset data, SampleCoverageOptions options)
    {
        var lists = data.AllLists.Members()
            .Select(list => ListSet.Of(list))
            .Where(list => data.Margin(list) > 0)
            .ToList();
        if (new Captures(data).Frequencies[1] == data.Total)
            return Frequencies.NoOverlap;
        if (options.Form != CoverageForm.Independent && lists.Count < 3)
            return new NoEstimate("This form needs three lists with somebody on each. Use 'form: independent'.");

        var coverage = 1 - lists.Average(list => Exactly(list) / data.Margin(list));
        var seenWithOneLeftOut = data.Total - lists.Average(Exactly);
        var independent = seenWithOneLeftOut / coverage;

        // g(N) = intercept + slope · N.
        var intercept = independent;
        var slope = 0.0;
        if (options.Form != CoverageForm.Independent)
        {
            for (var third = 0; third < 3; third++)
            {
                var i = lists[(third + 1) % 3];
                var j = lists[(third + 2) % 3];
                var records = Exactly(i) + Exactly(j) + 2 * Exactly(i | j);
                var weight = records / (3 * coverage);
                intercept -= weight;
                slope += weight * data.Margin(i | j) / (data.Margin(i) * data.Margin(j));
            }
        }
        if (options.Form == CoverageForm.Dependent && slope >= 1)
        {
            var reason = $"The correction for dependence has no finite solution; the coverage is {coverage:P0}. " +
                "Use 'form: one-step'.";
            return new NoEstimate(reason) { Diverged = true };
        }

        var total = options.Form == CoverageForm.OneStep ? G(G(independent)) : intercept / (1 - slope);
        return new Estimate(total)
        {
            Model = Model.Named(NameOf(options.Form)),
            Implies = options.Form == CoverageForm.Independent ? Frequencies.Independence(data) : null,
            Assumptions = [AssumptionOf(options.Form)],
            Notices = coverage < AdequateCoverage ? [LowCoverage(coverage)] : [],
            Details = new() { ["coverage"] = coverage },
        }.AtLeast(data.Total);

        double Exactly(ListSet history) => data.CountOf(new(history));

        double G(double n) => intercept + slope * n;
    }

    private static string NameOf(CoverageForm form) => form switch
    {
        CoverageForm.Independent => "independent lists",
        CoverageForm.Dependent => "dependent pairs",
        _ => "dependent pairs, one step",
    };

    private static string AssumptionOf(CoverageForm form) => form == CoverageForm.Independent
        ? "The total assumes that all the lists are independent."
        : "The total assumes that the dependence of the three lists together follows from that of their pairs, " +
            "so that the remainder of the expansion is negligible.";

    private static Notice LowCoverage(double coverage) => new("low-sample-coverage",
        $"The sample coverage is {coverage * 100:0}%",
        $"Below 55% the data say little about dependence, and the dependent form is unstable.")
    { Weakness = Weakness.Unsuited };
}
