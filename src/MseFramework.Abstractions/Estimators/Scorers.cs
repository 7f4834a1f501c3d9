namespace MseFramework;

/// <summary>One thread's workspace for scoring many models on many count vectors, ideally with no allocation.</summary>
public interface IScorer
{
    /// <summary>
    /// Takes new counts and forgets all earlier fits, so that no score depends on which vectors this thread saw before.
    /// </summary>
    void Load(ReadOnlySpan<double> counts);

    /// <summary>Fits the model of exactly these terms. It must agree with <see cref="Fitter.Fit"/>.</summary>
    Score Score(ReadOnlySpan<Term> terms);

    /// <summary>
    /// Says that the next models differ from this one by a term, so that their fits can start from its fit.
    /// </summary>
    void StartFrom(ReadOnlySpan<Term> terms)
    {
    }
}

/// <summary>
/// A scorer that can bound whole families of models, so that an exhaustive search can pass over them and stay exact.
/// </summary>
public interface IBoundingScorer : IScorer
{
    /// <summary>
    /// A fit that no submodel of this model can beat, even if the model has no estimate. Its parameter count is
    /// ignored.
    /// </summary>
    Goodness BestFitWithin(ReadOnlySpan<Term> terms);

    /// <summary>A number of parameters that no model holding these terms can go below.</summary>
    int FewestParameters(ReadOnlySpan<Term> terms);
}

/// <summary>
/// A scorer that can tell, without fitting them, which terms have no chance in a forward step. The search of a resample
/// then fits only the others.
/// </summary>
public interface IScreeningScorer : IScorer
{
    /// <summary>Is called right after <see cref="IScorer.StartFrom"/>, whose model has an estimate.</summary>
    /// <param name="model">That model.</param>
    /// <param name="added">The terms, each of which might be added to it alone.</param>
    /// <param name="gains">
    /// Receives the most that each could add to the log-likelihood; +∞ if that is unknown, or it adds no parameter.
    /// </param>
    void MostGains(ReadOnlySpan<Term> model, ReadOnlySpan<Term> added, Span<double> gains);
}

/// <summary>A scorer that can test a term without fitting it. It gains <c>criterion: p-value</c>.</summary>
public interface ITestingScorer : IScorer
{
    /// <summary>The log p-value for adding this term to the model last scored, which had an estimate.</summary>
    double LogPValue(Term term);
}

/// <summary>A scorer that gives its fitted counts, so that a test of fit by simulation needs no full fits.</summary>
public interface IFittedScorer : IScorer
{
    /// <summary>Writes <see cref="Estimate.Fitted"/> for the model last scored, which had an estimate.</summary>
    void GetFitted(Span<double> fitted);
}
