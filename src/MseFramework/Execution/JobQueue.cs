using System.Runtime.ExceptionServices;

namespace MseFramework.Execution;

/// <summary>Runs numbered jobs on several threads, each with its own workspace.</summary>
internal sealed class JobQueue<T>(int jobs, Func<T> createWorkspace, Action<T, int> run, CancellationToken cancellation)
{
    private readonly List<T> workspaces = [];
    private readonly Lock gate = new();
    private int started;
    private int failedJob = int.MaxValue;
    private volatile ExceptionDispatchInfo? failure;

    /// <returns>The workspaces.</returns>
    public List<T> Drain(int threads)
    {
        var helpers = new List<Thread>();
        for (var i = 1; i < Math.Min(threads, jobs); i++)
            helpers.Add(new(Work) { IsBackground = true });
        helpers.ForEach(helper => helper.Start());
        Work();
        helpers.ForEach(helper => helper.Join());
        failure?.Throw();
        return workspaces;
    }

    private void Work()
    {
        var job = -1;
        try
        {
            var workspace = createWorkspace();
            lock (gate)
                workspaces.Add(workspace);
            while (failure is null)
            {
                job = Interlocked.Increment(ref started) - 1;
                if (job >= jobs)
                    return;
                cancellation.ThrowIfCancellationRequested();
                run(workspace, job);
            }
        }
        catch (Exception error)
        {
            Fail(job, error);
        }
    }

    // The lowest job's error is the one that a single thread would have met.
    private void Fail(int job, Exception error)
    {
        lock (gate)
        {
            if (job >= failedJob)
                return;
            failedJob = job;
            failure = ExceptionDispatchInfo.Capture(error);
        }
    }
}
