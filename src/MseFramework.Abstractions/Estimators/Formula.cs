namespace MseFramework;

/// <summary>The least plugin: a pure function from a dataset to an outcome.</summary>
/// <typeparam name="TOptions">As for <see cref="Estimator{TOptions}"/>.</typeparam>
public abstract class Formula<TOptions> : Estimator<TOptions> where TOptions : class
{
    /// <summary>Estimates the population, from the data or from a resample of them.</summary>
    protected abstract Outcome Fit(Dataset data, TOptions options);

    /// <summary>Why the formula cannot be used on these data with these options; null if it can.</summary>
    protected virtual Binding? Check(Dataset data, TOptions options) => null;

    /// <inheritdoc/>
    protected sealed override Binding Bind(Dataset data, TOptions options) =>
        Check(data, options) ?? new FormulaFitter(this, data, options);

    private sealed class FormulaFitter(Formula<TOptions> formula, Dataset data, TOptions options) : Fitter(data)
    {
        public override Outcome Fit(FitRequest request) => formula.Fit(Data.WithCounts(request.Counts.Span), options);
    }
}
