using MseFramework.Data;
using MseFramework.Execution;
using MseFramework.Plugins;
using MseFramework.Results;
using MseFramework.Specs;
using MseFramework.Stages;

namespace MseFramework.Planning;

/// <summary>
/// An analysis tied to its data: its stages wrapped around each other into one procedure, and checked.
/// </summary>
internal sealed class PlannedAnalysis
{
    private const int ReplicatesInPiece = 50;

    private readonly List<IProcedure> withinStrata = [];
    private readonly ByStrata? byStrata;
    private readonly JointStrata? jointStrata;
    private readonly SmallLists? merging;
    private readonly Guarded whole;
    private SensitivityProcedure? sensitivity;

    /// <param name="analysis">The analysis.</param>
    /// <param name="data">Its data, with the factors of <c>by</c> among their own.</param>
    /// <param name="catalog">Has the estimators to suggest in its place.</param>
    /// <param name="source">Where the cells stood in the user's file, if they did.</param>
    public PlannedAnalysis(Analysis analysis, Dataset data, PluginCatalog catalog, LoadedData? source = null)
    {
        Analysis = analysis;
        merging = SmallLists.Of(analysis, data);
        data = merging is null ? data : data.Altered(merging.Apply)!;
        var hasSlopes = analysis.Estimator.Info?.Handles.HasFlag(DataFeatures.Covariates) == true;
        Data = hasSlopes ? data : data.Altered(DatasetStrata.WithoutCovariates)!;
        var binder = new EstimatorBinder(analysis.Use, data, catalog, merging is null ? source : null);
        withinStrata.Add(new FitProcedure(binder, new() { Place = Scalar.BlankAt(analysis.Place) }));
        foreach (var use in analysis.Stages.Where(use => !use.Stage.WrapsStrata))
            withinStrata.Add(Wrap(withinStrata[^1], use));

        IProcedure total = Reviewed(new RivalRanking(withinStrata[^1], Models));
        if (analysis.By.Count > 0 && analysis.Estimator.Info?.JoinsStrata == true)
        {
            total = jointStrata = new(total, analysis.By);
        }
        else if (analysis.By.Count > 0)
        {
            byStrata = new(total, analysis.By)
            {
                NeededLists = [.. analysis.Use.ListNames().Select(option => option.Name.Text)],
                Interval = withinStrata.OfType<FitProcedure>().Last().Settings.Interval,
                Resamples = withinStrata.Exists(procedure => procedure is BootstrapProcedure),
            };
            total = Reviewed(byStrata);
        }
        total = Reviewed(new PooledRuns(total, NeedsImputing) { HasVersions = data.Versions().Count > 1 });
        whole = Guarded(analysis.Stages.Where(use => use.Stage.WrapsStrata).Aggregate(total, Wrap));
    }

    public Analysis Analysis { get; }

    /// <summary>Its data, which stand for all their versions.</summary>
    public Dataset Data { get; }

    /// <summary>The reader's doubts, which go on the result.</summary>
    public IReadOnlyList<Notice> Doubts { get; init; } = [];

    /// <summary>What makes rates of its totals; null if the data have no exposure.</summary>
    public Rating? Rating { get; init; }

    /// <summary>Why it will give no estimate, if that is known without fitting.</summary>
    public AnalysisResult? Verdict { get; private set; }

    private IEnumerable<Notice> Caveats => merging is null ? Doubts : [.. Doubts, merging.Notice];

    /// <summary>How many resamples its bootstrap draws; 0 if it has none.</summary>
    public int Replicates =>
        Analysis.Stages.Select(use => use.Settings).OfType<BootstrapSettings>().FirstOrDefault()?.Replicates ?? 0;

    private IModelProcedure Models => withinStrata.OfType<IModelProcedure>().Last();

    /// <summary>Binds the estimator, in each stratum if there are strata, and settles the verdict.</summary>
    /// <param name="problems">Hears what the user must mend.</param>
    public PlannedAnalysis Check(Problems problems)
    {
        foreach (var use in Analysis.Stages)
            CheckStage(use, problems);
        if (Analysis.MergeTo < Data.Lists.Length && !SmallLists.CanMerge(Data))
        {
            problems.Add(Analysis.Place["merge-to"], "Lists cannot be merged by size where some overlaps or counts " +
                "are unknown. Remove 'merge-to', and name those to merge with 'merge' under 'data'.");
        }
        if (NeedsImputing(Data) && (Data.Features() & DatasetShape.Unknowns) != 0)
        {
            problems.Add(Analysis.Place, "Blanks cannot be imputed where some overlaps are unknown too, " +
                "as with idle lists or missing tags. Set 'missing: drop' under 'data'.");
        }
        var verdicts = new List<AnalysisResult?>();
        foreach (var part in Parts())
        {
            if (part.Verdict is null)
            {
                var checkable = withinStrata.OfType<ICheckedProcedure>();
                problems.Adopt(checkable.SelectMany(procedure => procedure.Check(part.Data)));
            }
            verdicts.Add(part.Verdict ?? Models.Bind(part.Data).Verdict);
        }
        Verdict ??= byStrata is null ? verdicts[0] : ByStrata.CommonVerdict(verdicts, Data);
        return this;
    }

    /// <summary>Rules the analysis out, for a reason that would otherwise refuse a spec.</summary>
    public PlannedAnalysis Unsuited(string reason)
    {
        Verdict = Reasons.Result(Status.NotApplicable, Data.Total, reason);
        return this;
    }

    /// <summary>What the estimator says of the data, and why any stratum will have no estimate.</summary>
    public IEnumerable<string> Findings(CancellationToken cancellation)
    {
        if (Verdict is not null)
            return [];
        if (byStrata is null)
            return (Models.Bind(Parts()[0].Data).Fitter as IDataChecks)?.Check(cancellation) ?? [];
        return
            from part in Parts()
            let verdict = part.Verdict ?? Models.Bind(part.Data).Verdict
            where verdict is not null
            select $"{part.Name}: {verdict.Reason}";
    }

    public AnalysisResult Run(RunContext context) => Verdict ?? whole.Run(Data, context);

    /// <summary>Runs it, and gives the result as a run reports it, with any rates.</summary>
    public AnalysisResult Report(RunContext context)
    {
        var result = Reported(Run(context));
        return Rating?.AddTo(result) ?? result;
    }

    /// <summary>Into how many pieces its loops can be divided.</summary>
    public long Pieces(bool isTotalOnly)
    {
        var versions = Data.Versions();
        var runs = versions.Count * PooledRuns.RunsOfEach(versions.Count, versions.Any(NeedsImputing), isTotalOnly);
        if (runs >= PooledRuns.FewestKeptWhole)
            return runs;
        var batches = isTotalOnly ? 1 : Math.Clamp(Replicates / runs / ReplicatesInPiece, 1, Jobs.MostBatches / 2);
        return (long)runs * Parts().Count * batches;
    }

    /// <summary>The lists without which it will be run again.</summary>
    public List<int> ListsToLeaveOut(bool withSensitivity) =>
        sensitivity?.LeavesOut ?? withSensitivity ? SensitivityProcedure.ListsToLeaveOut(Data) : [];

    /// <summary>Makes the parts of the context's slice, of the analysis or of its total without one list.</summary>
    public void RunSlice(int? leftOut, RunContext context)
    {
        try
        {
            // Which lists it uses is not known yet. Most use all, and a part that nobody asks for does no harm.
            if (leftOut is { } list)
                (sensitivity ?? new(whole)).TotalOn(Data.AllLists.Except(ListSet.Of(list)), Data, context);
            else
                Run(context);
        }
        catch (Exception error) when (error is SliceEndedException || !context.Cancellation.IsCancellationRequested)
        {
            // If a plugin failed, it will again when the shards are merged, and be reported then.
        }
    }

    /// <summary>
    /// The result as a run reports it: under the analysis's name, with its method and the reader's doubts.
    /// </summary>
    public AnalysisResult Reported(AnalysisResult result) => result.Warn(Caveats).With(new MethodUsed(Data)
    {
        Estimator = Analysis.Estimator.Id,
        Observed = Data.Versions().Min(version => version.Total),
        Info = Analysis.Estimator.Info,
        Options = Analysis.Use.GivenOptions is { Entries.Count: > 0 } options ? options.ToString() : null,
        Note = Analysis.Note,
        PluginStages = Analysis.PluginStages.ToDictionary(stage => stage.Id, stage => stage.Instance!.Summary),
    }) with
    { Name = Analysis.Name };

    public AnalysisResult AddSensitivity(AnalysisResult result, RunContext context) =>
        result.Part<SensitivitySummary>() is null
            ? new SensitivityProcedure(whole).AddTo(result, Data, context)
            : result;

    /// <summary>Whether a factor that the analysis divides by has blanks, which its estimator cannot model.</summary>
    private bool NeedsImputing(Dataset data)
    {
        var blank = data.Factors.Where(factor => factor.Levels.Contains(Factor.Blank)).ToList();
        if (blank.Exists(factor => Analysis.By.Contains(factor.Name)))
            return true;
        var handles = Analysis.Estimator.Info?.Handles ?? DataFeatures.None;
        var modelsThem = handles.HasFlag(DataFeatures.Strata) && jointStrata is null;
        return blank.Count > 0 && modelsThem && !handles.HasFlag(DataFeatures.BlankLevels);
    }

    private IReadOnlyList<StratumPart> Parts()
    {
        var data = NeedsImputing(Data) ? Imputer.Roughly(Data) : Data;
        return byStrata?.Split(data)
            ?? [new(new Dictionary<string, string>(), jointStrata?.Narrow(data) ?? data, null)];
    }

    private Reviewed Reviewed(IProcedure procedure) => new(Guarded(procedure));

    private Guarded Guarded(IProcedure procedure)
    {
        var stages = Analysis.PluginStages.Select(stage => $" or the stage {stage.Id}");
        return new(procedure, $"The estimator {Analysis.Estimator.Id}{string.Concat(stages)}");
    }

    private IProcedure Wrap(IProcedure inner, StageUse use)
    {
        var wrapped = AsPlugin(use, () =>
            use.Stage.Wrap(inner, use.Settings) ?? throw new InvalidOperationException("Wrap returned null."));
        if (wrapped is null)
            return inner;
        sensitivity ??= wrapped as SensitivityProcedure;
        return use.Installed.IsOwn ? wrapped : new StageContract(wrapped, use.Installed.Id);
    }

    private void CheckStage(StageUse use, Problems problems)
    {
        if (AsPlugin(use, () => use.Stage.Check(Data, use.Settings)) is { } refusal)
            problems.Add(refusal.Option is { } key ? use.Place[key] : use.Place, refusal.Reason);
    }

    /// <summary>Calls a stage's own code. If that throws, only this analysis fails.</summary>
    private T? AsPlugin<T>(StageUse use, Func<T?> call) where T : class
    {
        try
        {
            return call();
        }
        catch (Exception error)
        {
            var reason = $"The stage {use.Installed.Id} failed. {PluginFaults.Describe(error)}";
            Verdict ??= Reasons.Result(Status.Failed, Data.Total, reason);
            return null;
        }
    }
}
