namespace MseFramework;

/// <summary>Work that is cut into shards, which separate processes can run into one folder.</summary>
public interface IShardedWork
{
    /// <summary>How many shards it has.</summary>
    int Shards { get; }

    /// <summary>Runs those of these shards, numbered from 0, that the folder lacks.</summary>
    void RunShards(string folder, IEnumerable<int> shards, CancellationToken cancellation = default);

    /// <summary>Hands the missing shards to Slurm, with a job that merges them.</summary>
    /// <param name="folder">The folder of the shards, which every node must be able to reach.</param>
    /// <param name="command">The words that run <c>mse</c> on this work and folder.</param>
    /// <param name="requests">Flags for both jobs, such as <c>--partition=short</c>.</param>
    /// <param name="threadsPerTask">How many processors each task asks for.</param>
    /// <returns>Null if no shard is missing.</returns>
    /// <exception cref="InputException">Slurm is absent, or refused a job.</exception>
    (string ArrayJob, string MergeJob, string? Cluster)? Submit(
        string folder, IReadOnlyList<string> command, IReadOnlyList<string> requests, int threadsPerTask = 1);
}
