namespace MseFramework.Plugins.Classical;

/// <summary>
/// A model for the chance P(h) of each history, fitted by the likelihood conditional on being seen (Sanathanan 1972),
/// or by the full multinomial one once <see cref="KnownUnseen"/> is set. It needs no table of all the histories, so
/// it takes any number of lists.
/// </summary>
internal abstract class CaptureModel(Captures captures) : IPopulationObjective
{
    public double Seen { get; } = captures.Seen;

    public double? KnownUnseen { get; set; }

    /// <summary>The names of the parameters.</summary>
    public List<string> Names { get; } = [];

    /// <summary>The starting values, and then the estimates.</summary>
    public double[] Point { get; protected set; } = [];

    /// <summary>f0 = n P(0) / (1 − P(0)), unless it is known.</summary>
    public double Unseen => KnownUnseen ?? Seen * Math.Exp(LogChanceOf(default)) / ChanceOfBeingSeen;

    /// <summary>1 − P(0), without cancellation.</summary>
    protected abstract double ChanceOfBeingSeen { get; }

    /// <summary>Σ y_h ln P(h) over the people seen, from the model's sufficient statistics.</summary>
    protected abstract double SumOfLogChances { get; }

    /// <summary>ln P(h), at the point last evaluated.</summary>
    public abstract double LogChanceOf(ListSet history);

    /// <summary>Half the deviance, Σ_h y_h ln(y_h / (N P(h))). The unseen are in the sum only if known.</summary>
    public double Evaluate(ReadOnlySpan<double> point)
    {
        MoveTo(point);
        var total = KnownUnseen is { } known ? Seen + known : Seen / ChanceOfBeingSeen;
        var ofSeen = captures.SumOfYLogY - Seen * Math.Log(total) - SumOfLogChances;
        return KnownUnseen is > 0 and var unseen
            ? ofSeen + unseen * (Math.Log(unseen / total) - LogChanceOf(default))
            : ofSeen;
    }

    public abstract void Differentiate(Span<double> descent, Span<double> logUnseen, bool observed);

    public abstract void AddInformation(SymmetricSystem information, bool observed);

    protected abstract void MoveTo(ReadOnlySpan<double> point);
}
