namespace MseFramework.Plugins.Classical;

/// <summary>
/// N = Σ n_t M_t / Σ m_t, where list t holds n_t people, m_t of them among the M_t that earlier lists hold
/// (Schnabel 1938; see Sutherland 2003, section 1.5.3).
/// </summary>
[Estimator("schnabel")]
internal sealed class Schnabel : Formula<NoOptions>
{
    public override EstimatorInfo Info { get; } = new(
        "Petersen's estimate pooled over independent lists, taken in their given order.", "Schnabel (1938)")
    {
        References =
        [
            new(["Schnabel, Z. E."], 1938, "The estimation of the total fish population of a lake")
            {
                Source = "American Mathematical Monthly",
                Volume = "45",
                Pages = "348–352",
            },
        ],
    };

    protected override Binding? Check(Dataset data, NoOptions options) => Frequencies.NeedsLists(data, 2);

    protected override Outcome Fit(Dataset data, NoOptions options)
    {
        var captures = new Captures(data);
        var (sizes, firsts) = (captures.Sizes, captures.Firsts);
        var recaptures = sizes.Sum() - firsts.Sum();
        if (recaptures == 0)
            return Frequencies.NoOverlap;
        var sizesTimesMarked = sizes.Select((size, list) => size * firsts.Take(list).Sum());
        var total = sizesTimesMarked.Sum() / recaptures;
        // The usual error takes the recaptures as Poisson.
        return new Estimate(total)
        {
            StandardError = total / Math.Sqrt(recaptures),
            Implies = Frequencies.Independence(data),
            Assumptions = ["The total assumes that all the lists are independent."],
        }.AtLeast(data.Total);
    }
}
