namespace MseFramework;

/// <summary>The little that a search or a bootstrap needs from a fit.</summary>
/// <param name="Status">Whether there is an estimate.</param>
/// <param name="Population">The total. Without an estimate: +∞ if it grows without bound, and otherwise 0.</param>
/// <param name="Goodness">The fit, when there is an estimate.</param>
public readonly record struct Score(Status Status, double Population = 0, Goodness Goodness = default)
{
    /// <summary>The score of a model whose total grows without bound.</summary>
    public static Score Diverged => new(Status.NoEstimate, double.PositiveInfinity);

    /// <summary>Whether <see cref="Population"/> is an estimate.</summary>
    public bool HasEstimate => Status == Status.Ok;
}
