namespace MseFramework.Cli.Views;

/// <summary>A study that is still going on, in words for the bar.</summary>
internal sealed class StudyProgress(int shards) : IProgress<RunProgress>
{
    private volatile RunProgress latest = new("shards", 0, shards);

    public void Report(RunProgress value) => latest = value;

    // Summing up counts as one more step.
    public BarReading Read() => new($"Simulating: {RunView.Task(latest)}", latest.Done / (shards + 1.0));
}
