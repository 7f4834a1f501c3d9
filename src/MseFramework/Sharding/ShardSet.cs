using MseFramework.Execution;

namespace MseFramework.Sharding;

/// <summary>The shards that some work needs: which the folder lacks, and the ways to have those run.</summary>
/// <param name="store">The finished ones.</param>
/// <param name="count">How many there are in all.</param>
/// <param name="messages">Hears what the folder holds.</param>
internal sealed class ShardSet(ShardStore store, int count, Messages messages)
{
    public ShardStore Store => store;

    /// <summary>The shards that were absent or damaged when this was first asked.</summary>
    public IReadOnlyList<int> Missing => field ??= [.. Enumerable.Range(0, count).Where(shard => !store.Has(shard))];

    /// <summary>Runs those of these shards that are not there, and saves each.</summary>
    public ShardSet Run(IEnumerable<int> shards, Func<int, byte[]> run)
    {
        foreach (var shard in shards.Where(shard => !store.Has(shard)))
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)shard, (uint)count, nameof(shards));
            store.Save(shard, run(shard));
        }
        return this;
    }

    /// <param name="others">What else a shard could be from.</param>
    public void WarnOfUnused(string others) => WarnOfUnused(store, Missing.Count(store.IsDamaged), others, messages);

    public static void WarnOfUnused(ShardStore store, int damaged, string others, Messages messages)
    {
        if (damaged > 0)
            messages.Warn($"Damaged, and not merged: {Wording.Count(damaged, "shard")}.");
        if (store.Foreign is > 0 and var foreign)
            messages.Warn($"From another {others}, and not merged: {Wording.Count(foreign, "shard")}.");
    }

    public void NoteDone()
    {
        if (Missing.Count < count)
            messages.Note($"Already done: {count - Missing.Count:N0} of {Wording.Count(count, "shard")}.");
    }

    /// <exception cref="InputException">Some are missing.</exception>
    public void EnsureComplete()
    {
        if (Missing.Count == 0)
            return;
        throw new InputException(new Problem(
            $"Missing: {Missing.Count:N0} of the {count:N0} shards. " +
            "Give the command again without --merge, or with --slurm, to run only those."));
    }

    /// <summary>Hands the missing shards to Slurm.</summary>
    public (string ArrayJob, string MergeJob, string? Cluster) Submit(
        IReadOnlyList<string> command, IReadOnlyList<string> requests, int threadsPerTask)
    {
        var slurm = new Slurm(new(store.Folder, command), requests, messages.Warn);
        var (array, merge) = slurm.Submit(Missing, threadsPerTask);
        messages.Note($"Job {array} runs {Wording.Count(Missing.Count, "shard")}. Job {merge} then merges them.");
        return (array.Id, merge.Id, array.Cluster);
    }
}
