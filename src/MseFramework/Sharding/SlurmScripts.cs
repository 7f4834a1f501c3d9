using System.Text;
using MseFramework.Storage;

namespace MseFramework.Sharding;

/// <summary>The batch scripts of a study or a run, kept in <c>slurm/</c> beside the jobs' logs.</summary>
/// <param name="folder">The folder of the shards, which every node must be able to reach.</param>
/// <param name="command">The program and the arguments that name the work, as from the current folder.</param>
internal sealed class SlurmScripts(string folder, IReadOnlyList<string> command)
{
    public const string Shards = "mse-shards";
    public const string Merge = "mse-merge";

    public string Location { get; } = Path.GetFullPath(Path.Combine(folder, "slurm"));

    public string PathOf(string job) => Path.Combine(Location, $"{job}.sh");

    /// <summary>Writes both scripts, with the shards dealt out among the array's tasks.</summary>
    public void Write(IReadOnlyList<int> shards, int tasks, int threads) => WriteFailure.Explain(folder, () =>
    {
        var lots = shards.Index()
            .GroupBy(shard => shard.Index % tasks, shard => shard.Item)
            .Select(lot => string.Join(',', lot));
        var table = $"lots=({string.Join(' ', lots)})\n";
        WholeFile.ClearLeftovers(Location);
        Write(Shards, table, $"--threads {threads} --shards \"${{lots[$SLURM_ARRAY_TASK_ID]}}\"");
        Write(Merge, "", "--merge");
    });

    private static string Quoted(string word) => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private void Write(string job, string preamble, string work)
    {
        var script = $"#!/bin/bash\nset -e\n{preamble}cd {Quoted(Environment.CurrentDirectory)}\n" +
            $"exec {string.Join(' ', command.Select(Quoted))} {work}\n";
        WholeFile.Write(PathOf(job), Encoding.UTF8.GetBytes(script));
    }
}
