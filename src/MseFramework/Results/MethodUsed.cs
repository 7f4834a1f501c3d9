namespace MseFramework;

/// <summary>The part of a result that says which estimator gave it.</summary>
public sealed class MethodUsed
{
    internal MethodUsed(Dataset data) => Data = data;

    /// <summary>The estimator's id.</summary>
    public string Estimator { get; internal init; } = "";

    /// <summary>The data that it was given, whole. They lack any rows that only this analysis had to drop.</summary>
    public Dataset Data { get; }

    /// <summary>The people in those data; of several linkages or imputations, in the one that has fewest.</summary>
    public double Observed { get; internal init; }

    /// <summary>What it says of itself; null if it could not be loaded.</summary>
    public EstimatorInfo? Info { get; internal init; }

    /// <summary>Its options as the spec gives them; null if the spec gives none.</summary>
    public string? Options { get; internal init; }

    /// <summary>What the spec says of this analysis in words, such as why a comparison chose its stages.</summary>
    public string? Note { get; internal init; }

    /// <summary>What each stage from a plugin says of itself, by its id.</summary>
    public IReadOnlyDictionary<string, string> PluginStages { get; internal init; } = new Dictionary<string, string>();
}
