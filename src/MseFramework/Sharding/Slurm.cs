namespace MseFramework.Sharding;

/// <summary>Hands shards to Slurm: a job array that runs them, and a job that waits for it and merges them.</summary>
/// <param name="scripts">What the two jobs run.</param>
/// <param name="requests">Flags for both jobs, such as <c>--partition=short</c>.</param>
/// <param name="warn">Hears when the array had to be made smaller.</param>
internal sealed class Slurm(SlurmScripts scripts, IReadOnlyList<string> requests, Action<string> warn)
{
    private const int MostTasks = 1000;

    /// <summary>Queues both jobs, or neither.</summary>
    /// <exception cref="InputException">Slurm is absent, or refused a job.</exception>
    public (SlurmJob Array, SlurmJob Merge) Submit(IReadOnlyList<int> shards, int threads)
    {
        var wanted = Math.Min(shards.Count, ConfiguredLimit());
        // The room under a limit on submitted jobs depends on the partition, the QOS, the account and other people's
        // jobs. Only the controller knows it, so the array is halved until it is accepted.
        for (var tasks = wanted; ; tasks /= 2)
        {
            scripts.Write(shards, tasks, threads);
            var reply = Sbatch(SlurmScripts.Shards, $"--array=0-{tasks - 1}", $"--cpus-per-task={threads}");
            var refused = "The job array could not be submitted.";
            if (reply.Succeeded)
            {
                var array = JobIn(reply, SlurmScripts.Shards);
                // 'afterany', so that a task that fails ends in a message and not in a job that waits for ever.
                reply = Sbatch(SlurmScripts.Merge, [$"--dependency=afterany:{array.Id}", .. array.ClusterFlag]);
                if (reply.Succeeded)
                {
                    if (tasks < wanted)
                        WarnOfFewerTasks(tasks, wanted);
                    return (array, JobIn(reply, SlurmScripts.Merge, $"The array is job {array}. "));
                }
                Cancel(array, reply);
                refused = $"Slurm refused the job that merges, so the array, job {array}, was cancelled.";
            }
            if (!reply.MayBeSubmitLimit || tasks == 1)
                throw Refuse($"{refused} {reply.Reason} {CureFor(reply)}");
        }
    }

    private static int ConfiguredLimit()
    {
        var reply = SlurmReply.From("scontrol", "show", "config");
        if (!reply.Succeeded)
            throw Refuse($"Slurm's limits could not be read. {reply.Reason}");
        var limit = reply.Output.Split(['\n', ','])
            .Select(setting => setting.Split('=', StringSplitOptions.TrimEntries))
            .Select(TasksAllowedBy)
            .Append(MostTasks)
            .Min();
        return limit > 0 ? limit : throw Refuse(
            "This cluster allows no job arrays. Give the command without --slurm, inside a job of your own.");
    }

    private static int TasksAllowedBy(string[] setting) => setting switch
    {
        [.., "MaxArraySize" or "max_array_tasks", var value] when int.TryParse(value, out var tasks) => tasks,
        // Each task counts as a job, and so do the merge and everybody else's jobs.
        ["MaxJobCount", var value] when int.TryParse(value, out var jobs) => Math.Max(1, jobs / 2),
        _ => MostTasks,
    };

    private static SlurmJob JobIn(SlurmReply reply, string name, string context = "")
    {
        var candidates = SlurmJob.FoundIn(reply.Output);
        if (candidates.Count == 0)
        {
            throw Refuse($"sbatch accepted {name}, but printed no job id. {context}See what is queued with " +
                "'squeue --me'. When that has ended, give the same command again; finished shards are kept.");
        }
        // A banner may hold a bare number too, and then the controller can tell which is ours.
        return candidates.Count == 1 ? candidates[0] : candidates.FindLast(job => IsNamed(job, name)) ?? candidates[^1];
    }

    private static bool IsNamed(SlurmJob job, string name) =>
        SlurmReply.From("scontrol", [.. job.ClusterFlag, "show", "job", job.Id]).Output
            .Contains($"JobName={name}", StringComparison.Ordinal);

    private static void Cancel(SlurmJob array, SlurmReply mergeRefusal)
    {
        string[] words = [.. array.ClusterFlag, array.Id];
        var reply = SlurmReply.From("scancel", words);
        if (reply.Succeeded)
            return;
        throw Refuse($"Slurm refused the job that merges. {mergeRefusal.Reason} " +
            $"The array, job {array}, is still queued, because it could not be cancelled. {reply.Reason} " +
            "When it has ended, give the command again with --merge in place of Slurm's flags. " +
            $"Or stop it with: scancel {string.Join(' ', words)}");
    }

    private static string CureFor(SlurmReply refusal) => refusal switch
    {
        { IsQueueFull: true } =>
            "The cluster holds as many jobs as its MaxJobCount allows. Give the same command again later.",
        { MayBeSubmitLimit: true } =>
            "There must be room for two jobs, and even those were refused. 'sacctmgr show qos' and 'sacctmgr show " +
            "assoc' give your limits on submitted jobs (MaxSubmit), time and size. Wait for your other jobs to end, " +
            "or change --partition, --account, --time or --threads.",
        _ => "Mend that and give the same command again; finished shards are kept.",
    };

    private static InputException Refuse(string message) => new(new Problem(message));

    private void WarnOfFewerTasks(int tasks, int wanted) =>
        warn($"Slurm limits how many jobs you may submit, so the array has {Wording.Count(tasks, "task")} " +
            $"and not {wanted:N0}. Each runs more shards, and takes longer.");

    /// <summary>Requests go on the command line, where no name can be taken for a directive.</summary>
    private SlurmReply Sbatch(string name, params string[] flags) => SlurmReply.From("sbatch",
    [
        "--parsable", $"--job-name={name}", $"--chdir={scripts.Location}", .. flags, .. requests, scripts.PathOf(name),
    ]);
}
