using MseFramework.Numerics;
using MseFramework.Pipelines;
using MseFramework.Specs;

namespace MseFramework.Simulation;

/// <summary>The kinds of truth that need no plugin. Each throws <see cref="ArgumentException"/> with a message for the user.</summary>
internal static class Truths
{
    private const int MostLists = 16;

    public static TableSource Independent(IReadOnlyDictionary<string, double> chances, long population) =>
        OfHistories([.. chances.Keys], history => RandomTables.ChanceOf(history, chances.Values), population);

    public static TableSource LogLinear(IReadOnlyDictionary<string, double> coefficients, long population)
    {
        var names = new Dataset(coefficients.Keys.Where(key => !key.Contains(':', StringComparison.Ordinal)), []);
        var terms = coefficients.Select(pair => new TermParser(names).Parse(pair.Key, out var fault) is { IsPlain: true } term ? (term.Lists, pair.Value)
            : throw new ArgumentException(fault == "" ? $"Write {Wording.Quote(pair.Key)} as plain interactions, such as A:B." : fault)).ToList();
        return OfHistories([.. names.Lists], history => Math.Exp(terms.Where(term => history.Includes(term.Lists)).Sum(term => term.Value)), population);
    }

    public static TableSource Catchability(CatchabilitySettings settings, long population)
    {
        // The trapezoid rule converges exponentially against a normal density.
        var people = Enumerable.Range(-160, 321).Select(step => step / 20.0).Select(z => (Weight: Math.Exp(-z * z / 2),
            Chances: settings.Lists.Values.Select(median => 1 / (1 + (1 / median - 1) * Math.Exp(-settings.Spread * z))).ToList())).ToList();
        return OfHistories([.. settings.Lists.Keys], history => people.Sum(kind => kind.Weight * RandomTables.ChanceOf(history, kind.Chances)), population);
    }

    /// <param name="plan">Its first analysis is the truth.</param>
    /// <param name="population">Null for the estimated total.</param>
    /// <param name="cancellation">Stops the fit.</param>
    public static (TableSource Draw, long Population) Fitted(Plan plan, long? population, CancellationToken cancellation)
    {
        var first = plan.Analyses[0];
        var result = (first with { Pipeline = first.Pipeline is null ? null : first.Pipeline with { Bootstrap = null } }).Run(new(new((ulong)plan.Seed), plan.Level, 1, cancellation));
        if (result.Population is null)
            throw new ArgumentException($"The first analysis of that spec has no estimate to take as the truth. {result.Message}");
        if (result is not { Cells: { } cells, Estimate: { Fitted.IsEmpty: false } estimate } || result.Selection?.Averaged == true
            || (Slices.FeaturesOf(cells) & (DataFeatures.UnlinkedLists | DataFeatures.MissingTags)) != 0)
            throw new ArgumentException("The first analysis of that spec must give fitted counts of distinct people, with no 'by' or 'average'. Put a log-linear model or a Markov chain first.");
        var total = population ?? (long)Math.Round(estimate.Population);
        return (RandomTables.Multinomial(cells.WithCounts(estimate.Fitted.AsSpan()), Math.Max(0, estimate.Population - estimate.Fitted.Sum()), total), total);
    }

    private static TableSource OfHistories(IReadOnlyList<string> lists, Func<ListSet, double> weight, long population)
    {
        if (lists.Count is < 2 or > MostLists)
            throw new ArgumentException($"This truth takes from 2 to {MostLists} lists, and has {lists.Count}.");
        var cells = new Dataset(lists, []).Dense();
        double[] weights = [.. cells.Cells.Select(cell => weight(cell.On))];
        return double.IsFinite(weights.Sum()) ? RandomTables.Multinomial(cells.WithCounts(weights), weight(default), population)
            : throw new ArgumentException("The coefficients add up to more than a number can hold. Make them smaller.");
    }
}
