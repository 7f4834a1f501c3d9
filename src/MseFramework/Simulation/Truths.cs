using MseFramework.Data;
using MseFramework.Numerics;

namespace MseFramework.Simulation;

/// <summary>The kinds of truth that need no plugin.</summary>
/// <remarks>Each throws <see cref="ArgumentException"/> with a message for the user.</remarks>
internal static class Truths
{
    private const string NeedsFittedCounts =
        "The first analysis of that spec must give fitted counts of distinct people, " +
        "with no 'by' or 'average'. Put first one that fits a model to the whole table.";

    // The grid of a standard normal z runs from −8 to 8 in steps of 1/20.
    private const int StepsInUnit = 20;
    private const int StepsEachSide = 8 * StepsInUnit;

    /// <summary>List j records each person with chance pⱼ, whatever the other lists do.</summary>
    /// <remarks>A history x of zeros and ones has the chance Πⱼ pⱼ^xⱼ (1 − pⱼ)^(1 − xⱼ).</remarks>
    public static TableSource Independent(IReadOnlyDictionary<string, double> chances, long population) =>
        chances.Count > Crowd.MostListsByHistory
            ? Crowd.Of(chances, spread: 0, population)
            : RandomTables.OfHistories(
                [.. chances.Keys], history => RandomTables.ChanceOf(history, chances.Values), population);

    /// <summary>The logistic-normal model of Coull and Agresti (1999): logit pⱼ(z) = logit mⱼ + σz.</summary>
    /// <remarks>
    /// Each person has a standard normal z, mⱼ is list j's chance of recording the median person, and σ is the spread.
    /// The lists are independent given z, so a history x has the chance ∫ Πⱼ pⱼ(z)^xⱼ (1 − pⱼ(z))^(1 − xⱼ) φ(z) dz.
    /// The weights need only be in proportion to the chances, so the step and the constant of φ are left out.
    /// </remarks>
    public static TableSource Catchability(CatchabilitySettings settings, long population) =>
        settings.Lists.Count > Crowd.MostListsByHistory
            ? Crowd.Of(settings.Lists, settings.Spread, population)
            : RandomTables.OfHistories(
                [.. settings.Lists.Keys], CatchabilityWeight([.. settings.Lists.Values], settings.Spread), population);

    /// <summary>The weight of each history under <see cref="Catchability"/>.</summary>
    public static Func<ListSet, double> CatchabilityWeight(IReadOnlyList<double> medians, double spread)
    {
        // The trapezoid rule converges exponentially against a normal density.
        var people = Enumerable.Range(-StepsEachSide, 2 * StepsEachSide + 1)
            .Select(step => step / (double)StepsInUnit)
            .Select(z => (Weight: Math.Exp(-z * z / 2), Chances: ChancesAt(z)))
            .ToList();
        return history => people.Sum(kind => kind.Weight * RandomTables.ChanceOf(history, kind.Chances));

        List<double> ChancesAt(double z) =>
            [.. medians.Select(median => 1 / (1 + (1 / median - 1) * Math.Exp(-spread * z)))];
    }

    /// <param name="plan">Its first analysis is the truth.</param>
    /// <param name="population">Null for the estimated total.</param>
    /// <param name="cancellation">Stops the fit.</param>
    public static (TableSource Draw, long Population) Fitted(
        Plan plan, long? population, CancellationToken cancellation)
    {
        var first = plan.Analyses[0];
        if (first.Analysis.By.Count > 0)
            throw new ArgumentException(NeedsFittedCounts);
        var result = first.Run(plan.Context(cancellation) with { SkipsInterval = true, IsUnreported = true });
        if (result.Population is null)
        {
            throw new ArgumentException(
                $"The first analysis of that spec has no estimate to take as the truth. {result.Reason}");
        }
        if (result.Part<FitSummary>()?.Cells is not { } cells
            || result.Estimate is not { Fitted.IsEmpty: false } estimate
            || result.Part<SelectionSummary>()?.Averaged == true
            || cells.MayCountTwice())
        {
            throw new ArgumentException(NeedsFittedCounts);
        }
        var total = population ?? (long)Math.Round(estimate.Population);
        var unseen = Math.Max(0, estimate.Population - estimate.Fitted.Sum());
        return (RandomTables.Multinomial(cells.WithCounts(estimate.Fitted.AsSpan()), unseen, total), total);
    }
}
