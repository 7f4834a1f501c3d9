using MseFramework.Execution;
using MseFramework.Parts;
using MseFramework.Planning;
using MseFramework.Progress;
using MseFramework.Sharding;

namespace MseFramework;

/// <summary>
/// One run of a plan, which other threads can watch. What has finished can be had even after it was cancelled.
/// </summary>
public sealed class PlanRun : IShardedWork
{
    // Guesses at cost, beside a plain analysis.
    private const double BootstrapWeight = 10, SensitivityWeight = 0.3;

    private static readonly TimeSpan LeastCost = TimeSpan.FromMilliseconds(5);

    private readonly Plan plan;
    private readonly bool withSensitivity;
    private readonly Messages messages;
    private readonly RunMeter meter;
    private readonly AnalysisResult?[] results;
    private readonly AnalysisResult?[] shown;
    private readonly Lock gate = new();
    private int starts;

    internal PlanRun(Plan plan, bool withSensitivity, Messages messages)
    {
        this.plan = plan;
        this.withSensitivity = withSensitivity;
        this.messages = messages;
        results = new AnalysisResult?[plan.Analyses.Count];
        shown = new AnalysisResult?[plan.Analyses.Count];
        meter = new(plan.Analyses.Sum(planned => WeightOf(planned, false) + WeightOf(planned, true)));
    }

    /// <summary>
    /// Hears each analysis as it finishes, a leading one first, masked, and on the run's thread.
    /// </summary>
    public event Action<AnalysisResult>? AnalysisFinished;

    /// <summary>How far it has come. Ask at least every second, as the time left comes from the answers.</summary>
    public RunStatus Status => meter.Read();

    /// <inheritdoc/>
    public int Shards => AllShards.Count;

    /// <summary>Whether even the quickest part is saved, so that a test need not take long.</summary>
    internal bool KeepsAll { get; set; }

    private List<RunShard> AllShards => field ??= Invariant.Run(() => RunShard.Of(plan.Analyses, withSensitivity));

    /// <summary>Deletes the parts that any run saved in this folder, for when its results are safe.</summary>
    /// <exception cref="InputException">They could not be deleted.</exception>
    public static void ClearParts(string folder) => ShardStore.Clear(folder, RunFolder.Subfolder);

    /// <summary>The analyses that have finished. Until the run has ended, both are marked as incomplete.</summary>
    /// <returns>The results, and the same with what only the report shows.</returns>
    public (MseResult Result, MseResult Shown) SoFar()
    {
        lock (gate)
        {
            var isComplete = (withSensitivity ? shown : results).All(result => result is not null);
            var fullest = shown.Zip(results, (checkedToo, plain) => checkedToo ?? plain);
            return (plan.ResultOf(results, isComplete), plan.ResultOf([.. fullest], isComplete));
        }
    }

    /// <summary>Runs every analysis. It can be called once.</summary>
    /// <param name="folder">
    /// Where a long run saves its parts, and finds those of an earlier try; null to keep nothing. No mask covers them.
    /// </param>
    /// <param name="cancellation">Stops the run, which then throws. <see cref="SoFar"/> has what finished.</param>
    /// <returns>As <see cref="SoFar"/>.</returns>
    public (MseResult Result, MseResult Shown) Run(string? folder = null, CancellationToken cancellation = default) =>
        Invariant.Run(() =>
        {
            if (Interlocked.Increment(ref starts) > 1)
                throw new InvalidOperationException("This run has been started before. Ask the plan for a new one.");
            if (folder is null)
                RunAll(null, cancellation);
            else
                RunAndSave(Open(folder), cancellation);
            meter.End();
            return SoFar();
        });

    /// <summary>The same, for a folder in which every shard has been run.</summary>
    /// <exception cref="InputException">Some are missing.</exception>
    public (MseResult Result, MseResult Shown) Merge(string folder, CancellationToken cancellation = default)
    {
        var shards = ShardsIn(Open(folder));
        if (shards.Missing.Count > 0)
            shards.WarnOfUnused(RunFolder.Others);
        shards.EnsureComplete();
        return Run(folder, cancellation);
    }

    /// <inheritdoc/>
    public void RunShards(string folder, IEnumerable<int> shards, CancellationToken cancellation = default) =>
        Invariant.Run(() =>
        {
            var opened = Open(folder);
            var parts = new PartStore(opened.Checkpointed(), TimeSpan.Zero);
            return ShardsIn(opened).Run(shards, shard =>
            {
                var (analysis, leftOut, slice) = AllShards[shard];
                var keeper = new Keeper(parts, analysis, slice) { KeepsInner = false };
                plan.Analyses[analysis].RunSlice(leftOut, plan.Context(cancellation) with { Keeper = keeper });
                cancellation.ThrowIfCancellationRequested();
                return parts.Take().ToBytes();
            });
        });

    /// <inheritdoc/>
    public (string ArrayJob, string MergeJob, string? Cluster)? Submit(
        string folder, IReadOnlyList<string> command, IReadOnlyList<string> requests, int threadsPerTask = 1)
    {
        if (plan.ReadsOnce)
        {
            throw new InputException(new Problem(
                "Slurm's jobs cannot read standard input or a pipe. Save the data as a file, and name that."));
        }
        var shards = ShardsIn(Open(folder));
        shards.Store.ClearLeftovers();
        if (shards.Missing.Count == 0)
            return null;
        shards.WarnOfUnused(RunFolder.Others);
        shards.NoteDone();
        return shards.Submit(command, requests, threadsPerTask);
    }

    private RunFolder Open(string folder) => new(folder, plan, withSensitivity, messages);

    private ShardSet ShardsIn(RunFolder folder) => new(folder.Store.Value, Shards, messages);

    private void RunAndSave(RunFolder folder, CancellationToken cancellation)
    {
        var parts = new PartStore(folder.Resume(), KeepsAll ? TimeSpan.Zero : LeastCost);
        using var checkpoints = new Checkpoints(parts, folder.Store, messages);
        try
        {
            RunAll(parts, cancellation);
        }
        catch (Exception) when (KeepsAll || checkpoints.IsWorthSaving)
        {
            checkpoints.Save();
            throw;
        }
    }

    private void RunAll(PartStore? parts, CancellationToken cancellation)
    {
        var order = plan.RunningOrder();
        foreach (var i in order)
        {
            var result = Step(i, isSensitivity: false, results, plan.Analyses[i].Report);
            AnalysisFinished?.Invoke(plan.Masked(result));
        }
        foreach (var i in withSensitivity ? order : [])
            Step(i, isSensitivity: true, shown, context => plan.Analyses[i].AddSensitivity(results[i]!, context));

        AnalysisResult Step(int i, bool isSensitivity, AnalysisResult?[] into, Func<RunContext, AnalysisResult> run)
        {
            cancellation.ThrowIfCancellationRequested();
            var name = new RunStatus
            {
                Analysis = plan.Analyses[i].Analysis.Name,
                Number = order.IndexOf(i) + 1,
                Analyses = order.Count,
                IsSensitivity = isSensitivity,
            };
            var result = run(plan.Context(cancellation) with
            {
                Progress = meter.Begin(name, WeightOf(plan.Analyses[i], isSensitivity)),
                Keeper = parts is null ? null : new Keeper(parts, i, Slice.Whole),
            });
            lock (gate)
            {
                // A plugin may answer a cancellation with half a result.
                cancellation.ThrowIfCancellationRequested();
                return into[i] = result;
            }
        }
    }

    private double WeightOf(PlannedAnalysis planned, bool isSensitivity)
    {
        if (planned.Verdict is not null || (isSensitivity && !withSensitivity))
            return 0;
        return isSensitivity ? SensitivityWeight : planned.Replicates > 0 ? BootstrapWeight : 1;
    }
}
