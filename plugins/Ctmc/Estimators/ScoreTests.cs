namespace MseFramework.Plugins.Ctmc;

/// <summary>Foresees what each of several further terms would do to a fitted chain, from one differentiation.</summary>
/// <remarks>
/// Rao's score statistic S is the fall in deviance if the likelihood were quadratic, and errs more the longer the
/// step δ that it implies. The fall is taken to be at most S (1.1 + min(|δ|, 1.5)) + 0.2. That is a margin found
/// by trial, not a theorem: the likelihood is not concave.
/// </remarks>
internal sealed class ScoreTests
{
    private readonly SymmetricSystem all = new();
    private readonly SymmetricSystem fitted = new();
    private double[] score = [];
    private double[] step = [];

    /// <param name="likelihood">Evaluated at the fit, with a further column for each term.</param>
    /// <param name="parameters">How many columns the fit has.</param>
    /// <param name="terms">How many follow them.</param>
    public void Prepare(ChainLikelihood likelihood, int parameters, int terms)
    {
        var size = parameters + terms;
        if (score.Length < size)
        {
            score = new double[2 * size];
            step = new double[2 * size];
        }
        likelihood.Differentiate(score.AsSpan(0, size), step.AsSpan(0, size), observed: false);
        all.Reset(size);
        likelihood.AddInformation(all, observed: false);
        fitted.Reset(parameters);
        for (var j = 0; j < parameters; j++)
            all.Row(j)[..parameters].CopyTo(fitted.Row(j));
        fitted.Factor(1e-12);
    }

    /// <summary>δ for the term last asked about: each fitted parameter's change, then the term's own.</summary>
    public ReadOnlySpan<double> Step => step.AsSpan(0, fitted.Size + 1);

    /// <summary>Its largest entry in size.</summary>
    public double StepLength { get; private set; }

    /// <returns>In log-likelihood; +∞ if the fitted terms leave too little information about this one.</returns>
    public double MostGain(int term)
    {
        var own = fitted.Size + term;
        for (var j = 0; j < fitted.Size; j++)
            step[j] = all.Row(j)[own];
        fitted.Solve(step);
        var unexplained = all.Row(own)[own];
        for (var j = 0; j < fitted.Size; j++)
            unexplained -= step[j] * all.Row(j)[own];
        StepLength = double.PositiveInfinity;
        if (!(unexplained > 1e-8 * all.Row(own)[own]))
            return double.PositiveInfinity;

        var coefficient = score[own] / unexplained;
        step[fitted.Size] = coefficient;
        StepLength = Math.Abs(coefficient);
        for (var j = 0; j < fitted.Size; j++)
        {
            step[j] *= -coefficient;
            StepLength = Math.Max(StepLength, Math.Abs(step[j]));
        }
        var statistic = score[own] * coefficient;
        return (statistic * (1.1 + Math.Min(StepLength, 1.5)) + 0.2) / 2;
    }
}
