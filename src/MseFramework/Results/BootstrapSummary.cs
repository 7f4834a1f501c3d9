using System.Text.Json.Serialization;

namespace MseFramework;

/// <summary>The part of a result that comes from <c>bootstrap</c>.</summary>
public sealed record BootstrapSummary
{
    internal BootstrapSummary()
    {
    }

    /// <summary>How many resamples were drawn.</summary>
    public int Replicates { get; internal init; }

    /// <summary>How they were drawn.</summary>
    public string Resample { get; internal init; } = "";

    /// <summary>Those with no estimate.</summary>
    public int WithoutEstimate { get; internal init; }

    /// <summary>Those of them whose total grew without bound, which count as +∞.</summary>
    public int Diverged { get; internal init; }

    /// <summary>The totals in rising order, without the resamples that have none. A stratum's are not kept.</summary>
    public IReadOnlyList<double> Totals { get; internal init; } = [];

    /// <summary>The spread of the finite totals.</summary>
    public double? StandardError { get; internal init; }

    /// <summary>How far each limit would move under another seed, as a standard deviation.</summary>
    public (double Lower, double Upper)? MonteCarloError { get; internal init; }

    /// <summary>BCa's z₀.</summary>
    public double? BiasCorrection { get; internal init; }

    /// <summary>BCa's a.</summary>
    public double? Acceleration { get; internal init; }

    /// <summary>How many different models the resamples chose.</summary>
    public int DistinctModels { get; internal init; }

    /// <summary>The most frequent choices, when each resample selects again.</summary>
    public IReadOnlyList<ChosenModel> ModelsChosen { get; internal init; } = [];
}

/// <summary>A model that some resamples chose.</summary>
public sealed class ChosenModel
{
    [JsonConstructor]
    internal ChosenModel()
    {
    }

    /// <summary>The model in a few words.</summary>
    [JsonInclude]
    public string Model { get; internal init; } = "";

    /// <summary>Every interaction, implied ones too.</summary>
    [JsonInclude]
    public IReadOnlyList<string> Terms { get; internal init; } = [];

    /// <summary>How many chose it.</summary>
    [JsonInclude]
    public int Count { get; internal init; }
}
