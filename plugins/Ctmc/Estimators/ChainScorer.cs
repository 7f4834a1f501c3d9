using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace MseFramework.Plugins.Ctmc;

/// <summary>
/// One thread's workspace for fitting chains. Each fit starts from the parent model's, or else from independent lists.
/// </summary>
internal sealed class ChainScorer(Chain chain, Likelihood kind) : IFittedScorer, IScreeningScorer
{
    // A logarithm that a weaker penalty would move by more than this has no finite estimate.
    private const double DivergentParameterShift = 0.2;
    private const double DivergentUnseenShift = 0.05;

    // A longer step may overshoot, and only the fit itself knows how to shorten one.
    private const double LongestTrustedStep = 1;

    private readonly double[] margins = new double[Math.Max(4, 1 << chain.Lists)];
    private readonly double[] startingLogRates = new double[chain.Lists];
    private readonly WarmStarts warmStarts = new();
    private readonly ScoreTests scoreTests = new();
    private double[] theta = [];
    private double saturatedLogLikelihood;

    // How θ would move if the penalty allowed rates e times as high.
    private double[] thetaShift = [];

    public ChainLikelihood Likelihood { get; } = new(chain);

    public PopulationFit Fit { get; } = new() { PrefersScoring = true };

    /// <summary>The terms of the last model that have a parameter; the others have a factor of exactly 0.</summary>
    public List<Term> FreeTerms { get; } = [];

    public Span<double> Theta => theta.AsSpan(0, FreeTerms.Count);

    public FitEnd End { get; private set; }

    public double Observed => margins[0];

    /// <summary>The limit of a parameter that is running off with some rate: 0 or +∞. Null for any other.</summary>
    public double? LimitOf(int column)
    {
        if (Math.Abs(thetaShift[column]) <= DivergentParameterShift)
            return null;
        return thetaShift[column] > 0 ? double.PositiveInfinity : 0;
    }

    public void Load(ReadOnlySpan<double> counts)
    {
        counts.CopyTo(Likelihood.Counts.AsSpan(1));
        margins.AsSpan().Clear();
        for (var i = 0; i < counts.Length; i++)
            margins[chain.States[i + 1].Mask] = counts[i];
        Lattice.SumOverSupersets(margins);
        saturatedLogLikelihood = Poisson.SaturatedLogLikelihood(counts);
        warmStarts.Forget();
        SetStartingRates();
    }

    public void StartFrom(ReadOnlySpan<Term> terms)
    {
        Start(terms);
        if (warmStarts.KnowsMaximum(FreeTerms))
        {
            Likelihood.Evaluate(Theta);
            End = FitEnd.Maximum;
        }
        else
        {
            Maximise();
        }
        if (End == FitEnd.Maximum)
            warmStarts.SetParent(FreeTerms, Theta);
        else
            warmStarts.Forget();
    }

    public Score Score(ReadOnlySpan<Term> terms)
    {
        Start(terms);
        Maximise();
        if (kind == Ctmc.Likelihood.Multinomial && End.HasEstimate() && !MaximiseOverTotal())
            End = FitEnd.NotConverged;
        if (!End.HasEstimate())
            return End.Failure();
        return new(Status.Ok, Observed + Likelihood.Unseen, GoodnessOf(parameters: terms.Length + 1));
    }

    public void MostGains(ReadOnlySpan<Term> model, ReadOnlySpan<Term> added, Span<double> gains)
    {
        gains.Fill(double.PositiveInfinity);
        if (!End.HasEstimate())
            return;
        foreach (var term in added)
            Likelihood.AddColumn(chain.TransitionsOf(term));
        scoreTests.Prepare(Likelihood, FreeTerms.Count, added.Length);
        for (var i = 0; i < added.Length; i++)
        {
            if (HasEmptyMargin(added[i]))
                continue;
            // A rate that the penalty holds back may come free.
            gains[i] = scoreTests.MostGain(i) + Likelihood.Penalty.LogLikelihoodLost;
            if (End == FitEnd.Maximum && scoreTests.StepLength < LongestTrustedStep)
                warmStarts.Expect(added[i], scoreTests.Step);
        }
    }

    public void GetFitted(Span<double> fitted)
    {
        var total = Observed + Likelihood.Unseen;
        for (var i = 0; i < fitted.Length; i++)
            fitted[i] = total * Likelihood.Probabilities[i + 1];
    }

    /// <summary>Refits the last model with the number unseen, f0, taken as known.</summary>
    /// <returns>
    /// The multinomial log-likelihood less the saturated Poisson one, which is g(n + f0) − g(f0) − D/2 with g as in
    /// <see cref="Poisson.Remainder"/>; null if the fit fails.
    /// </returns>
    public double? Profile(double unseen)
    {
        Likelihood.KnownUnseen = unseen;
        var total = Observed + unseen;
        var end = Fit.Run(Likelihood, Theta, total);
        return end.HasEstimate() ? Poisson.Remainder(total) - Poisson.Remainder(unseen) - Fit.Value : null;
    }

    /// <summary>
    /// An independent list of size n_j has λ_j = −ln(1 − n_j/N). Petersen's estimate pooled over the pairs,
    /// Σ n_a n_b / (Σ n_ab + ½), puts N in the right range.
    /// </summary>
    private void SetStartingRates()
    {
        var products = 0.0;
        var overlaps = 0.5;
        for (var a = 0; a < chain.Lists; a++)
        {
            for (var b = 0; b < a; b++)
            {
                products += margins[1 << a] * margins[1 << b];
                overlaps += margins[(1 << a) | (1 << b)];
            }
        }
        var roughTotal = Math.Max(1.1 * Observed, products / overlaps);
        for (var list = 0; list < chain.Lists; list++)
        {
            var rate = -Math.Log(1 - margins[1 << list] / roughTotal);
            startingLogRates[list] = Math.Log(rate);
        }
    }

    private void Start(ReadOnlySpan<Term> terms)
    {
        SetModel(terms);
        warmStarts.Suggest(FreeTerms, Theta);
    }

    /// <summary>Maximises the Poisson likelihood, and sets <see cref="End"/>.</summary>
    private void Maximise()
    {
        if (Observed == 0)
        {
            End = FitEnd.Vanished;
            return;
        }

        End = Fit.Run(Likelihood, Theta, Observed);
        if (End is FitEnd.Maximum or FitEnd.Boundary or FitEnd.NotIdentifiable)
            End = EndWithoutPenalty();
        if (End == FitEnd.Maximum)
            warmStarts.Remember(FreeTerms, Theta);
        if (End.HasEstimate())
            return;

        // Read this first: the check of identifiability evaluates the likelihood elsewhere.
        var isNobodyUnseen = Likelihood.Unseen < 1e-3;
        if (!Fit.CanIdentifyTotal(Likelihood, FreeTerms.Count))
            End = FitEnd.NotIdentifiable;
        else if (isNobodyUnseen)
            End = FitEnd.Vanished;
    }

    private void SetModel(ReadOnlySpan<Term> terms)
    {
        if (theta.Length < terms.Length)
        {
            theta = new double[2 * terms.Length];
            thetaShift = new double[2 * terms.Length];
        }
        FreeTerms.Clear();
        Likelihood.ClearModel();
        foreach (var term in terms)
        {
            if (HasEmptyMargin(term))
            {
                Likelihood.RuleOut(chain.TransitionsOf(term));
                continue;
            }
            theta[FreeTerms.Count] = StartOf(term);
            FreeTerms.Add(term);
            Likelihood.AddColumn(chain.TransitionsOf(term));
        }
    }

    /// <summary>
    /// A maximum that only the penalty makes is none, so what would happen to the total without it decides the result.
    /// A change ΔU in the score moves θ by I⁻¹ ΔU, and ln f0 by the product of that with ∇ ln f0.
    /// </summary>
    private FitEnd EndWithoutPenalty()
    {
        var shift = thetaShift.AsSpan(0, FreeTerms.Count);
        Likelihood.ScoreChangeFromWeakerPenalty(shift);
        Fit.Information.Solve(shift);
        var logUnseenShift = 0.0;
        var someParameterDiverges = false;
        for (var j = 0; j < shift.Length; j++)
        {
            logUnseenShift += Fit.LogUnseenGradient[j] * shift[j];
            someParameterDiverges |= Math.Abs(shift[j]) > DivergentParameterShift;
        }

        if (logUnseenShift > DivergentUnseenShift)
            return FitEnd.Diverged;
        if (logUnseenShift < -DivergentUnseenShift || Likelihood.Unseen < 1e-100)
            return FitEnd.Vanished;
        if (Likelihood.Penalty.LogLikelihoodLost > 1)
            return FitEnd.NotConverged;
        return someParameterDiverges && End == FitEnd.Maximum ? FitEnd.Boundary : End;
    }

    private bool HasEmptyMargin(Term term)
    {
        foreach (var effect in term.Effects)
        {
            if (margins[effect.Lists.Mask] > 0)
                return false;
        }
        return true;
    }

    private double StartOf(Term term)
    {
        if (term.Order != 1)
            return 0;
        var logRate = startingLogRates[BitOperations.TrailingZeroCount(term.Lists.Mask)];
        return double.IsFinite(logRate) ? logRate : -2;
    }

    /// <summary>
    /// Maximises the multinomial likelihood with N as a parameter (Schaller, Titman and McCrea 2026, section 2.1). The
    /// profile's derivative is ψ(N + 1) − ψ(f0 + 1) + ln p_0, and its root lies below the conditional estimate.
    /// </summary>
    /// <returns>Whether every fit on the way succeeded.</returns>
    private bool MaximiseOverTotal()
    {
        var failed = false;

        // Step down, ever further, until the root is bracketed or f0 is 0.
        var upper = Likelihood.Unseen + 1;
        var lower = upper;
        for (var fall = 0.02; lower > 0 && ProfileDerivative(lower) < 0; fall *= 3)
        {
            upper = lower;
            lower = Math.Max(0, lower * (1 - fall));
        }

        // Solving for f0 as a share of the upper end makes the tolerance relative.
        var root = 0.0;
        if (lower < upper && ProfileDerivative(lower) > 0)
            Brent.TryFindRoot(share => upper * ProfileDerivative(share * upper), lower / upper, 1, 1e-8, 50, out root);

        var estimate = lower < upper ? root * upper : upper;
        failed |= Profile(estimate) is null;
        return !failed;

        double ProfileDerivative(double unseen)
        {
            failed |= Profile(unseen) is null;
            return SpecialFunctions.DiGamma(Observed + unseen + 1) - SpecialFunctions.DiGamma(unseen + 1)
                + Math.Log(Likelihood.Probabilities[0]);
        }
    }

    /// <summary>The Poisson fit of the observed cells alone, without the penalty.</summary>
    private Goodness GoodnessOf(int parameters)
    {
        var halfDeviance = Fit.Value - Likelihood.Penalty.Value;
        if (Likelihood.KnownUnseen is { } unseen)
            halfDeviance -= Poisson.HalfDeviance(unseen, (Observed + unseen) * Likelihood.Probabilities[0]);
        return new(saturatedLogLikelihood - halfDeviance, Math.Max(0, 2 * halfDeviance), parameters);
    }
}
