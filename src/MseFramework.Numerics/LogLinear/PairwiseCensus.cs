using System.Runtime.InteropServices;

namespace MseFramework.Numerics;

/// <summary>Finds which of the 2^(k(k−1)/2) models of pairs have no estimate (Chan, Silverman and Vincent 2021, section 2.7).</summary>
/// <remarks>
/// Dropping a term removes a column or restores some rows, and neither opens a new direction of escape. So every submodel of a model
/// with a unique estimate has one too, and one check of a family's largest or smallest member often settles the whole family.
/// </remarks>
internal sealed class PairwiseCensus
{
    private const int MostLists = 12, MostEmptyPairs = 20, Shown = 5;
    private const long CellBudget = 1 << 26;

    private readonly Dataset data;
    private readonly LogLinearScorer scorer;
    private readonly CancellationToken cancellation;
    private readonly Term[] pairs;
    private readonly List<Term> model;
    private readonly List<string> examples = [];
    private readonly int mainEffects;
    private long checksLeft;

    public PairwiseCensus(LogLinearFitter fitter, CancellationToken cancellation)
    {
        (data, scorer, this.cancellation) = (fitter.Data, new LogLinearScorer(fitter), cancellation);
        scorer.Load(data.Counts.AsSpan());
        var lists = Enumerable.Range(0, data.Lists.Length);
        pairs = data.Lists.Length < 3 ? [] : [.. from a in lists from b in lists where a < b select new Term(ListSet.Of(a, b))];
        model = [.. lists.Select(list => new Term(ListSet.Of(list))),
            .. data.Factors.Select((_, factor) => new Term([new Effect(default) { Factors = [new(factor)] }]))];
        (mainEffects, checksLeft) = (model.Count, CellBudget / scorer.Table.Length);
    }

    public IEnumerable<string> Report()
    {
        var empty = pairs.Count(pair => data.Margin(pair.Lists) == 0);
        var models = pairs.Length <= 40 ? $"{1L << pairs.Length:N0}" : $"2^{pairs.Length}";
        if (pairs.Length > 0)
            yield return $"{empty} of the {pairs.Length} pairs of lists have nobody in common.";

        if (!HasEstimate(pairs.Length))
            yield return "No log-linear model has an estimate, not even that of independent lists.";
        else if (pairs.Length == 0)
            yield return "Two lists allow one log-linear model, independence, and it has an estimate.";
        else if (data.Lists.Length <= MostLists && HasEstimate(0))
            yield return $"All {models} pairwise log-linear models have an estimate.";
        else if (data.Lists.Length > MostLists || empty > MostEmptyPairs)
        {
            yield return $"The check of all {models} pairwise log-linear models was skipped, as it is above {MostEmptyPairs} empty pairs " +
                $"or {MostLists} lists. Each model is still checked when it is fitted.";
        }
        else
        {
            var failing = CountFailing(0);
            yield return $"{(checksLeft < 0 ? "At least " : "")}{failing:N0} of the {models} pairwise log-linear models " +
                $"{(failing == 1 ? "has" : "have")} no estimate: {string.Join("; ", examples)}" +
                (failing > examples.Count ? $"; and {failing - examples.Count:N0} more." : ".");
        }
    }

    /// <summary>
    /// The failing models that add pairs from <paramref name="next"/> on, given that adding none succeeds and adding all fails.
    /// </summary>
    private double CountFailing(int next)
    {
        if (checksLeft < 0)
            return 0;
        var without = HasEstimate(next + 1) ? 0 : CountFailing(next + 1);
        model.Add(pairs[next]);
        var with = HasEstimate(pairs.Length) ? CountFailing(next + 1) : AllFail(next + 1);
        model.RemoveAt(model.Count - 1);
        return without + with;
    }

    private double AllFail(int next)
    {
        var count = Math.Pow(2, pairs.Length - next);
        for (var extra = 0; extra < count && examples.Count < Shown; extra++)
        {
            var terms = model.Skip(mainEffects).Concat(pairs.Skip(next).Take(8).Where((_, i) => (extra >> i & 1) != 0));
            examples.Add($"[{string.Join(", ", terms.Select(term => term.NameIn(data)))}]");
        }
        return count;
    }

    /// <summary>Whether the current model has an estimate once every pair from <paramref name="next"/> on is added.</summary>
    private bool HasEstimate(int next)
    {
        cancellation.ThrowIfCancellationRequested();
        checksLeft--;
        var length = model.Count;
        model.AddRange(pairs.AsSpan(next));
        var status = scorer.Check(CollectionsMarshal.AsSpan(model));
        model.RemoveRange(length, model.Count - length);
        return status == Status.Ok;
    }
}
