using MseFramework.Progress;

namespace MseFramework.Execution;

/// <summary>
/// The loops of a run. They share jobs out among its threads and its slices, and count them for its progress.
/// </summary>
/// <remarks>A job's result must not depend on its thread.</remarks>
internal static class Jobs
{
    /// <summary>The most batches into which <see cref="InBatches"/> cuts its jobs.</summary>
    public const int MostBatches = 256;

    private const int MostReports = 1000;
    private const int MostWithOwnReports = 20;

    /// <summary>Runs the jobs, each thread with its own workspace.</summary>
    /// <returns>The workspaces.</returns>
    public static IReadOnlyList<T> ForEach<T>(
        this RunContext context, string task, int jobs, Func<T> createWorkspace, Action<T, int> run) =>
        context.InBatches(task, jobs, createWorkspace, (workspace, first, count, _) =>
        {
            for (var job = first; job < first + count; job++)
                run(workspace, job);
        });

    /// <summary>
    /// The same for many small jobs. Each call has the first job and the size of a batch, which may be kept as a part.
    /// </summary>
    public static IReadOnlyList<T> InBatches<T>(
        this RunContext context, string task, int jobs, Func<T> createWorkspace, Action<T, int, int, RunContext> run)
    {
        var size = jobs / MostBatches + 1;
        var batches = (jobs + size - 1) / size;
        var gauge = (context.Progress as Meter)?.Begin(new LoopGauge(task, jobs));
        var report = Reporter(context, task, jobs);
        return Share(context, batches, context.Threads, createWorkspace, (workspace, batch, own) =>
        {
            var count = Math.Min(size, jobs - batch * size);
            run(workspace, batch * size, count, Keeper.Undivided(own));
            gauge?.Add(count);
            report?.Invoke(count);
        });
    }

    /// <summary>The result of each job, which is given a context of one thread that keeps nothing.</summary>
    public static T[] Map<T>(this RunContext context, string task, int jobs, Func<int, RunContext, T> run) =>
        (context with { Keeper = null }).MapParts(task, jobs, run);

    /// <summary>The same for jobs whose parts are worth keeping.</summary>
    public static T[] MapParts<T>(this RunContext context, string task, int jobs, Func<int, RunContext, T> run)
    {
        var results = new T[jobs];
        Nest(context, task, jobs, context.Threads, (job, own) =>
            results[job] = run(job, own with { Threads = 1, Progress = own.Progress as Meter }));
        return results;
    }

    /// <summary>Runs the jobs one after another, each with all the threads.</summary>
    public static void InTurn(this RunContext context, string task, int jobs, Action<int, RunContext> run) =>
        Nest(context, task, jobs, 1, (job, own) =>
            run(job, jobs > MostWithOwnReports ? own with { Progress = own.Progress as Meter } : own));

    /// <summary>The context for a call that is about this portion of the work that is left.</summary>
    public static RunContext Portion(this RunContext context, double portion) =>
        context.Progress is Meter meter ? context with { Progress = meter.Begin(new Meter(), portion) } : context;

    /// <summary>The same progress, with each task under this name.</summary>
    public static IProgress<RunProgress>? Under(this IProgress<RunProgress>? progress, string name) =>
        progress is null ? null : new Named(progress, name);

    private static void Nest(RunContext context, string task, int jobs, int threads, Action<int, RunContext> run)
    {
        var gauge = (context.Progress as Meter)?.Begin(new LoopGauge(task, jobs));
        var report = Reporter(context, task, jobs);
        Share(context, jobs, threads, () => run, (_, job, own) =>
        {
            if (gauge is null)
                run(job, own);
            else
                gauge.Watch(meter => run(job, own with { Progress = meter }));
            report?.Invoke(1);
        });
    }

    /// <exception cref="SliceEndedException">Only a slice of the jobs was to be run, and has been.</exception>
    private static List<T> Share<T>(
        RunContext context, int jobs, int threads, Func<T> createWorkspace, Action<T, int, RunContext> run)
    {
        var keeper = Keeper.Of(context) is { Slice.IsWhole: false } sliced ? sliced : null;
        var workspaces = new JobQueue<T>(jobs, createWorkspace, RunOwn, context.Cancellation).Drain(threads);
        return keeper is null ? workspaces : throw new SliceEndedException();

        void RunOwn(T workspace, int job)
        {
            if (keeper is null)
                run(workspace, job, context);
            else if (keeper.Slice.Of(job, jobs) is { } slice)
                run(workspace, job, context with { Keeper = keeper with { Slice = slice } });
        }
    }

    /// <summary>Tells a program's own listener of so many more finished jobs; null if there is none.</summary>
    private static Action<int>? Reporter(RunContext context, string task, int jobs)
    {
        if (context.Progress is null or Meter)
            return null;
        var finished = 0;
        var jobsPerReport = jobs / MostReports + 1;
        return count =>
        {
            var done = Interlocked.Add(ref finished, count);
            if (done % jobsPerReport < count || done == jobs)
                context.Progress.Report(new(task, done, jobs));
        };
    }

    private sealed class Named(IProgress<RunProgress> progress, string name) : IProgress<RunProgress>
    {
        public void Report(RunProgress step) => progress.Report(step with { Task = $"{name}: {step.Task}" });
    }
}
