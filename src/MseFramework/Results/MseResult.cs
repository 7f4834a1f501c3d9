using MseFramework.Results;

namespace MseFramework;

/// <summary>What a spec gave. MseFramework.Reporting turns it into the whole result document, or a report.</summary>
public sealed class MseResult
{
    private readonly SensitivityRun addSensitivity;

    internal MseResult(DataSummary reading, IReadOnlyList<AnalysisResult> results, SensitivityRun addSensitivity)
    {
        Reading = reading;
        Results = results;
        this.addSensitivity = addSensitivity;
    }

    internal delegate IReadOnlyList<AnalysisResult> SensitivityRun(
        IReadOnlyList<AnalysisResult> results, IProgress<RunProgress>? progress, CancellationToken cancellation);

    /// <summary>The spec's title.</summary>
    public string? Title { get; internal init; }

    /// <summary>The seed of every random draw.</summary>
    public long Seed { get; internal init; }

    /// <summary>The coverage of every interval.</summary>
    public double Level { get; internal init; }

    /// <summary>The amount of exposure for which every <see cref="Rate"/> is stated.</summary>
    public double Per { get; internal init; } = 1;

    /// <summary>The count below which the spec wants counts hidden; 0 if it has no mask.</summary>
    public long Mask { get; internal init; }

    /// <summary>The spec that was run.</summary>
    public string SpecText { get; internal init; } = "";

    /// <summary>The versions of <c>mse</c> and of the plugins that were used, by id.</summary>
    public IReadOnlyDictionary<string, string> Versions { get; internal init; } = new Dictionary<string, string>();

    /// <summary>The data, and how they were read.</summary>
    public DataSummary Reading { get; }

    /// <summary>The data as they were read.</summary>
    public Dataset Data => Reading.Dataset;

    /// <summary>Every choice that the reader made, in sentences.</summary>
    public IReadOnlyList<string> Notes => [.. Reading.Notes.Select(note => note.ToString())];

    /// <summary>Each analysis of the spec in full, in its order. Only <see cref="Masked"/> hides anything.</summary>
    public IReadOnlyList<AnalysisResult> Results { get; private set; }

    /// <summary>False if the run was stopped. <see cref="Results"/> then has only the analyses that finished.</summary>
    public bool IsComplete { get; internal init; } = true;

    /// <summary>The names of the others. An incomplete run has none if it lacks only the report's checks.</summary>
    public IReadOnlyList<string> Unfinished { get; internal init; } = [];

    /// <summary>The main figures of the same.</summary>
    public IReadOnlyList<AnalysisSummary> Analyses =>
        [.. Results.Select(result => new AnalysisSummary(result, result.Part<MethodUsed>()!.Estimator))];

    /// <summary>The same with the mask applied to each result. The data are still whole.</summary>
    public MseResult Masked() => Mask == 0 ? this : With([.. Results.Select(new Masking(Mask).Apply)]);

    /// <summary>The same, with the stage <c>sensitivity</c> run for each estimate that lacks it.</summary>
    public MseResult WithSensitivity(
        IProgress<RunProgress>? progress = null, CancellationToken cancellation = default) =>
        With(addSensitivity(Results, progress, cancellation));

    private MseResult With(IReadOnlyList<AnalysisResult> results)
    {
        var copy = (MseResult)MemberwiseClone();
        copy.Results = results;
        return copy;
    }
}
