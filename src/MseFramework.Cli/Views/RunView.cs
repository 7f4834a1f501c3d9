using MseFramework.Reporting;

namespace MseFramework.Cli.Views;

/// <summary>A run that is still going on, in words for the bar and the lines above it.</summary>
internal sealed class RunView(PlanRun run)
{
    private const int LongestName = 28;

    // Writing the report is the rest.
    private const double ShareOfRun = 0.95;

    /// <summary>Whether the analyses have ended, and their results are being written.</summary>
    public bool IsWriting { get; set; }

    /// <summary>An analysis that has finished, and is masked already.</summary>
    public static string Line(AnalysisResult result) =>
        $"{result.Name}: {Prose.Total(result)}{(result.Interval is null ? "" : $" ({Prose.Limits(result)})")}";

    public static string Task(RunProgress task) =>
        task.Total > 0 ? $"{task.Task} {task.Done:N0}/{task.Total:N0}" : $"{task.Task} {task.Done:N0}";

    public BarReading Read()
    {
        var status = run.Status;
        var done = ShareOfRun * status.Done;
        if (IsWriting || status.Analysis is not { } name)
            return new(IsWriting || status.Done > 0 ? "Writing the results" : "Looking for saved parts", done);

        var step = status.IsSensitivity ? "Sensitivity" : "Analysis";
        var brief = name.Length > LongestName ? $"{name[..(LongestName - 1)]}…" : name;
        var tasks = status.Tasks.Count == 0 ? "fitting" : string.Join(", ", status.Tasks.Select(Task));
        var covers = status.IsSensitivity ? "check" : "analysis";
        var outlook = status.TimeLeft is { } left ? $"about {ProgressBar.Roughly(left)} left in this {covers}" : null;
        return new($"{step} {status.Number} of {status.Analyses}, {brief}: {tasks}", done, outlook);
    }
}
