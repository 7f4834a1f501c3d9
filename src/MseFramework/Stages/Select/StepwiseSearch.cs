using System.Numerics;
using System.Runtime.InteropServices;

namespace MseFramework.Stages;

/// <summary>The searches that add or drop one term at a time. One instance is one thread's workspace.</summary>
/// <remarks>
/// The searches by a criterion follow Schaller, Titman and McCrea (2026, section 3.2). Every model on the way is
/// hierarchical, and one without an estimate is no candidate.
/// </remarks>
internal sealed class StepwiseSearch(SearchPlan plan, TermSpace space, Evaluator evaluator, Tally tally)
{
    private readonly Ranking neighbours = new(space);
    private readonly Prospects prospects = new(space, tally);
    private readonly HashSet<ulong> held = [];
    private readonly List<ulong> free = [];

    // The fingerprints of the models already recorded in the tally.
    private readonly HashSet<ulong> seen = [];

    // The terms that the next step may add or drop.
    private readonly List<ulong> moves = [];
    private readonly List<Term> trial = [];
    private readonly List<double> logPValues = [];

    /// <summary>Whether only the winner is wanted, so that the models which cannot win need not be fitted.</summary>
    public bool Screens { get; set; }

    /// <summary>The model reached so far.</summary>
    public Ranked Current { get; } = new();

    /// <summary>The masks of the terms beyond the fixed ones, in the order in which they entered.</summary>
    public IReadOnlyList<ulong> Free => free;

    /// <summary>
    /// Told of each step: the term, whether it was added, and the criterion after it or the term's p-value.
    /// </summary>
    public Action<Term, bool, double>? OnStep { get; set; }

    private ReadOnlySpan<Term> Trial => CollectionsMarshal.AsSpan(trial);

    public void StartSmallest()
    {
        seen.Clear();
        Restart();
        ScoreCurrent();
    }

    public void StartAllPairs()
    {
        seen.Clear();
        Restart();
        FindPairs();
        foreach (var mask in moves)
            Toggle(mask);
        ScoreCurrent();
        if (double.IsFinite(Current.Value) || BestDrop() is not null)
            return;

        // Sparse data often leave every model near all pairs without an estimate. Climb to the largest that has one.
        Restart();
        ScoreCurrent();
        FindPairs();
        while (BestMove() is { } best)
        {
            Move(best);
            FindPairs();
        }
    }

    /// <summary>Adds the term that lowers the criterion most, while it falls by more than the improvement.</summary>
    public void Forward(double improvement)
    {
        space.FindAddable(held, moves);
        while (BestAddition(improvement) is { } best && Current.Value - best.Value > improvement + evaluator.TieWidth)
        {
            Move(best);
            space.FindAddable(held, moves);
        }
    }

    /// <summary>Drops the term whose removal lowers the criterion most, while the criterion does not rise.</summary>
    public void Backward()
    {
        // A tie goes to the model with fewer terms.
        while (BestDrop() is { } best && best.Value <= Current.Value + evaluator.TieWidth)
            Move(best);
    }

    /// <summary>
    /// Adds the pair with the smallest p-value that leaves an estimate, while that p-value is at most the threshold
    /// (Chan, Silverman and Vincent 2021, section 3.2).
    /// </summary>
    /// <remarks>
    /// The scorer gives the p-values. In that paper (section 3.1), a pair with y people on both lists has
    /// <code>
    /// p = min(P(Y ≤ y), P(Y ≥ y)),
    /// </code>
    /// where Y is Poisson with the mean that the model without the pair fits to that overlap.
    /// </remarks>
    public void ForwardByPValue(double threshold)
    {
        var tester = (ITestingScorer)evaluator.Scorer!;
        var logThreshold = Math.Log(threshold);
        if (!Current.Score.HasEstimate)
            return;
        do
        {
            space.FindAddable(held, moves);
            logPValues.Clear();
            foreach (var mask in moves)
                logPValues.Add(tester.LogPValue(space[mask]));
        }
        while (TryAddMostSignificant(logThreshold));
    }

    /// <returns>False if no pair that passes the threshold leaves an estimate.</returns>
    private bool TryAddMostSignificant(double logThreshold)
    {
        for (var smallest = SmallestLogPValue(); smallest <= logThreshold; smallest = SmallestLogPValue())
        {
            // Try each pair that ties for the smallest p-value, and strike it off.
            neighbours.Reset(1, evaluator.TieWidth);
            for (var i = 0; i < moves.Count; i++)
            {
                if (logPValues[i] > smallest + evaluator.TieWidth)
                    continue;
                var (score, _) = ScoreNeighbour(moves[i]);
                neighbours.Offer(Trial, null, score, score.HasEstimate ? 0 : double.PositiveInfinity);
                logPValues[i] = double.PositiveInfinity;
            }
            if (neighbours.Winner() is not { } best)
                continue;
            Move(best, Math.Exp(smallest));

            // The next p-values come from the model last scored.
            if (!Trial.SequenceEqual(Current.Span, ReferenceEqualityComparer.Instance))
                evaluator.Score(Current.Span);
            return true;
        }
        return false;
    }

    private double SmallestLogPValue()
    {
        var smallest = double.PositiveInfinity;
        foreach (var value in logPValues)
            smallest = Math.Min(smallest, value);
        return smallest;
    }

    private void Restart()
    {
        free.Clear();
        held.Clear();
        foreach (var mask in space.Fixed)
            held.Add(mask);
    }

    private void FindPairs()
    {
        space.FindAddable(held, moves);
        moves.RemoveAll(mask => BitOperations.PopCount(mask) != 2);
    }

    private Ranked? BestDrop()
    {
        moves.Clear();
        foreach (var mask in free)
        {
            var isImplied = false;
            foreach (var other in free)
                isImplied |= other != mask && (other & mask) == mask;
            if (!isImplied)
                moves.Add(mask);
        }
        return BestMove();
    }

    /// <summary>The same as <see cref="BestMove"/>, if that improves by enough.</summary>
    private Ranked? BestAddition(double improvement)
    {
        var mayScreen = Screens && moves.Count > 1 && Current.Score.HasEstimate;
        if (!mayScreen || evaluator.Scorer is not IScreeningScorer scorer)
            return BestMove();
        neighbours.Reset(1, evaluator.TieWidth);
        scorer.StartFrom(Current.Span);
        foreach (var (move, least) in prospects.Of(scorer, Current, moves))
        {
            if (least > Math.Min(neighbours.Cutoff, Current.Value - improvement))
                break;
            var (score, value) = ScoreNeighbour(move);
            neighbours.Offer(Trial, null, score, value);
        }
        return neighbours.Winner();
    }

    private Ranked? BestMove()
    {
        neighbours.Reset(1, evaluator.TieWidth);
        if (moves.Count > 0 && Current.Score.HasEstimate)
            evaluator.Scorer?.StartFrom(Current.Span);
        foreach (var mask in moves)
        {
            var (score, value) = ScoreNeighbour(mask);
            neighbours.Offer(Trial, null, score, value);
        }
        return neighbours.Winner();
    }

    private void Move(Ranked best, double? pValue = null)
    {
        tally.NoteTies(neighbours, best);
        var isAdded = best.Terms.Count > Current.Terms.Count;
        foreach (var mask in moves)
        {
            if (Holds(best, space[mask]) != isAdded)
                continue;
            Toggle(mask);
            OnStep?.Invoke(space[mask], isAdded, pValue ?? best.Value);
        }
        Current.Set(best);
    }

    private static bool Holds(Ranked model, Term term)
    {
        foreach (var other in model.Terms)
        {
            if (ReferenceEquals(other, term))
                return true;
        }
        return false;
    }

    private void Toggle(ulong mask)
    {
        if (held.Add(mask))
        {
            free.Add(mask);
            return;
        }
        held.Remove(mask);
        free.Remove(mask);
    }

    private void ScoreCurrent()
    {
        var (score, value) = ScoreNeighbour(0);
        Current.Set(Trial, null, score, value);
    }

    /// <summary>Scores the current model with one term added or dropped, or as it is for a mask of 0.</summary>
    private (Score, double) ScoreNeighbour(ulong toggled)
    {
        trial.Clear();
        trial.AddRange(plan.Smallest.Terms.AsSpan());
        var fingerprint = 0UL;
        foreach (var mask in free)
        {
            if (mask != toggled)
                Include(mask, ref fingerprint);
        }
        if (toggled != 0 && !held.Contains(toggled))
            Include(toggled, ref fingerprint);

        var score = evaluator.Score(Trial);
        var value = tally.ValueOf(score);
        if (seen.Add(fingerprint))
            tally.Record(Trial, null, score, value);
        return (score, value);
    }

    /// <summary>Adds a term to the trial. The fingerprint is a sum of hashes, so it ignores the terms' order.</summary>
    private void Include(ulong mask, ref ulong fingerprint)
    {
        trial.Add(space[mask]);
        fingerprint += new Seed(mask).Child(0).Value;
    }
}
