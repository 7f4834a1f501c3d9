using MseFramework.Data;
using MseFramework.Execution;
using MseFramework.Planning;
using MseFramework.Plugins;
using MseFramework.Results;

namespace MseFramework;

/// <summary>A spec that has passed every check, with its data read. Nothing has been fitted yet.</summary>
public sealed class Plan
{
    private readonly int threads;

    internal Plan(LoadedData data, IReadOnlyList<PlannedAnalysis> analyses, int threads)
    {
        Reading = new(data);
        Analyses = analyses;
        this.threads = threads;
        var settings = data.Settings;
        ReadsOnce = IsStream(settings.File) || settings.Files?.Values.Any(IsStream) == true;
    }

    /// <summary>The spec. For a comparison, it is the one that was written for it.</summary>
    public string SpecText { get; internal init; } = "";

    /// <summary>The data, and how they were read.</summary>
    public DataSummary Reading { get; }

    /// <summary>The count below which the spec wants counts hidden; 0 if it has no mask.</summary>
    public long Mask { get; internal init; }

    internal string? Title { get; init; }

    internal Messages Messages { get; init; } = Messages.None;

    /// <summary>Whether the data came from where no other process can read them.</summary>
    internal bool ReadsOnce { get; }

    internal long Seed { get; init; }

    internal double Level { get; init; }

    internal double Per { get; init; } = 1;

    internal IReadOnlyList<PlannedAnalysis> Analyses { get; }

    internal Dictionary<string, string> Versions => Analyses.SelectMany(planned => planned.Analysis.Versions)
        .Prepend((Id: "mse", Version: PluginCatalog.HostVersion))
        .DistinctBy(version => version.Id)
        .ToDictionary();

    /// <summary>Runs every analysis. One that fails, or has no estimate, keeps its place among the results.</summary>
    public MseResult Run(IProgress<RunProgress>? progress = null, CancellationToken cancellation = default)
    {
        var results = new AnalysisResult?[Analyses.Count];
        foreach (var i in RunningOrder())
            results[i] = RunOne(Analyses[i], Analyses[i].Report, progress, cancellation);
        return ResultOf(results, isComplete: true);
    }

    /// <summary>A run that can be watched, cancelled without loss, resumed, or spread over several machines.</summary>
    /// <param name="withSensitivity">Whether it ends with the checks that a report shows.</param>
    public PlanRun NewRun(bool withSensitivity = false) => new(this, withSensitivity, Messages);

    /// <summary>Says what each analysis can make of the data, and fits nothing.</summary>
    public DataCheck Check(CancellationToken cancellation = default) => Invariant.Run(() =>
    {
        var findings = Reading.Warnings.Select(warning => warning.ToString()).ToList();
        var verdicts = Analyses.Select(planned => planned.Reported(VerdictOf(planned))).ToList();
        return new DataCheck(Reading, verdicts, [.. findings.Distinct()]);

        AnalysisResult VerdictOf(PlannedAnalysis planned)
        {
            try
            {
                findings.AddRange(planned.Findings(cancellation));
                findings.AddRange(planned.Rating?.Foresee(planned.Analysis.By).Select(notice => $"{notice}") ?? []);
                return planned.Verdict ?? new(Status.Ok, planned.Data.Total);
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                return planned.Analysis.Use.Failure(PluginFaults.Describe(error), planned.Data);
            }
        }
    });

    // Every analysis starts from the same seed, so adding one to a spec does not move the others.
    internal RunContext Context(CancellationToken cancellation) =>
        new() { Seed = new((ulong)Seed), Level = Level, Threads = threads, Cancellation = cancellation };

    /// <summary>The positions of the analyses, with any that leads first.</summary>
    internal List<int> RunningOrder() =>
        [.. Enumerable.Range(0, Analyses.Count).OrderBy(i => Analyses[i].Analysis.Estimator.Info?.Leads != true)];

    internal AnalysisResult Masked(AnalysisResult result) => Mask == 0 ? result : new Masking(Mask).Apply(result);

    /// <param name="results">For each analysis, its result; null if it has not finished.</param>
    /// <param name="isComplete">Whether the run came to its end.</param>
    internal MseResult ResultOf(AnalysisResult?[] results, bool isComplete)
    {
        var finished = Analyses.Where((_, i) => results[i] is not null).ToList();
        return new(Reading, [.. results.OfType<AnalysisResult>()], AddSensitivity)
        {
            Title = Title,
            Seed = Seed,
            Level = Level,
            Per = Per,
            Mask = Mask,
            SpecText = SpecText,
            Versions = Versions,
            IsComplete = isComplete,
            Unfinished = [.. Analyses.Except(finished).Select(planned => planned.Analysis.Name)],
        };

        List<AnalysisResult> AddSensitivity(
            IReadOnlyList<AnalysisResult> plain, IProgress<RunProgress>? progress, CancellationToken cancellation) =>
        [
            .. finished.Zip(plain, (planned, result) =>
                RunOne(planned, context => planned.AddSensitivity(result, context), progress, cancellation)),
        ];
    }

    private static bool IsStream(string? file) =>
        file is "-" or "/dev/stdin" || file?.StartsWith("/dev/fd/", StringComparison.Ordinal) == true;

    private AnalysisResult RunOne(
        PlannedAnalysis planned,
        Func<RunContext, AnalysisResult> run,
        IProgress<RunProgress>? progress,
        CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var context = Context(cancellation) with { Progress = progress.Under(planned.Analysis.Name) };
        return Invariant.Run(() => run(context));
    }
}
