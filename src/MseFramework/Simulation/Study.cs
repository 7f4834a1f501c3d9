using MseFramework.Execution;
using MseFramework.Plugins;
using MseFramework.Sharding;
using MseFramework.Simulation;

namespace MseFramework;

/// <summary>A simulation study that has passed every check. It is cut into shards, which a folder can keep.</summary>
/// <remarks>
/// Its results are always the runs of one version. A study that an earlier release finished is read whole.
/// </remarks>
public sealed class Study : IShardedWork
{
    // Every release before this one, the latest first.
    private static readonly string[] EarlierReleases = ["0.1.0"];

    private readonly StudyDesign design;
    private readonly int threads;
    private readonly Messages messages;

    internal Study(StudyDesign design, int threads, Messages messages)
    {
        this.design = design;
        this.threads = threads;
        this.messages = messages;
    }

    /// <summary>How many shards it has.</summary>
    public int Shards => design.Shards;

    /// <summary>The seed of every random draw.</summary>
    public long Seed => design.Settings.Seed;

    /// <summary>The texts of the specs that its scenarios were fitted to.</summary>
    public IEnumerable<string> FittedSpecs => design.Scenarios.Select(scenario => scenario.FittedSpec).OfType<string>();

    /// <summary>Runs the shards that the folder lacks, keeps them there, and merges them all.</summary>
    /// <param name="folder">Null to keep nothing.</param>
    /// <param name="progress">Hears of each shard.</param>
    /// <param name="cancellation">Stops the study. Finished shards are kept.</param>
    public StudyResult Run(
        string? folder = null, IProgress<RunProgress>? progress = null, CancellationToken cancellation = default) =>
        Invariant.Run(() => Merge(folder is null ? null : Describe(Open(folder)), progress, cancellation));

    /// <summary>Merges the shards in a folder, and runs none.</summary>
    /// <exception cref="InputException">Some are missing.</exception>
    public StudyResult Merge(string folder, CancellationToken cancellation = default) => Invariant.Run(() =>
    {
        var saved = Describe(Open(folder));
        saved.Shards.EnsureComplete();
        return Merge(saved, null, cancellation);
    });

    /// <inheritdoc/>
    public void RunShards(string folder, IEnumerable<int> shards, CancellationToken cancellation = default) =>
        Invariant.Run(() => SavedBy(PluginCatalog.HostVersion, folder).Shards
            .Run(shards, shard => TrialJson.Write(design.Run(shard, threads, cancellation))));

    /// <inheritdoc/>
    public (string ArrayJob, string MergeJob, string? Cluster)? Submit(
        string folder, IReadOnlyList<string> command, IReadOnlyList<string> requests, int threadsPerTask = 1)
    {
        var saved = Invariant.Run(() => Open(folder));
        return saved.Shards.Missing.Count == 0
            ? null
            : Invariant.Run(() => Describe(saved)).Shards.Submit(command, requests, threadsPerTask);
    }

    private Saved SavedBy(string release, string folder) =>
        new(release, new(new(folder, "shards", design.IdentityIn(release)), Shards, messages));

    /// <summary>The shards of this version; or, unless those are complete, a complete set of an earlier one.</summary>
    private Saved Open(string folder)
    {
        var own = SavedBy(PluginCatalog.HostVersion, folder);
        own.Shards.Store.ClearLeftovers();
        return EarlierReleases.Select(release => SavedBy(release, folder))
            .Prepend(own)
            .FirstOrDefault(candidate => candidate.Shards.Missing.Count == 0) ?? own;
    }

    /// <summary>Tells the user what the folder holds.</summary>
    private Saved Describe(Saved saved)
    {
        saved.Shards.WarnOfUnused("study, seed or version");
        if (saved.Release != PluginCatalog.HostVersion)
        {
            messages.Warn($"These are the runs of mse {saved.Release}, which finished the study in this folder. " +
                "To run it with this version, name another folder.");
        }
        else
        {
            saved.Shards.NoteDone();
        }
        return saved;
    }

    private StudyResult Merge(Saved? saved, IProgress<RunProgress>? progress, CancellationToken cancellation)
    {
        var release = saved?.Release ?? PluginCatalog.HostVersion;
        var store = saved?.Shards.Store;
        return new(design.Settings, design.VersionsIn(release), design.Summarise(LoadOrRun));

        Trial[][] LoadOrRun(int shard)
        {
            cancellation.ThrowIfCancellationRequested();
            var trials = store?.Load(shard) is { } body ? TrialJson.Read(body) : RunAndSave(shard);
            progress?.Report(new("shards", shard + 1, Shards));
            return trials;
        }

        Trial[][] RunAndSave(int shard)
        {
            if (release != PluginCatalog.HostVersion)
            {
                throw new InputException(
                    new Problem($"Shard {shard} went while it was merged. Give the command again."));
            }
            var trials = design.Run(shard, threads, cancellation);
            store?.Save(shard, TrialJson.Write(trials));
            return trials;
        }
    }

    /// <summary>The shards that one version of mse has in a folder.</summary>
    private sealed record Saved(string Release, ShardSet Shards);
}
