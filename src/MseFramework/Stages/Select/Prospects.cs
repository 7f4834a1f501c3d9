using System.Runtime.InteropServices;

namespace MseFramework.Stages;

/// <summary>A term that might be added, by its mask, and the lowest criterion that it could give.</summary>
internal readonly record struct Prospect(ulong Move, double Least);

/// <summary>Orders the terms of a forward step by how well each could do, in one thread's workspace.</summary>
internal sealed class Prospects(TermSpace space, Tally tally)
{
    private readonly List<Term> terms = [];
    private double[] gains = [];
    private Prospect[] ordered = [];

    /// <returns>The likeliest first.</returns>
    public ReadOnlySpan<Prospect> Of(IScreeningScorer scorer, Ranked current, List<ulong> moves)
    {
        if (gains.Length < moves.Count)
        {
            gains = new double[2 * moves.Count];
            ordered = new Prospect[2 * moves.Count];
        }
        terms.Clear();
        foreach (var move in moves)
            terms.Add(space[move]);
        scorer.MostGains(current.Span, CollectionsMarshal.AsSpan(terms), gains.AsSpan(0, moves.Count));
        for (var i = 0; i < moves.Count; i++)
        {
            var prospect = new Prospect(moves[i], LeastAfter(current.Score.Goodness, gains[i]));
            var place = i;
            for (; place > 0 && ordered[place - 1].Least > prospect.Least; place--)
                ordered[place] = ordered[place - 1];
            ordered[place] = prospect;
        }
        return ordered.AsSpan(0, moves.Count);
    }

    private double LeastAfter(Goodness fit, double gain) => double.IsFinite(gain)
        ? tally.ValueOf(fit with
        {
            LogLikelihood = fit.LogLikelihood + gain,
            Deviance = fit.Deviance - 2 * gain,
            Parameters = fit.Parameters + 1,
        })
        : double.NegativeInfinity;
}
