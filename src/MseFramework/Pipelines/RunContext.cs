using System.Runtime.ExceptionServices;

namespace MseFramework.Pipelines;

/// <summary>How far a long piece of work has come.</summary>
internal sealed record RunProgress(string Task, long Done, long Total);

/// <summary>What a pipeline needs besides its data: its randomness, its share of the machine, and a way to report and to stop.</summary>
internal sealed record RunContext(Seed Seed, double Level, int Threads, CancellationToken Cancellation)
{
    /// <summary>Whether only the point estimate is wanted.</summary>
    public bool IsTotalOnly { get; init; }

    /// <summary>Whether nobody will read about the models, so that they need not be put into words.</summary>
    public bool IsUnreported { get; init; }

    public Action<RunProgress>? Progress { get; init; }

    /// <summary>Runs the numbered jobs on all threads, each with its own workspace. A job's result must not depend on its thread.</summary>
    /// <returns>The workspaces.</returns>
    public IReadOnlyList<T> ForEach<T>(string task, int jobs, Func<T> createWorkspace, Action<T, int> run) where T : class
    {
        var (workspaces, gate, next, done) = (new List<T>(), new Lock(), -1, 0);
        var failure = (Job: int.MaxValue, Error: default(ExceptionDispatchInfo));
        var helpers = new List<Thread>();
        for (var i = 1; i < Math.Min(Threads, jobs); i++)
            helpers.Add(new(Work) { IsBackground = true });
        helpers.ForEach(helper => helper.Start());
        Work();
        helpers.ForEach(helper => helper.Join());
        failure.Error?.Throw();
        return workspaces;

        void Work()
        {
            var job = -1;
            try
            {
                var workspace = createWorkspace();
                lock (gate)
                    workspaces.Add(workspace);
                while (Volatile.Read(ref failure.Error) is null && (job = Interlocked.Increment(ref next)) < jobs)
                {
                    Cancellation.ThrowIfCancellationRequested();
                    run(workspace, job);
                    if (Progress is not null && Interlocked.Increment(ref done) is var count && count % (jobs / 1000 + 1) == 0)
                        Progress(new(task, count, jobs));
                }
            }
            catch (Exception error)
            {
                // The lowest job's error is the one that a single thread would have met.
                lock (gate)
                    failure = job < failure.Job ? (job, ExceptionDispatchInfo.Capture(error)) : failure;
            }
        }
    }
}
