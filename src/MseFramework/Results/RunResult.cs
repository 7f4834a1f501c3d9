using System.Text.Json.Nodes;
using MseFramework.Data;
using MseFramework.Resampling;
using MseFramework.Specs;

namespace MseFramework.Results;

/// <summary>Everything that one spec gave.</summary>
internal sealed record RunResult(string? Title, long Seed, double Level, IReadOnlyDictionary<string, string> Versions,
    LoadedData Data, IReadOnlyList<AnalysisResult> Results)
{
    /// <summary>Counts below this are hidden in every output; 0 hides none.</summary>
    public long Mask { get; init; }
}

/// <summary>One analysis, with the same members whatever the estimator and however it ended.</summary>
internal sealed record AnalysisResult(Status Status, double Observed)
{
    public string Name { get; init; } = "";

    public string Estimator { get; init; } = "";

    /// <summary>Why there is no estimate.</summary>
    public string? Message { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public double? Population { get; init; }

    public bool IsLowerBound { get; init; }

    public double? StandardError { get; init; }

    public Interval? Interval { get; init; }

    public string? Model { get; init; }

    /// <summary>Every interaction, implied ones too.</summary>
    public IReadOnlyList<string> Terms { get; init; } = [];

    public IReadOnlyList<Parameter> Parameters { get; init; } = [];

    public Goodness? Goodness { get; init; }

    public IReadOnlyList<CriterionValue> Criteria { get; init; } = [];

    public SelectionSummary? Selection { get; init; }

    public BootstrapSummary? Bootstrap { get; init; }

    public IReadOnlyList<StratumResult> Strata { get; init; } = [];

    public JsonObject? Details { get; init; }

    /// <summary>The bootstrap's totals, which are not part of the result document.</summary>
    public Replicates? Replicates { get; init; }

    /// <summary>The plugin's own estimate, for what the report draws and the document leaves out.</summary>
    public Estimate? Estimate { get; init; }

    /// <summary>The data over the cells of <see cref="Estimate.Fitted"/>.</summary>
    public Dataset? Cells { get; init; }

    public EstimatorInfo? Info { get; init; }

    /// <summary>The estimator's options as the spec gives them, if it does.</summary>
    public Mapping? Options { get; init; }

    /// <summary>Computed only for a report.</summary>
    public IReadOnlyList<ListLeftOut> ListsLeftOut { get; init; } = [];

    public AnalysisResult Warn(params IEnumerable<string> warnings) => this with { Warnings = [.. Warnings, .. warnings] };
}

internal sealed record CriterionValue(string Name, double Value);

/// <param name="Levels">The stratum's level of each factor, by the factor's name.</param>
/// <param name="Result">Its share of a joint model, or its own analysis.</param>
internal sealed record StratumResult(IReadOnlyDictionary<string, string> Levels, AnalysisResult Result)
{
    public double? Exposure { get; init; }
}

/// <param name="Search">The search, or <c>candidates</c>.</param>
/// <param name="Criterion">What ranked the models.</param>
/// <param name="Considered">The models tried; for an exhaustive search, all that there are.</param>
/// <param name="Fitted">Those of them that no bound ruled out.</param>
/// <param name="WithoutEstimate">Those fitted that have no estimate.</param>
/// <param name="Averaged">Whether the total is the weighted mean over the models.</param>
/// <param name="Best">The best few, in order.</param>
/// <param name="Steps">The path of a stepwise search.</param>
internal sealed record SelectionSummary(string Search, string Criterion, long Considered, long Fitted, long WithoutEstimate, bool Averaged,
    IReadOnlyList<RankedModel> Best, IReadOnlyList<SearchStep> Steps)
{
    /// <summary>The best of the models fitted, as many as a plot can show.</summary>
    public IReadOnlyList<ModelPoint> Cloud { get; init; } = [];

    public SelectSettings Settings { get; init; } = new();
}

internal sealed record ModelPoint(double Criterion, double Population);

/// <summary>The same analysis, without its bootstrap, on the data less one list.</summary>
internal sealed record ListLeftOut(string List, AnalysisResult Result);

internal sealed record RankedModel(
    string Model, IReadOnlyList<string> Terms, double Population, double Criterion, double? Weight, bool Chosen);

/// <param name="Term">What was added or dropped.</param>
/// <param name="Added">Which of the two.</param>
/// <param name="Value">The criterion after the step, or the term's p-value.</param>
internal sealed record SearchStep(string Term, bool Added, double Value);

/// <param name="Replicates">How many resamples were drawn.</param>
/// <param name="Resample">How they were drawn.</param>
/// <param name="WithoutEstimate">Those with no estimate.</param>
/// <param name="Diverged">Those of them whose total grew without bound, which count as +∞.</param>
/// <param name="ModelsChosen">The most frequent choices, when each resample selects again.</param>
internal sealed record BootstrapSummary(
    int Replicates, string Resample, int WithoutEstimate, int Diverged, IReadOnlyList<ChosenModel> ModelsChosen)
{
    /// <summary>The spread of the finite totals.</summary>
    public double? StandardError { get; init; }

    /// <summary>How far each limit would move under another seed, as a standard deviation.</summary>
    public (double Lower, double Upper)? MonteCarloError { get; init; }

    public double? BiasCorrection { get; init; }

    public double? Acceleration { get; init; }

    public int DistinctModels { get; init; }
}

internal sealed record ChosenModel(string Model, IReadOnlyList<string> Terms, int Count);
