using MseFramework.Plugins.Ctmc;

namespace MseFramework.Plugins.Tests;

/// <summary>A resample's search skips a term by its foreseen gain, so each is held against the gain of a real fit.</summary>
public class ScreeningTests
{
    public static IEnumerable<object[]> Seeds => Tables.Seeds(12);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_log_linear_term_gains_more_than_its_bound(int seed)
    {
        var table = Tables.Random(new Random(seed), 4 + seed % 4, 300 * seed);
        var steps = Steps(new Numerics.LogLinearFitter(Tables.ToDataset(table)), Tables.ListsOf(table)).ToList();
        Assert.Contains(steps[0], term => double.IsFinite(term.Foreseen));
        Assert.All(steps.SelectMany(step => step), term => Assert.True(term.Gain <= term.Foreseen + 1e-6, $"{term}"));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_best_term_of_a_chain_is_foreseen_to_beat_the_second(int seed)
    {
        var table = Tables.Random(new Random(seed), 4 + seed % 2, 300 * seed);
        var fitter = (Fitter)new CtmcEstimator().Bind(Tables.ToDataset(table), new CtmcOptions());
        var steps = Steps(fitter, Tables.ListsOf(table)).ToList();
        Assert.Contains(steps[0], term => double.IsFinite(term.Foreseen));
        Assert.All(steps, step => Assert.True(step[0].Foreseen >= step[1].Gain, $"{step[0]}, {step[1]}"));
    }

    /// <summary>Three forward steps. Each has the pairs that leave an estimate, the best first.</summary>
    private static IEnumerable<(int Pair, double Gain, double Foreseen)[]> Steps(Fitter fitter, int lists)
    {
        var scorer = (IScreeningScorer)((IFastScoring)fitter).CreateScorer();
        scorer.Load(fitter.Data.Counts.AsSpan());
        var held = Enumerable.Range(0, lists).Select(list => 1 << list).ToList();
        for (var step = 0; step < 3; step++)
        {
            var pairs = Enumerable.Range(1, (1 << lists) - 1).Where(term => Tables.Order(term) == 2).Except(held).ToArray();
            var (model, added) = (Tables.ToTerms(held), Tables.ToTerms(pairs));
            var before = scorer.Score(model).Goodness.Deviance;
            var foreseen = new double[pairs.Length];
            scorer.StartFrom(model);
            scorer.MostGains(model, added, foreseen);
            var found = (
                from i in Enumerable.Range(0, pairs.Length)
                let score = scorer.Score([.. model, added[i]])
                where score.HasEstimate
                orderby score.Goodness.Deviance
                select (pairs[i], (before - score.Goodness.Deviance) / 2, foreseen[i])).ToArray();
            yield return found;
            held.Add(found[0].Item1);
        }
    }
}
