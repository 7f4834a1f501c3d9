namespace MseFramework.Plugins.Ctmc;

/// <summary>One engine serves all three estimators, which differ only in the option that they insist on.</summary>
internal abstract class MarkovEstimator(string summary, string exampleOptions = "{}") : Estimator<CtmcOptions>
{
    public override EstimatorInfo Info { get; } = new(summary, "Schaller, Titman and McCrea (2026)")
    {
        Recommended = "[select: {search: forward, criterion: aic}, bootstrap]",
        MergesAbove = 7,
        QuickAbove = 4,
        QuickAboveStrata = 30,
        Quick = "[select: {search: forward, criterion: aic}]",
        ExampleOptions = exampleOptions,
        References =
        [
            new(["Schaller, O.", "Titman, A.", "McCrea, R."], 2026,
                "A continuous-time Markov chain framework for population size estimation from " +
                "multi-list data: accounting for absorbing lists and asymmetric interactions")
            {
                Source = "arXiv:2605.21283",
            },
        ],
    };

    protected override Binding Bind(Dataset data, CtmcOptions options)
    {
        var detects = options.Absorbing.Contains(CtmcOptions.Detect) && !data.Lists.Contains(CtmcOptions.Detect);
        if (detects && options.Absorbing.Count > 1)
            return new Refusal("'detect' stands alone. Give either that word or the absorbing lists.", "absorbing");
        var known = detects ? options with { Absorbing = [] } : options;
        var binding = BindExactly(data, known);
        if (!detects || binding is not CtmcFitter plain)
            return binding;

        // Detection compares the fits with each list absorbing (Schaller, Titman and McCrea 2026, Appendix D).
        // A list that the other options keep from absorbing, or that changes which cells can occur, is no rival.
        var rivals =
            from list in data.Lists
            let fitter = BindExactly(data, known with { Absorbing = [list] }) as CtmcFitter
            where fitter?.Data.Cells.Length == plain.Data.Cells.Length
            select new Rival($"{list} absorbing", fitter);
        return new CtmcFitter(data, plain.Chain, options.Likelihood)
        {
            Assumptions = plain.Assumptions,
            Rivals = [new("no list absorbing", plain), .. rivals],
        };
    }

    private static Binding BindExactly(Dataset data, CtmcOptions options)
    {
        if (data.Lists.Length < 2)
            return new NotApplicable("It needs at least two lists.");
        if (ChainRules.Check(data.Lists, options) is { } refusal)
            return refusal;
        var rules = new ChainRules(data.Lists, options);
        var chain = new Chain(rules);
        for (var i = 0; i < data.Cells.Length; i++)
        {
            if (data.Counts[i] > 0 && chain.IndexOf(data.Cells[i].On) < 0)
                return rules.Forbids(data, i);
        }
        return new CtmcFitter(data, chain, options.Likelihood) { Assumptions = [.. AssumptionsOf(options)] };
    }

    private static IEnumerable<string> AssumptionsOf(CtmcOptions options)
    {
        yield return "The total assumes that people are alike and join lists one at a time, at rates that keep their " +
            "proportions over the period, with no factor for all the lists together nor any that the model leaves out.";
        if (options.Absorbing.Count > 0)
            yield return $"It assumes that nobody joins a list after {string.Join(" or ", options.Absorbing)}.";
        foreach (var order in options.Ordered)
            yield return $"It assumes that these lists are joined only in the order {string.Join(", ", order)}.";
        if (options.Windows.Count > 0)
            yield return "It assumes that each list with a window records nobody outside it.";
    }
}

[Estimator("ctmc")]
internal sealed class CtmcEstimator()
    : MarkovEstimator("A Markov chain in which people join lists one at a time, with directed terms for referrals.")
{
    public override IReadOnlyList<Generator> Generators { get; } = [new ChainGenerator()];
}

[Estimator("ctmc-absorbing")]
internal sealed class AbsorbingEstimator()
    : MarkovEstimator(
        "The Markov chain with lists, such as deaths, after which nobody joins another.", "{absorbing: [B]}")
{
    protected override Binding Bind(Dataset data, CtmcOptions options) => options.Absorbing.Count > 0
        ? base.Bind(data, options)
        : new Refusal("It needs to know which list ends the follow-up. " +
            "Give 'options: {absorbing: [LIST]}', or 'absorbing: detect' for a hint.", "absorbing");
}

[Estimator("ctmc-ordered")]
internal sealed class OrderedEstimator()
    : MarkovEstimator("The Markov chain with lists that can be joined only in a given order.", "{ordered: [[A, B]]}")
{
    protected override Binding Bind(Dataset data, CtmcOptions options) => options.Ordered.Count > 0
        ? base.Bind(data, options)
        : new Refusal("It needs to know which list must come before which. " +
            "Give 'options: {ordered: [[FIRST, THEN]]}'.", "ordered");
}
