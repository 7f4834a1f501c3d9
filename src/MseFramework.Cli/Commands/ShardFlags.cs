using System.CommandLine;

namespace MseFramework.Cli.Commands;

/// <summary>The flags that spread a run or a study over several processes.</summary>
internal sealed class ShardFlags
{
    private readonly Option<bool> slurm = MseCommand.Flag<bool>("--slurm", null,
        "Submit the missing shards to Slurm, with a job that merges them. " +
        "--threads is then for each task [default: 1].");

    private readonly Option<bool> merge = MseCommand.Flag<bool>("--merge", null, "Only merge the finished shards.");

    private readonly Option<string> shards =
        MseCommand.Flag<string>("--shards", "I,J", "Only run these shards, numbered from 0.");

    private readonly Option<string>[] requests =
        [SlurmRequest("--partition"), SlurmRequest("--account"), SlurmRequest("--time")];

    public IEnumerable<Option> Options => [slurm, .. requests, merge, shards];

    public bool Submits(Invocation call) => call.Parsed.GetValue(slurm);

    public bool Merges(Invocation call) => call.Parsed.GetValue(merge);

    /// <summary>Where the results go. Each of these flags needs a folder, even with --json.</summary>
    /// <exception cref="InputException">The flags contradict each other.</exception>
    public OutputFolder? FolderFor(Invocation call, string name)
    {
        var modes = new[] { Submits(call), Merges(call), call.Parsed.GetValue(shards) is not null }.Count(on => on);
        if (modes > 1 || (!Submits(call) && Requests(call).Count > 0))
        {
            throw new InputException(new Problem("Give at most one of --slurm, --merge and --shards. " +
                "--partition, --account and --time go with --slurm."));
        }
        return (modes > 0 ? call with { Json = false } : call).FolderFor(name);
    }

    /// <summary>Runs the chosen shards, or submits the missing ones, if that is what was asked.</summary>
    /// <param name="call">The flags.</param>
    /// <param name="work">The run or the study.</param>
    /// <param name="folder">Where its report goes.</param>
    /// <param name="shardFolder">Where its shards go.</param>
    /// <param name="words">The command and its own arguments, as the jobs must repeat them.</param>
    /// <returns>False if the results are still to be made here.</returns>
    public bool HandOver(
        Invocation call, IShardedWork work, OutputFolder folder, string shardFolder, IEnumerable<string> words)
    {
        if (call.Parsed.GetValue(shards) is { } chosen)
        {
            work.RunShards(shardFolder, [.. chosen.Split(',').Select(word => ShardNumber(word, work))], call.Interrupt);
            return true;
        }
        if (!Submits(call))
            return false;
        string[] command =
        [
            .. Shell.ThisProgram(), .. words, "--out", Path.GetFullPath(folder.Location),
            .. FormatFlag.Words(call.Formats).Select(word => $"--format={word}"),
            .. call.Settings.PluginFolders.SelectMany(plugins => new[] { "--plugins", Path.GetFullPath(plugins) }),
        ];
        if (work.Submit(shardFolder, command, Requests(call), call.Settings.Threads() ?? 1) is not { } jobs)
            return false;
        call.Note($"The report will be {folder.PathOf("report.html")}");
        if (call.Json)
        {
            Invocation.Print(new()
            {
                ["arrayJob"] = jobs.ArrayJob,
                ["mergeJob"] = jobs.MergeJob,
                ["cluster"] = jobs.Cluster,
            });
        }
        return true;
    }

    private static Option<string> SlurmRequest(string name) =>
        MseCommand.Flag<string>(name, null, "Passed on to Slurm.");

    private static int ShardNumber(string word, IShardedWork work)
    {
        if (int.TryParse(word, out var shard) && shard >= 0 && shard < work.Shards)
            return shard;
        throw new InputException(new Problem(
            $"--shards takes numbers from 0 to {work.Shards - 1} with commas between, not {Wording.Quote(word)}."));
    }

    private List<string> Requests(Invocation call) =>
    [
        .. from request in requests
           let value = call.Parsed.GetValue(request)
           where value is not null
           select $"{request.Name}={value}",
    ];
}
