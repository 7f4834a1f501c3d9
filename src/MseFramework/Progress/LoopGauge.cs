namespace MseFramework.Progress;

/// <summary>How far a loop has come: its finished jobs, and the finished part of those that are running.</summary>
internal sealed class LoopGauge(string task, int jobs) : IGauge
{
    private readonly List<Meter> running = [];
    private readonly Lock gate = new();
    private int finished;

    public double Done
    {
        get
        {
            lock (gate)
                return jobs == 0 ? 0 : (finished + running.Sum(job => job.Done)) / jobs;
        }
    }

    public IEnumerable<RunProgress> Tasks
    {
        get
        {
            lock (gate)
                return [new(task, finished, jobs), .. running.FirstOrDefault()?.Tasks ?? []];
        }
    }

    /// <summary>Counts jobs that had no meter of their own.</summary>
    public void Add(int count) => Interlocked.Add(ref finished, count);

    /// <summary>Runs one job with a meter of its own, and counts it.</summary>
    public void Watch(Action<Meter> job)
    {
        var meter = new Meter();
        lock (gate)
            running.Add(meter);
        job(meter);
        lock (gate)
        {
            running.Remove(meter);
            finished++;
        }
    }
}
